package dev.coppice.cli.options;

import dev.coppice.cli.terminal.Heading;
import dev.coppice.study.StudyBuilder;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flags that price and filter the rows of files. */
@Heading(Heading.Group.PRICES)
final class FormulaFlags {
  @Option(
      names = "--cost-formula",
      paramLabel = "FORMULA",
      description =
          "A link's cost from its row, such as 'length * price'. Repeat it for files with other columns.")
  private List<String> costFormulas = new ArrayList<>();

  @Option(
      names = "--profit-formula",
      paramLabel = "FORMULA",
      description =
          "A profit from its row, such as 'homes * 360' or 1. With --nodes, it is for the node table.")
  private List<String> profitFormulas = new ArrayList<>();

  @Option(
      names = "--node-cost-formula",
      paramLabel = "FORMULA",
      description =
          "The cost of connecting a row of the node table, added to the cost of reaching its node.")
  private List<String> nodeCostFormulas = new ArrayList<>();

  @Option(
      names = "--connection-formula",
      paramLabel = "FORMULA",
      description =
          "On a map, the cost of the link to a building, from its length and the building's columns (default: length).")
  private List<String> connectionFormulas = new ArrayList<>();

  @Option(
      names = "--where",
      paramLabel = "CONDITION",
      description = "Keep the links for which this holds, such as in_service. Repeatable.")
  private List<String> where = new ArrayList<>();

  @Option(
      names = "--nodes-where",
      paramLabel = "CONDITION",
      description = "Keep the rows of the node table for which this holds. Repeatable.")
  private List<String> nodesWhere = new ArrayList<>();

  @Option(
      names = "--gap-formula",
      paramLabel = "FORMULA",
      description =
          "On a map, the cost of a gap that --snap closes, from its length and its street's columns (default: that street's price a metre).")
  private List<String> gapFormulas = new ArrayList<>();

  @Heading(Heading.Group.MAPS)
  @Option(
      names = "--tap-where",
      paramLabel = "CONDITION",
      description =
          "Let buildings join only the streets for which this holds, such as 'ISBLANK(tunnel)'. Repeatable.")
  private List<String> tapWhere = new ArrayList<>();

  void fill(StudyBuilder study) {
    costFormulas.forEach(study::costFormula);
    profitFormulas.forEach(study::profitFormula);
    nodeCostFormulas.forEach(study::nodeCostFormula);
    connectionFormulas.forEach(study::connectionFormula);
    gapFormulas.forEach(study::gapFormula);
    tapWhere.forEach(study::tapWhere);
    where.forEach(study::where);
    nodesWhere.forEach(study::nodesWhere);
  }
}
