package dev.coppice.files.columns;

import dev.coppice.files.formula.Formula;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Table;
import dev.coppice.network.model.Text;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Maps the columns of all tables together, before any row is read, and checks that none is missing.
 */
public final class ColumnAssignment {
  private final RowOptions options;
  private final Diagnostics report;
  private final List<MappedTable> nodeTables;
  private final List<MappedTable> linkTables;

  public ColumnAssignment(
      List<Table> links,
      List<Table> nodes,
      Function<Table, TableKind> linkKind,
      TableKind nodeKind,
      RowOptions options,
      Diagnostics report) {
    this.options = options;
    this.report = report;
    FormulaAssignment formulas = new FormulaAssignment(options, report);
    nodeTables =
        nodes.stream().map(table -> new MappedTable(table, nodeKind, options, false)).toList();
    formulas.filters(FormulaUse.NODES_WHERE, nodeTables);
    formulas.amounts(FormulaUse.NODE_COST, Role.COST, nodeTables);
    formulas.linkPrices(FormulaUse.CONNECTION, nodeTables);
    boolean inNodeTables = nodeTables.stream().anyMatch(table -> couldHoldProfit(table, options));
    linkTables =
        links.stream()
            .map(table -> new MappedTable(table, linkKind.apply(table), options, inNodeTables))
            .toList();
    formulas.filters(FormulaUse.WHERE, linkTables);
    formulas.filters(FormulaUse.TAP_WHERE, linkTables);
    formulas.linkPrices(FormulaUse.GAP, linkTables);
    formulas.amounts(FormulaUse.COST, Role.COST, linkTables);
    for (MappedTable table : linkTables) {
      if (table.kind() == TableKind.STREETS
          && !table.gives(Role.COST)
          && options.formulasFor(FormulaUse.COST).isEmpty()) {
        table.reassign(Role.COST, table.header().find("length", column -> true).get(0));
      }
    }
    formulas.amounts(FormulaUse.PROFIT, Role.PROFIT, inNodeTables ? nodeTables : linkTables);
    LoadFormulas loads = options.loads();
    if (loads != null) {
      loads.assign(linkTables, nodeTables);
    }
  }

  public List<MappedTable> linkTables() {
    return linkTables;
  }

  public List<MappedTable> nodeTables() {
    return nodeTables;
  }

  public List<MappedTable> all() {
    return Stream.concat(linkTables.stream(), nodeTables.stream()).toList();
  }

  /** If none could, the node tables only describe nodes, and the links keep their profits. */
  private static boolean couldHoldProfit(MappedTable table, RowOptions options) {
    return table.gives(Role.PROFIT)
        || table.kind() == TableKind.BUILDINGS
        || options.formulasFor(FormulaUse.PROFIT).stream()
            .anyMatch(
                formula ->
                    formula.columns().isEmpty()
                        || BoundFormula.of(FormulaUse.PROFIT, formula, table.header())
                            .fitsInPart(table.header()))
        || (table.hasUnusedNumbers()
            && (options.formulasFor(FormulaUse.PROFIT).isEmpty() || !table.describesNodes()));
  }

  /** Reports flags that name no column, ties between columns, and amounts that no table gives. */
  public void check() {
    for (FormulaUse use : FormulaUse.values()) {
      options
          .formulasFor(use)
          .forEach(formula -> formula.notes().forEach(note -> report.note(use.flag + " " + note)));
    }
    checkNames();
    if (report.hasProblems()) {
      return;
    }
    all().forEach(table -> table.reportTies(report));
    linkTables.forEach(this::checkLinks);
    if (all().stream().noneMatch(table -> table.gives(Role.PROFIT))) {
      MappedTable last = all().get(all().size() - 1);
      if (all().stream()
          .allMatch(
              table -> table.kind() != TableKind.BUILDINGS && table.unusedHeaders().isEmpty())) {
        report.note(
            "There is no profit column, so profits are 0. Give a table of loads with --nodes.");
      } else {
        report.problem(
            last.header().place(),
            missing(Role.PROFIT, last)
                + ", or give --profit-formula"
                + (nodeTables.isEmpty()
                    ? " or a table of loads with --nodes."
                    : "; --profit-formula 1 counts each row.")
                + profitOfLinks());
      }
    }
  }

  /**
   * Offers the column that the links would have given their profits from, but for the node tables.
   */
  private String profitOfLinks() {
    MappedTable first = linkTables.get(0);
    int column =
        new ColumnMapping(first.kind(), first.header(), options, false).column(Role.PROFIT);
    return column < 0
        ? ""
        : " To take those of "
            + first.source()
            + ", give "
            + Role.PROFIT.with(first.header().address(column))
            + ".";
  }

  private void checkNames() {
    List<MappedTable> all = all();
    for (Role role : Role.values()) {
      for (String name : options.headersFor(role)) {
        if (all.stream()
            .noneMatch(
                table -> !table.header().find(name, i -> i == table.column(role)).isEmpty())) {
          MappedTable likely =
              all.stream()
                  .filter(table -> table.kind().roles().contains(role))
                  .reduce((earlier, later) -> later)
                  .orElse(all.get(0));
          report.problem(likely.header().place(), unmatched(role, name, likely));
        }
      }
    }
    for (String name : options.ignored()) {
      if (all.stream().allMatch(table -> table.header().find(name, i -> true).isEmpty())) {
        report.problem(
            Place.of("--ignore-column"), "no table has " + Text.quote(name) + ". Check the name.");
      }
    }
  }

  private void checkLinks(MappedTable table) {
    MappedTable first = linkTables.get(0);
    if (table.kind() != first.kind()) {
      report.problem(
          table.header().place(),
          "this is "
              + table.kind().description
              + ", but "
              + first.source()
              + " is "
              + first.kind().description
              + ". Give files of one kind, and loads with --nodes.");
    }
    if (!table.gives(Role.COST) && options.defaultCost() == null) {
      report.problem(
          table.header().place(),
          missing(Role.COST, table) + ", or give --cost-formula or --default-cost.");
    }
  }

  private String unmatched(Role role, String name, MappedTable table) {
    boolean nodeCost =
        role == Role.COST
            && nodeTables.stream().anyMatch(each -> !each.header().find(name, i -> true).isEmpty());
    return role.flag()
        + " names "
        + Text.quote(name)
        + (table.kind().roles().contains(role)
            ? ", which no table uses. Choose from " + Diagnostics.some(table.header().texts()) + "."
            : ", but " + table.kind().description + " has no such role. Leave the flag out.")
        + (nodeCost
            ? " For a node table's cost, give "
                + FormulaUse.NODE_COST.with(Formula.reference(name))
                + "."
            : "");
  }

  private static String missing(Role role, MappedTable table) {
    return "none of "
        + Diagnostics.some(table.header().texts())
        + " is a known name for the "
        + role.word()
        + ". Name its column with "
        + role.flag();
  }
}
