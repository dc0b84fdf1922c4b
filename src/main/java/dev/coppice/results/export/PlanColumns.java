package dev.coppice.results.export;

import dev.coppice.network.model.Node;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.Stages;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The columns that results add to a table of nodes. */
public final class PlanColumns {
  public static final String ENTRY_RATE = "entryRate";

  private PlanColumns() {}

  public static List<Column> ofPlan(List<Node> nodes, List<String> plan) {
    Set<String> ids = new HashSet<>(plan);
    return ofPlan(row -> ids.contains(nodes.get(row).id()));
  }

  public static List<Column> ofPlan(IntPredicate inPlan) {
    return List.of(Column.flag("inPlan", inPlan));
  }

  /** With stages, {@code phase} numbers those. */
  public static List<Column> ofRollout(Rollout rollout, @Nullable Stages stages) {
    IntUnaryOperator number = stages == null ? rollout::phaseOf : stages::stageOf;
    List<Column> columns = new ArrayList<>();
    columns.add(Column.flag("inPlan", rollout.solved()::inPlan));
    columns.add(
        Column.integer(
            "phase",
            row -> number.applyAsInt(row) == 0 ? null : String.valueOf(number.applyAsInt(row))));
    columns.add(Column.number(ENTRY_RATE, rollout::entryRate));
    if (stages != null) {
      columns.add(
          Column.flag(
              "overBudget",
              row -> stages.stageOf(row) > 0 && stages.isOverBudget(stages.stageOf(row))));
    }
    return columns;
  }
}
