package dev.coppice.cli.plan;

import dev.coppice.cli.terminal.ListLimit;
import dev.coppice.cli.terminal.TextOutput;
import dev.coppice.cli.terminal.TextTable;
import dev.coppice.network.Objective;
import dev.coppice.network.model.Amounts;
import dev.coppice.planning.CostingText;
import dev.coppice.planning.Measures;
import dev.coppice.planning.Phase;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.Stage;
import dev.coppice.planning.Stages;
import dev.coppice.planning.Tally;
import dev.coppice.study.RoutedTree;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Phases or stages as text: a few lines that sum them up, and then a table. */
final class RolloutText {
  /** A phase that adds more nodes than this, or longer ids, has them cut. */
  private static final int IDS_CHARS = 30;

  /** Stages are the answer itself, so more of them are shown than of any other list. */
  private static final int STAGES_SHOWN = 40;

  private final RoutedTree tree;
  private final Rollout rollout;
  private final @Nullable Stages stages;
  private final List<String> caveat;
  private final String noun;
  private final int count;
  private final int earning;
  private final IntFunction<Phase> row;

  RolloutText(RoutedTree tree, @Nullable Stages stages, List<String> caveat) {
    this.tree = tree;
    this.rollout = tree.rollout();
    this.stages = stages;
    this.caveat = caveat;
    noun = stages == null ? "phase" : "stage";
    count = stages == null ? rollout.phases() : stages.count();
    earning = stages == null ? rollout.earningPhases() : stages.earning();
    row = stages == null ? rollout::phase : number -> asPhase(stages.stage(number));
  }

  List<String> summary() {
    List<String> lines = new ArrayList<>(costing());
    if (stages == null) {
      lines.add("Phase 1, the best ratio: " + figures(row.apply(1)));
      if (earning > 1) {
        lines.add("After " + counted(earning) + ": " + figures(row.apply(earning)));
      }
    } else {
      String budget = Amounts.format(Objects.requireNonNull(stages.budget()));
      lines.add(counted(earning) + " at " + budget + " a stage: " + figures(row.apply(earning)));
      long over = IntStream.rangeClosed(1, count).filter(stages::isOverBudget).count();
      if (over > 0) {
        lines.add("Over budget: " + counted(over) + ", where one node alone costs more than that.");
      }
    }
    if (earning < count) {
      lines.add("Earning nothing, or losing: " + counted(count - earning) + " after that.");
    }
    lines.addAll(caveat);
    return lines;
  }

  /**
   * Of the plan that a report recommends: the objective's, or all that a stage budget builds and
   * that earns.
   */
  private List<String> costing() {
    Tally tally = tree.tally();
    if (!tally.knowsMore()) {
      return List.of();
    }
    boolean isOwnPlan =
        stages == null || tree.sizing() != null || tree.solved().objective().rate() != null;
    tally.addAll(
        v -> isOwnPlan ? tree.solved().inPlan(v) : stageOf(v) > 0 && stageOf(v) <= earning);
    List<String> lines = new ArrayList<>(CostingText.lines(tally.costing(), tree.measures()));
    int last =
        IntStream.range(0, tree.nodeList().size())
            .filter(tree.solved()::inPlan)
            .map(this::stageOf)
            .max()
            .orElse(0);
    if (isOwnPlan) {
      lines.add("That is the best plan, which is complete in " + noun + " " + last + ".");
    }
    return lines;
  }

  private int stageOf(int node) {
    return stages == null ? rollout.phaseOf(node) : stages.stageOf(node);
  }

  private void addQuantities(TextTable<Phase> table) {
    Measures measures = tree.measures();
    Function<Phase, Tally> own = phase -> tree.tally().addAll(phase.added());
    if (measures.hasLengths() || measures.hasLoads()) {
      table.number(
          measures.isMap() ? "buildings" : "customers", phase -> own.apply(phase).customers());
    }
    if (measures.hasLengths()) {
      table.number(
          "metres",
          phase ->
              String.format(
                  Locale.ROOT,
                  "%.0f",
                  Objects.requireNonNull(own.apply(phase).quantities()).length()));
    }
  }

  List<String> lines(ListLimit limit) {
    int shown = Math.max(limit.shown(count), stages == null ? 0 : Math.min(earning, STAGES_SHOWN));
    TextTable<Phase> table =
        new TextTable<>(IntStream.rangeClosed(1, shown).mapToObj(row).toList())
            .number(noun, Phase::phase);
    addQuantities(table);
    table
        .number("nodes", phase -> phase.added().size())
        .amount("profit", Phase::marginalProfit)
        .amount("cost", Phase::marginalCost)
        .number("ratio", phase -> TextOutput.ratio(phase.marginalRatio()))
        .amount("total profit", Phase::profit)
        .amount("total cost", Phase::cost)
        .number("total ratio", phase -> TextOutput.ratio(phase.ratio()))
        .text("note", phase -> note(phase.phase()))
        .text("adds", phase -> adds(phase.added(), limit.showsAll()));
    List<String> lines = summary();
    lines.add("");
    lines.addAll(table.lines());
    lines.addAll(ListLimit.rest(count - shown));
    if (stages == null && shown < count) {
      lines.add("--stage-budget AMOUNT groups them into stages that each cost at most that much.");
    } else if (stages != null && tree.sizing() == null) {
      lines.add("");
      lines.add(
          IntStream.rangeClosed(1, shown).allMatch(stages::isOnFrontier)
              ? "After each stage shown, no plan that costs as little earns more."
              : "After each stage no plan that costs as little earns more, unless the stage is marked"
                  + " 'partway':\nit ends between two plans of the frontier, "
                  + (stages.isFilled()
                      ? "where --fill chose what to build."
                      : "where a phase had to be split."));
    }
    return lines;
  }

  private String note(int number) {
    List<String> notes = new ArrayList<>();
    if (stages != null && stages.isOverBudget(number)) {
      notes.add("over budget");
    }
    if (stages != null && tree.sizing() == null && !stages.isOnFrontier(number)) {
      notes.add("partway");
    }
    return String.join(", ", notes);
  }

  /** A stage adds too many nodes for a few of them to say anything. */
  private String adds(List<String> ids, boolean all) {
    if (all || stages != null) {
      return all ? String.join(", ", ids) : "";
    }
    int shown = 1;
    while (shown < ids.size()
        && String.join(", ", ids.subList(0, shown + 1)).length() <= IDS_CHARS) {
      shown++;
    }
    return String.join(", ", ids.subList(0, shown)) + (shown < ids.size() ? ", ..." : "");
  }

  private String figures(Phase phase) {
    return TextOutput.figures(
        Objective.MAX_RATIO,
        phase.profit(),
        phase.cost(),
        phase.ratio(),
        phase.planSize(),
        rollout.solved().nodes().size());
  }

  private String counted(long number) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  private static Phase asPhase(Stage s) {
    return new Phase(
        s.phase(),
        s.profit(),
        s.cost(),
        s.ratio(),
        s.planSize(),
        s.marginalProfit(),
        s.marginalCost(),
        s.marginalRatio(),
        s.added());
  }
}
