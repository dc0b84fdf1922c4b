package dev.coppice.cli.options;

import dev.coppice.cli.terminal.Heading;
import dev.coppice.study.StudyBuilder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for loads, sizes and plants. */
@Heading(Heading.Group.COSTING)
final class LoadFlags {
  @Option(
      names = "--load-formula",
      paramLabel = "FORMULA",
      description = "Each customer's load from its row, such as its peak in kW.")
  private List<String> loadFormulas = new ArrayList<>();

  @Option(
      names = "--sizes",
      paramLabel = "FILE",
      description =
          "A catalogue with size, capacity and other columns, which link formulas can read. Each link takes the best size that holds its load.")
  private @Nullable Path sizes;

  @Option(
      names = "--running-cost-formula",
      paramLabel = "FORMULA",
      description = "A link's yearly cost, such as its heat loss. It is taken from the profit.")
  private List<String> runningCostFormulas = new ArrayList<>();

  @Option(
      names = "--diversity-formula",
      paramLabel = "FORMULA",
      description =
          "The share of the summed load that a link must hold, from n, the customers beyond it.")
  private @Nullable String diversityFormula;

  @Option(
      names = "--capacity",
      paramLabel = "LOAD",
      description = "The most that each plant can supply.")
  private @Nullable String capacity;

  @Option(
      names = "--plant-cost-formula",
      paramLabel = "FORMULA",
      description =
          "On a map, what each plant costs if it is used. The plan chooses among the sites.")
  private List<String> plantCostFormulas = new ArrayList<>();

  /** The flag that makes the plan depend on the loads, if one was given. */
  @Nullable String limit() {
    return sizes != null ? "--sizes" : capacity != null ? "--capacity" : null;
  }

  void fill(StudyBuilder study) {
    loadFormulas.forEach(study::loadFormula);
    Optional.ofNullable(sizes).ifPresent(study::sizes);
    runningCostFormulas.forEach(study::runningCostFormula);
    Optional.ofNullable(diversityFormula).ifPresent(study::diversityFormula);
    Optional.ofNullable(capacity).ifPresent(study::capacity);
    plantCostFormulas.forEach(study::plantCostFormula);
  }
}
