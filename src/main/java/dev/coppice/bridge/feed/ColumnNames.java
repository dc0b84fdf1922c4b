package dev.coppice.bridge.feed;

import dev.coppice.bridge.tree.Exclusion;
import dev.coppice.files.columns.Header;
import dev.coppice.files.columns.Role;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.network.model.Text;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Which column plays which role, by the rules of a file's header, in one form of the table. */
final class ColumnNames {
  private static final List<Role> ROLES =
      List.of(Role.ID, Role.PARENT, Role.PROFIT, Role.COST, Role.PIN, Role.LABEL, Role.X, Role.Y);
  private static final int MOST_LISTED = 40;

  private final Header header;
  private final Set<Integer> taken = new HashSet<>();
  private final Map<Role, String> chosen = new EnumMap<>(Role.class);
  private final @Nullable String network;

  /** Throws a {@link BadRow} if a needed column is missing, or two could play one role. */
  ColumnNames(List<String> names, TableOptions options) {
    header = new Header(new Row(new Place("the table", 0), names.toArray(String[]::new), null));
    options.ignored().forEach(name -> taken.addAll(header.find(name, any -> true)));
    String networkColumn = options.networkColumn();
    network = networkColumn == null ? null : named(networkColumn, "--network-column");
    options.columns().forEach((role, name) -> chosen.put(role, named(name, role.flag())));
    for (Role role : ROLES) {
      for (List<String> usual : role.usualNames()) {
        List<Integer> found =
            header.where(i -> !taken.contains(i) && usual.contains(header.name(i)));
        if (!chosen.containsKey(role) && !found.isEmpty()) {
          chosen.put(role, take(found, role.flag()));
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
    List<Integer> found = header.find(given, any -> true);
    if (found.isEmpty()) {
      throw missing(Text.quote(given), flag);
    }
    return take(found, flag);
  }

  private String take(List<Integer> found, String flag) {
    if (found.size() > 1) {
      throw new BadRow(
          Exclusion.MISSING_COLUMN,
          "The columns " + quoted(found) + " could play the same role. Choose with " + flag + ".");
    }
    taken.add(found.get(0));
    return header.text(found.get(0));
  }

  private BadRow missing(String which, String flag) {
    return new BadRow(
        Exclusion.MISSING_COLUMN,
        "It has no column "
            + which
            + ". Name one of "
            + quoted(header.where(any -> true))
            + " with "
            + flag
            + ".");
  }

  private String quoted(List<Integer> columns) {
    return columns.stream().limit(MOST_LISTED).map(header::quote).collect(Collectors.joining(", "));
  }
}
