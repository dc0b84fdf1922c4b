package dev.coppice.cli.options;

import dev.coppice.files.columns.FormulaUse;
import dev.coppice.files.columns.Role;
import dev.coppice.files.columns.RowOptions;
import dev.coppice.files.formula.Formula;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what the columns and rows of a table mean. */
final class RowFlags {
  @Option(names = "--id-column", paramLabel = "HEADER", description = "Node ids in a parent table.")
  private List<String> idColumns = new ArrayList<>();

  @Option(
      names = "--parent-column",
      paramLabel = "HEADER",
      description = "Parents in a parent table.")
  private List<String> parentColumns = new ArrayList<>();

  @Option(
      names = "--from-column",
      paramLabel = "HEADER",
      description = "One end of each link in an edge list.")
  private List<String> fromColumns = new ArrayList<>();

  @Option(names = "--to-column", paramLabel = "HEADER", description = "The other end.")
  private List<String> toColumns = new ArrayList<>();

  @Option(
      names = "--node-column",
      paramLabel = "HEADER",
      description = "Node ids in the --nodes table.")
  private List<String> nodeColumns = new ArrayList<>();

  @Option(names = "--profit-column", paramLabel = "HEADER", description = "Profits, or loads.")
  private List<String> profitColumns = new ArrayList<>();

  @Option(names = "--cost-column", paramLabel = "HEADER", description = "Costs, or lengths.")
  private List<String> costColumns = new ArrayList<>();

  @Option(names = "--pin-column", paramLabel = "HEADER", description = "Pins.")
  private List<String> pinColumns = new ArrayList<>();

  @Option(names = "--label-column", paramLabel = "HEADER", description = "Labels.")
  private List<String> labelColumns = new ArrayList<>();

  @Option(names = "--x-column", paramLabel = "HEADER", description = "Longitudes or eastings.")
  private List<String> xColumns = new ArrayList<>();

  @Option(names = "--y-column", paramLabel = "HEADER", description = "Latitudes or northings.")
  private List<String> yColumns = new ArrayList<>();

  @Option(
      names = "--cost-scale",
      paramLabel = "FACTOR",
      converter = FlagValues.Factor.class,
      description = "Multiplies the files' costs before rounding, such as 1000 for km to m.")
  private BigDecimal costScale = BigDecimal.ONE;

  @Option(
      names = "--profit-scale",
      paramLabel = "FACTOR",
      converter = FlagValues.Factor.class,
      description = "Multiplies the files' profits before rounding.")
  private BigDecimal profitScale = BigDecimal.ONE;

  @Option(
      names = "--default-cost",
      paramLabel = "AMOUNT",
      converter = FlagValues.Amount.class,
      description = "The cost of rows that have none, such as 0 for switches. Not scaled.")
  private @Nullable BigDecimal defaultCost;

  @Option(
      names = "--ignore-column",
      paramLabel = "HEADER",
      description = "A column that plays no role and raises no question. Repeatable.")
  private List<String> ignored = new ArrayList<>();

  @Option(
      names = "--cost-formula",
      paramLabel = "FORMULA",
      converter = FlagValues.AmountFormula.class,
      description =
          "A link's cost from its row, such as 'length * price'. Repeat it for files with other columns.")
  private List<Formula> costFormulas = new ArrayList<>();

  @Option(
      names = "--profit-formula",
      paramLabel = "FORMULA",
      converter = FlagValues.AmountFormula.class,
      description =
          "A profit from its row, such as 'homes * 360' or 1. With --nodes, it is for the node table.")
  private List<Formula> profitFormulas = new ArrayList<>();

  @Option(
      names = "--node-cost-formula",
      paramLabel = "FORMULA",
      converter = FlagValues.AmountFormula.class,
      description =
          "The cost of connecting a row of the node table, added to the cost of reaching its node.")
  private List<Formula> nodeCostFormulas = new ArrayList<>();

  @Option(
      names = "--connection-formula",
      paramLabel = "FORMULA",
      converter = FlagValues.AmountFormula.class,
      description =
          "On a map, the cost of the link to a building, from its length and the building's columns (default: length).")
  private List<Formula> connectionFormulas = new ArrayList<>();

  @Option(
      names = "--where",
      paramLabel = "CONDITION",
      converter = FlagValues.Condition.class,
      description = "Keep the links for which this holds, such as in_service. Repeatable.")
  private List<Formula> where = new ArrayList<>();

  @Option(
      names = "--nodes-where",
      paramLabel = "CONDITION",
      converter = FlagValues.Condition.class,
      description = "Keep the rows of the node table for which this holds. Repeatable.")
  private List<Formula> nodesWhere = new ArrayList<>();

  RowOptions options() {
    Map<Role, List<String>> columns = new EnumMap<>(Role.class);
    columns.put(Role.ID, idColumns);
    columns.put(Role.PARENT, parentColumns);
    columns.put(Role.FROM, fromColumns);
    columns.put(Role.TO, toColumns);
    columns.put(Role.NODE, nodeColumns);
    columns.put(Role.PROFIT, profitColumns);
    columns.put(Role.COST, costColumns);
    columns.put(Role.PIN, pinColumns);
    columns.put(Role.LABEL, labelColumns);
    columns.put(Role.X, xColumns);
    columns.put(Role.Y, yColumns);
    return new RowOptions(
        columns,
        ignored,
        Map.of(
            FormulaUse.COST,
            costFormulas,
            FormulaUse.PROFIT,
            profitFormulas,
            FormulaUse.NODE_COST,
            nodeCostFormulas,
            FormulaUse.CONNECTION,
            connectionFormulas,
            FormulaUse.WHERE,
            where,
            FormulaUse.NODES_WHERE,
            nodesWhere),
        costScale,
        profitScale,
        defaultCost);
  }
}
