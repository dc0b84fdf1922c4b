package dev.coppice.web;

import dev.coppice.network.model.Amounts;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.Stages;
import dev.coppice.web.cache.VersionView;
import dev.coppice.web.cache.VersionViews;
import dev.coppice.web.http.Deadline;
import dev.coppice.web.http.QueryParameters;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** The phases or stages that one request asks for. */
final class PhaseTable {
  /** Each is made as it is written. */
  record Phases(Iterator<?> phases) {}

  private final boolean fill;
  private final @Nullable Long stageBudget;
  private final VersionViews views;
  private final Deadline deadline;

  /** Checks the parameters {@code stageBudget} and {@code fill}. */
  PhaseTable(QueryParameters query, VersionViews views, Deadline deadline) {
    this.views = views;
    this.deadline = deadline;
    fill = query.flag("fill");
    String budget = query.optional("stageBudget");
    stageBudget = budget == null ? null : Amounts.parse(budget);
    if (stageBudget != null && stageBudget <= 0) {
      throw QueryParameters.bad(
          "stageBudget is what one stage may cost. Give an amount above zero.");
    }
    if (fill && stageBudget == null) {
      throw QueryParameters.bad("fill is for stageBudget. Give that too, or leave it out.");
    }
  }

  Phases json(VersionView view) {
    Rollout rollout = view.solved().rollout();
    Stages stages = stages(rollout);
    return new Phases(stages == null ? rollout.all().iterator() : stages.all().iterator());
  }

  /** Null without a stage budget. */
  @Nullable Stages stages(Rollout rollout) {
    Long budget = stageBudget;
    return budget == null
        ? null
        : views.compute(
            deadline, () -> fill ? Stages.filled(rollout, budget) : Stages.within(rollout, budget));
  }
}
