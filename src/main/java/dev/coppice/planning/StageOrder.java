package dev.coppice.planning;

import dev.coppice.network.model.NodeList;
import dev.coppice.solver.BuildOrder;
import dev.coppice.solver.Frontier;
import dev.coppice.solver.Rate;
import java.util.Arrays;

/** The nodes that have a phase, in an order in which they can be built, with running totals. */
final class StageOrder {
  final NodeList nodes;
  final int[] node;
  final int size;

  /** The place by which each step of the frontier is built, with all steps before it. */
  final int[] stepEnd;

  final int earningEnd;
  private final long[] profitBefore;
  private final long[] costBefore;

  StageOrder(Rollout rollout, int[] node) {
    this.node = node;
    nodes = rollout.solved().nodes();
    size = node.length;
    Frontier frontier = rollout.frontier();
    stepEnd = new int[frontier.steps()];
    profitBefore = new long[size + 1];
    costBefore = new long[size + 1];
    for (int at = 0; at < size; at++) {
      stepEnd[frontier.stepOf(node[at])] = at + 1;
      profitBefore[at + 1] = profitBefore[at] + nodes.profit(node[at]);
      costBefore[at + 1] = costBefore[at] + nodes.cost(node[at]);
    }
    for (int step = 1; step < stepEnd.length; step++) {
      stepEnd[step] = Math.max(stepEnd[step], stepEnd[step - 1]);
    }
    earningEnd = stepEnd[Math.max(rollout.lastEarningStep(), frontier.bestRatioStep())];
  }

  /** The nodes in {@link BuildOrder}, which passes through every plan of the frontier. */
  static int[] alongFrontier(Rollout rollout) {
    return Arrays.stream(
            BuildOrder.of(rollout.solved().tree(), rollout.solved().nodes()::compareIds))
        .filter(v -> rollout.frontier().stepOf(v) != Frontier.NEVER)
        .toArray();
  }

  long cost(int from, int to) {
    return costBefore[to] - costBefore[from];
  }

  Rate totals(int from, int to) {
    return new Rate(profitBefore[to] - profitBefore[from], cost(from, to));
  }
}
