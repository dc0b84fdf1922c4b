package dev.coppice.bridge.feed;

import dev.coppice.bridge.tree.Exclusion;
import dev.coppice.files.columns.Role;
import dev.coppice.network.model.Text;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Which column plays which role, among the columns of one form of the table. */
final class ColumnNames {
  private static final List<Role> ROLES =
      List.of(Role.ID, Role.PARENT, Role.PROFIT, Role.COST, Role.PIN, Role.LABEL, Role.X, Role.Y);

  private final List<String> all;
  private final List<String> free;
  private final Map<Role, String> chosen = new EnumMap<>(Role.class);
  private final @Nullable String network;

  /** Throws a {@link BadRow} if a needed column is missing, or two could play one role. */
  ColumnNames(List<String> all, TableOptions options) {
    this.all = all;
    this.free = new ArrayList<>(all);
    String networkColumn = options.networkColumn();
    network = networkColumn == null ? null : named(networkColumn, "--network-column");
    options.columns().forEach((role, name) -> chosen.put(role, named(name, role.flag())));
    for (Role role : ROLES) {
      for (List<String> usual : role.usualNames()) {
        String found =
            chosen.containsKey(role)
                ? null
                : only(name -> usual.contains(squeezed(name)), free, role.flag());
        if (found != null) {
          chosen.put(role, found);
        }
      }
      boolean needed =
          role == Role.ID
              || role == Role.PARENT
              || role == Role.PROFIT
              || (role == Role.COST && options.defaultCost() == null);
      if (needed && !chosen.containsKey(role)) {
        throw missing("for the " + role.word(), role.flag());
      }
    }
  }

  @Nullable String of(Role role) {
    return chosen.get(role);
  }

  @Nullable String network() {
    return network;
  }

  @Override
  public String toString() {
    return chosen.entrySet().stream()
        .map(column -> column.getKey().word() + " = " + Text.quote(column.getValue()))
        .collect(Collectors.joining(", "));
  }

  private String named(String given, String flag) {
    String found =
        only(
            all.contains(given) ? given::equals : name -> squeezed(name).equals(squeezed(given)),
            all,
            flag);
    if (found == null) {
      throw missing(Text.quote(given), flag);
    }
    return found;
  }

  private @Nullable String only(Predicate<String> test, List<String> among, String flag) {
    List<String> found = among.stream().filter(test).toList();
    if (found.size() > 1) {
      throw new BadRow(
          Exclusion.MISSING_COLUMN,
          "The columns " + quoted(found) + " could play the same role. Choose with " + flag + ".");
    }
    free.removeAll(found);
    return found.isEmpty() ? null : found.get(0);
  }

  private BadRow missing(String which, String flag) {
    return new BadRow(
        Exclusion.MISSING_COLUMN,
        "It has no column " + which + ". Name one of " + quoted(all) + " with " + flag + ".");
  }

  private static String quoted(List<String> names) {
    return names.stream().limit(40).map(Text::quote).collect(Collectors.joining(", "));
  }

  private static String squeezed(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
  }
}
