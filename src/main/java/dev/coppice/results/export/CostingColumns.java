package dev.coppice.results.export;

import static dev.coppice.planning.Measures.NONE;

import dev.coppice.network.model.Amounts;
import dev.coppice.planning.Measures;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/** The columns for each link's length, load, size and plant, as far as those are known. */
public final class CostingColumns {
  private CostingColumns() {}

  /** Links outside the plan have only a length. */
  public static List<Column> of(Measures measures, IntPredicate plan) {
    List<Column> columns = new ArrayList<>();
    if (measures.hasLengths()) {
      columns.add(
          Column.number(
              "length",
              row -> measures.length(row) < 0 ? null : Amounts.format(measures.length(row))));
    }
    if (measures.hasLoads()) {
      long[] loads = measures.linkLoads(plan);
      columns.add(Column.number("load", row -> plan.test(row) ? Amounts.format(loads[row]) : null));
    }
    if (!measures.sizes().isEmpty()) {
      columns.add(
          Column.text(
              "size",
              row -> measures.size(row) == NONE ? null : measures.sizes().get(measures.size(row))));
    }
    if (measures.listsPlants()) {
      columns.add(
          Column.text(
              "plant",
              row ->
                  plan.test(row) && measures.plant(row) != NONE
                      ? measures.nodes().id(measures.plant(row))
                      : null));
    }
    return columns;
  }
}
