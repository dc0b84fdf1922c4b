package dev.coppice.cli.options;

import dev.coppice.cli.terminal.Heading;
import dev.coppice.files.columns.FormulaUse;
import dev.coppice.files.formula.Formula;
import dev.coppice.study.Study;
import dev.coppice.study.StudyBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The formulas that price and filter the rows of one table, whether it is a file or a feed. */
@Heading(Heading.Group.PRICES)
final class RowFormulaFlags {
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
      names = "--where",
      paramLabel = "CONDITION",
      description = "Keep the links for which this holds, such as in_service. Repeatable.")
  private List<String> where = new ArrayList<>();

  void fill(StudyBuilder study) {
    costFormulas.forEach(study::costFormula);
    profitFormulas.forEach(study::profitFormula);
    where.forEach(study::where);
  }

  /** The formulas for a feed, which is one table and so takes one for each amount. */
  Map<FormulaUse, List<Formula>> forFeed(boolean lastWins) {
    // The builder refuses bad formulas, in the words that files get.
    fill(Study.builder());
    return Map.of(
        FormulaUse.COST,
            RowFlags.single(FormulaUse.COST.flag, costFormulas, lastWins)
                .map(Formula::amount)
                .stream()
                .toList(),
        FormulaUse.PROFIT,
            RowFlags.single(FormulaUse.PROFIT.flag, profitFormulas, lastWins)
                .map(Formula::amount)
                .stream()
                .toList(),
        FormulaUse.WHERE, where.stream().map(Formula::condition).toList());
  }
}
