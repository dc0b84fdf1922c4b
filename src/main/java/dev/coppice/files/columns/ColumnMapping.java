package dev.coppice.files.columns;

import dev.coppice.files.table.Diagnostics;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Which column plays which role, if a header is taken for that of a given kind of table. */
final class ColumnMapping {
  private static final List<String> STREET_NAMES =
      List.of(
          "streetname",
          "street",
          "roadname",
          "fullname",
          "strassenname",
          "straßenname",
          "strasse",
          "straße",
          "nom",
          "nombre",
          "straatnaam",
          "naam");

  private final Header header;
  private final BitSet ignored = new BitSet();
  private final int[] columns = new int[Role.values().length];
  private final Map<Role, String> givenNames = new EnumMap<>(Role.class);
  private final Map<Role, String> ties = new EnumMap<>(Role.class);

  /**
   * Takes the columns that flags name, and then those with usual names.
   *
   * @param profitIsElsewhere once the profit is known to be elsewhere, a column such as 'count' is
   *     not taken for a second one
   */
  ColumnMapping(TableKind kind, Header header, RowOptions options, boolean profitIsElsewhere) {
    this.header = header;
    Arrays.fill(columns, -1);
    options.ignored().forEach(name -> header.find(name, i -> true).forEach(ignored::set));
    for (Role role : kind.roles()) {
      for (String name : options.headersFor(role)) {
        if (assign(role, header.find(name, this::isFree))) {
          givenNames.put(role, name);
        }
      }
    }
    for (Role role : kind.roles()) {
      if (!kind.infers(role)) {
        continue;
      }
      List<List<String>> ranks = role.namesInAnyLanguage();
      boolean onlyFirst =
          role == Role.PROFIT && (profitIsElsewhere || !options.headersFor(role).isEmpty());
      for (List<String> rank : onlyFirst ? ranks.subList(0, 1) : ranks) {
        assign(role, header.where(i -> rank.contains(header.unaccentedName(i)) && isFree(i)));
      }
    }
    if (kind == TableKind.STREETS) {
      STREET_NAMES.forEach(
          name -> assign(Role.LABEL, header.where(i -> header.name(i).equals(name) && isFree(i))));
      // No amount depends on which name is shown.
      ties.remove(Role.LABEL);
    }
  }

  /** The role's column, or -1. */
  @SuppressWarnings("EnumOrdinal") // Asked several times for each row.
  int column(Role role) {
    return columns[role.ordinal()];
  }

  boolean has(Role role) {
    return column(role) >= 0;
  }

  int rolesFound() {
    return (int) Arrays.stream(columns).filter(column -> column >= 0).count();
  }

  /** The name by which a flag chose the role's column, if one did. */
  @Nullable String givenName(Role role) {
    return givenNames.get(role);
  }

  /** A message for each role that several columns could play. */
  Collection<String> ties() {
    return ties.values();
  }

  /** Gives the role to another column, or with -1 to none. */
  @SuppressWarnings("EnumOrdinal")
  void reassign(Role role, int column) {
    columns[role.ordinal()] = column;
    ties.remove(role);
  }

  void ignore(int column) {
    ignored.set(column);
  }

  boolean isFree(int column) {
    return !ignored.get(column) && Arrays.stream(columns).noneMatch(taken -> taken == column);
  }

  private boolean assign(Role role, List<Integer> candidates) {
    if (has(role) || candidates.isEmpty()) {
      return false;
    }
    reassign(role, candidates.get(0));
    if (candidates.size() > 1) {
      ties.put(
          role,
          Diagnostics.some(header.texts(candidates::contains))
              + " could each be the "
              + role.word()
              + " column. Choose with "
              + candidates.stream()
                  .limit(3)
                  .map(i -> role.with(header.address(i)))
                  .collect(Collectors.joining(" or "))
              + (role == Role.PROFIT || role == Role.COST
                  ? ", or combine them with --" + role.word() + "-formula."
                  : ", or rename all but one."));
    }
    return true;
  }
}
