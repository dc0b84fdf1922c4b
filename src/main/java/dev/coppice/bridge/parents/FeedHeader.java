package dev.coppice.bridge.parents;

import dev.coppice.bridge.feed.Cell;
import dev.coppice.bridge.feed.RowImage;
import dev.coppice.files.columns.ColumnAssignment;
import dev.coppice.files.columns.FormulaUse;
import dev.coppice.files.columns.Header;
import dev.coppice.files.columns.MappedTable;
import dev.coppice.files.columns.Role;
import dev.coppice.files.columns.RowOptions;
import dev.coppice.files.columns.TableKind;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.Table;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A feed's columns as the header of a file, so that the names, formulas and questions of files
 * apply.
 */
final class FeedHeader {
  static final Place PLACE = Place.of("The table");

  /** For a header whose rows nothing looks at. */
  static final Table.Rows NO_ROWS = visitor -> {};

  final List<String> names;
  final MappedTable table;
  private final ColumnAssignment assignment;
  private final TableOptions options;
  private final List<Integer> networks;
  private final Diagnostics report;

  FeedHeader(List<String> names, Table.Rows rows, TableOptions options, Diagnostics report) {
    this.names = names;
    this.options = options;
    this.report = report;
    Row first = new Row(PLACE, names.toArray(String[]::new), null);
    Header header = new Header(first);
    String networkColumn = options.networkColumn();
    networks = networkColumn == null ? List.of() : header.find(networkColumn, any -> true);
    Map<Role, List<String>> named = new EnumMap<>(Role.class);
    options.columns().forEach((role, name) -> named.put(role, List.of(name)));
    // A column that is to be ignored may have been dropped, which is no fault.
    List<String> ignored =
        Stream.of(
                options.ignored().stream(),
                Stream.ofNullable(networkColumn),
                names.stream().filter(name -> name.startsWith("__")))
            .flatMap(each -> each)
            .filter(
                name ->
                    !header.find(name, any -> true).isEmpty()
                        && !options.columns().containsValue(name))
            .toList();
    RowOptions rowOptions =
        new RowOptions(
            named,
            ignored,
            options.formulas(),
            BigDecimal.ONE,
            BigDecimal.ONE,
            options.defaultCost() == null ? null : BigDecimal.ZERO);
    assignment =
        new ColumnAssignment(
            List.of(new Table(first, rows, false)),
            List.of(),
            any -> TableKind.PARENTS,
            TableKind.NODES,
            rowOptions,
            report);
    table = assignment.linkTables().get(0);
  }

  /** Reports each column that is missing or ambiguous. */
  void check() {
    if (options.networkColumn() != null && networks.size() != 1) {
      missing(Text.quote(options.networkColumn()), "--network-column");
    }
    for (Role role : List.of(Role.ID, Role.PARENT, Role.PROFIT)) {
      boolean isComputed =
          role == Role.PROFIT
              && !options.formulas().getOrDefault(FormulaUse.PROFIT, List.of()).isEmpty();
      if (!table.gives(role) && !isComputed && !options.columns().containsKey(role)) {
        missing(
            "for the " + role.word(),
            role.flag() + (role == Role.PROFIT ? ", or give --profit-formula" : ""));
      }
    }
    if (!report.hasProblems()) {
      assignment.check();
    }
  }

  /** Makes the roles those that were chosen before. */
  void follow(Roles roles) {
    for (Role role : TableKind.PARENTS.roles()) {
      String column = roles.of(role);
      if (table.column(role) >= roles.width()) {
        // A newer column that would play the role raises no question, as the role is taken.
        table.account(table.column(role));
      }
      table.reassign(role, column == null ? -1 : names.indexOf(column));
    }
    if (roles.geometry() != null) {
      table.account(names.indexOf(roles.geometry()));
    }
  }

  @Nullable String of(Role role) {
    return table.column(role) < 0 ? null : names.get(table.column(role));
  }

  Roles roles() {
    Map<Role, String> byRole = new EnumMap<>(Role.class);
    for (Role role : TableKind.PARENTS.roles()) {
      String column = of(role);
      if (column != null) {
        byRole.put(role, column);
      }
    }
    return new Roles(
        names,
        names.size(),
        byRole,
        networks.size() == 1 ? names.get(networks.get(0)) : null,
        null,
        Map.of());
  }

  /** A row's cells in the order of the given columns. One that it lacks is empty. */
  static Row row(List<String> names, RowImage image) {
    String[] texts = new String[names.size()];
    BitSet numbers = new BitSet();
    for (int i = 0; i < texts.length; i++) {
      Cell cell = image.cells().getOrDefault(names.get(i), Cell.NULL);
      texts[i] = cell.text();
      numbers.set(i, cell.kind() == Cell.Kind.NUMBER);
    }
    return new Row(PLACE, texts, numbers);
  }

  private void missing(String which, String flag) {
    report.problem(
        PLACE,
        "it has no one column "
            + which
            + ". Name one of "
            + Diagnostics.some(names)
            + " with "
            + flag
            + ".");
  }
}
