package dev.coppice.cli.options;

import dev.coppice.cli.terminal.Heading;
import dev.coppice.study.StudyBuilder;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flags that price and filter customers, and the links that a map adds. */
@Heading(Heading.Group.PRICES)
final class FormulaFlags {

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

    nodeCostFormulas.forEach(study::nodeCostFormula);
    connectionFormulas.forEach(study::connectionFormula);
    gapFormulas.forEach(study::gapFormula);
    tapWhere.forEach(study::tapWhere);

    nodesWhere.forEach(study::nodesWhere);
  }
}
