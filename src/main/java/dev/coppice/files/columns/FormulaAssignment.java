package dev.coppice.files.columns;

import dev.coppice.files.formula.Formula;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Decides which tables each formula is for. A table takes the first formula whose columns it has,
 * and every condition whose columns it has. A formula that no table takes is a problem.
 */
final class FormulaAssignment {
  private final RowOptions options;
  private final Diagnostics report;

  FormulaAssignment(RowOptions options, Diagnostics report) {
    this.options = options;
    this.report = report;
  }

  void amounts(FormulaUse use, Role role, List<MappedTable> tables) {
    List<Formula> formulas = options.formulasFor(use);
    if (formulas.isEmpty() || !hasTables(use, tables)) {
      return;
    }
    List<MappedTable> priced = pricedAlike(use, tables);
    List<MappedTable> left = new ArrayList<>();
    for (MappedTable table : tables) {
      if (table.givenName(role) == null) {
        formulas.stream()
            .filter(formula -> !formula.columns().isEmpty() || priced.contains(table))
            .map(formula -> BoundFormula.of(use, formula, table.header()))
            .filter(BoundFormula::fits)
            .min(
                Comparator.comparing(
                    bound -> bound.columns().isEmpty() || !bound.fitsExactly(table.header())))
            .ifPresentOrElse(bound -> table.compute(role, bound), () -> left.add(table));
      }
    }
    boolean allTaken = true;
    for (Formula formula : formulas) {
      if (tables.stream()
          .flatMap(table -> table.formulas().stream())
          .noneMatch(bound -> bound.formula().equals(formula))) {
        refuse(use, role, formula, tables);
        allTaken = false;
      }
    }
    for (MappedTable table : allTaken ? left : List.<MappedTable>of()) {
      BoundFormula bound = BoundFormula.of(use, formulas.get(0), table.header());
      if (!bound.fits() && (bound.fitsInPart(table.header()) || needsAmount(use, role, table))) {
        report.problem(
            table.header().place(),
            bound.misfit(table.header())
                + " For this file, repeat "
                + use.flag
                + (table.column(role) < 0
                    ? ""
                    : " or give " + role.with(table.header().address(table.column(role))))
                + ".");
      }
    }
  }

  /**
   * The prices of links that are no rows themselves: to buildings, or across gaps. Every layer must
   * take one.
   */
  void linkPrices(FormulaUse use, List<MappedTable> tables) {
    List<Formula> formulas = options.formulasFor(use);
    for (MappedTable table : formulas.isEmpty() ? List.<MappedTable>of() : tables) {
      List<BoundFormula> bound =
          formulas.stream().map(formula -> BoundFormula.of(use, formula, table.header())).toList();
      bound.stream()
          .filter(BoundFormula::fits)
          .findFirst()
          .ifPresentOrElse(
              table::priceLinks,
              () -> report.problem(table.header().place(), bound.get(0).misfit(table.header())));
    }
  }

  void filters(FormulaUse use, List<MappedTable> tables) {
    for (Formula formula : options.formulasFor(use)) {
      if (!hasTables(use, tables)) {
        return;
      }
      boolean fitsAny =
          tables.stream().anyMatch(table -> BoundFormula.of(use, formula, table.header()).fits());
      for (MappedTable table : tables) {
        BoundFormula bound = BoundFormula.of(use, formula, table.header());
        if (bound.fits()) {
          table.filter(bound);
        } else if (!fitsAny || bound.fitsInPart(table.header())) {
          report.problem(table.header().place(), bound.misfit(table.header()));
        } else {
          report.note(
              table.source()
                  + ": "
                  + use.with(formula.text())
                  + " does not apply, as it has none of those columns.");
        }
      }
    }
  }

  /** Whether leaving the table out of the formula could lose its amounts, or mix two units. */
  private boolean needsAmount(FormulaUse use, Role role, MappedTable table) {
    return switch (use) {
      case COST -> table.gives(role) || options.defaultCost() == null;
      case PROFIT ->
          table.gives(role)
              || (table.kind().isNodeTable()
                  && !table.describesNodes()
                  && table.hasUnusedNumbers());
      default -> false;
    };
  }

  /**
   * The tables that a constant is for: not a table of pins or positions beside one of customers.
   */
  private static List<MappedTable> pricedAlike(FormulaUse use, List<MappedTable> tables) {
    if (use == FormulaUse.COST
        || tables.stream().noneMatch(table -> table.kind() == TableKind.NODES)
        || tables.stream().map(table -> table.header().texts()).distinct().count() == 1) {
      return tables;
    }
    return tables.stream()
        .filter(table -> table.gives(Role.PROFIT) || !table.describesNodes())
        .toList();
  }

  private void refuse(FormulaUse use, Role role, Formula formula, List<MappedTable> tables) {
    MappedTable table =
        tables.stream()
            .max(
                Comparator.comparing(
                    each -> BoundFormula.of(use, formula, each.header()).fitsInPart(each.header())))
            .orElseThrow();
    BoundFormula bound = BoundFormula.of(use, formula, table.header());
    String unused = "no table takes " + use.with(formula.text()) + ", because ";
    report.problem(
        table.header().place(),
        !bound.fits()
            ? bound.misfit(table.header())
            : table.givenName(role) != null
                ? unused + role.flag() + " is given too. Give one of them."
                : table.formula(role) != null
                    ? unused + "an earlier one fits. Give one formula for each kind of file."
                    : unused
                        + "any of them could be the one of customers. Give that table a column, and use it in the formula.");
  }

  private boolean hasTables(FormulaUse use, List<MappedTable> tables) {
    if (tables.isEmpty()) {
      report.problem(Place.of(use.flag), "it is for a node table. Give one with --nodes.");
    }
    return !tables.isEmpty();
  }
}
