package dev.coppice.bridge.parents;

import dev.coppice.bridge.feed.Cell;
import dev.coppice.bridge.feed.Origin;
import dev.coppice.bridge.feed.RowImage;
import dev.coppice.bridge.table.FeedTable;
import dev.coppice.files.columns.BoundFormula;
import dev.coppice.files.columns.Role;
import dev.coppice.files.columns.TableKind;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.network.model.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Chooses the roles of a table's columns once, and later gives new columns only roles that are
 * free.
 */
final class RoleChoice {
  private final TableOptions options;
  private final Consumer<String> notes;

  RoleChoice(TableOptions options, Consumer<String> notes) {
    this.options = options;
    this.notes = notes;
  }

  /** A header whose problems nobody needs. */
  FeedHeader header(List<String> columns) {
    return new FeedHeader(columns, FeedHeader.NO_ROWS, options, new Diagnostics(note -> {}));
  }

  /** What keeps these columns from being a parent table's. */
  List<String> problems(List<String> columns) {
    Diagnostics report = new Diagnostics(note -> {});
    new FeedHeader(columns, FeedHeader.NO_ROWS, options, report).check();
    return report.takeProblems();
  }

  /**
   * The forms that the table's rows have, best first: those of snapshots, which alone have
   * generated columns, and then the earliest.
   *
   * @param earliest the columns of the topic's first record, asked for if 0.2.0 has read it
   */
  List<List<String>> candidates(FeedTable table, Supplier<List<String>> earliest) {
    Map<List<String>, Long> ranks = new HashMap<>();
    table.forEach(
        row -> {
          long captured = row.origin().captured();
          if (row.image() != null && row.fault() == null) {
            ranks.merge(
                row.image().columns(),
                row.origin().snapshot() == Origin.Snapshot.NONE ? captured : -captured,
                Math::min);
          }
        });
    List<List<String>> candidates = new ArrayList<>();
    if (!ranks.isEmpty()) {
      ranks.entrySet().stream()
          .sorted(Map.Entry.comparingByValue())
          .forEach(each -> candidates.add(each.getKey()));
      if (Collections.min(ranks.values()) >= 0) {
        candidates.add(
            0,
            table.columns().isEmpty()
                ? withAmountsOf(earliest.get(), candidates.get(0))
                : table.columns());
      }
    }
    return candidates;
  }

  /** The roles with what a row adds to them, or the same object if it adds nothing. */
  Roles extend(Roles roles, RowImage image, long captured) {
    Roles next = roles;
    if (!roles.columns().containsAll(image.cells().keySet())) {
      List<String> columns =
          Stream.concat(roles.columns().stream(), image.columns().stream()).distinct().toList();
      Map<Role, String> byRole = new EnumMap<>(roles.byRole());
      Map<String, Long> since = new TreeMap<>(roles.since());
      Map<Role, String> fresh =
          problems(columns).isEmpty() ? header(columns).roles().byRole() : Map.of();
      fresh.forEach(
          (role, column) -> {
            if (!roles.columns().contains(column) && byRole.putIfAbsent(role, column) == null) {
              since.put(column, captured);
            }
          });
      next = new Roles(columns, roles.width(), byRole, roles.network(), roles.geometry(), since);
    }
    return withGeometry(next, image, captured);
  }

  /** Says which columns are in use, and which a file's reader would now take in their place. */
  void describe(Roles roles) {
    FeedHeader header = header(roles.columns());
    List<String> parts = new ArrayList<>();
    for (Role role : TableKind.PARENTS.roles()) {
      BoundFormula formula = header.table.formula(role);
      String kept = roles.of(role);
      String rival = header.of(role);
      if (formula != null || kept != null) {
        parts.add(
            role.word()
                + " = "
                + (formula != null ? formula.formula().text() : Text.quote(String.valueOf(kept))));
      }
      if (kept != null
          && rival != null
          && roles.columns().indexOf(rival) >= roles.width()
          && !rival.equals(kept)) {
        notes.accept(
            "The table has a new column "
                + Text.quote(rival)
                + ", but the "
                + role.word()
                + " stays "
                + Text.quote(kept)
                + ". To change that, start the bridge with "
                + role.with(rival)
                + ", and take a new snapshot.");
      }
    }
    if (roles.geometry() != null) {
      parts.add("position = " + Text.quote(roles.geometry()));
    }
    header.follow(roles);
    List<String> unused = header.table.unusedColumns().stream().map(header.names::get).toList();
    notes.accept(
        Text.printable(
            "Reading rows with "
                + String.join(", ", parts)
                + (unused.isEmpty() ? "" : "; not using " + Diagnostics.some(unused))
                + "."));
    if (!roles.since().isEmpty() && roles.columns().size() > roles.width()) {
      notes.accept(
          "The table has gained "
              + Diagnostics.some(roles.columns().subList(roles.width(), roles.columns().size()))
              + ". The feed does not say what rows from before hold there. If that is not null, take a new snapshot.");
    }
  }

  private Roles withGeometry(Roles roles, RowImage image, long captured) {
    if (roles.geometry() != null || roles.of(Role.X) != null || roles.of(Role.Y) != null) {
      return roles;
    }
    for (Map.Entry<String, Cell> cell : image.cells().entrySet()) {
      String column = cell.getKey();
      if (RowMapper.point(cell.getValue()) != null
          && options.ignored().stream().noneMatch(column::equalsIgnoreCase)) {
        Map<String, Long> since = new TreeMap<>(roles.since());
        since.put(column, captured);
        return new Roles(
            roles.columns(), roles.width(), roles.byRole(), roles.network(), column, since);
      }
    }
    return roles;
  }

  /**
   * Adds the columns of amounts that a row lacks, since they are generated, so that no others stand
   * in.
   */
  private List<String> withAmountsOf(List<String> earlier, List<String> columns) {
    FeedHeader both = header(Stream.concat(columns.stream(), earlier.stream()).distinct().toList());
    return Stream.concat(
            columns.stream(),
            Stream.of(Role.PROFIT, Role.COST).flatMap(role -> Stream.ofNullable(both.of(role))))
        .distinct()
        .toList();
  }
}
