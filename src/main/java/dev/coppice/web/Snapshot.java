package dev.coppice.web;

import dev.coppice.network.Head;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Node;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Text;
import dev.coppice.planning.Explainer;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.Solution;
import dev.coppice.planning.Study;
import dev.coppice.planning.Unanswerable;
import dev.coppice.planning.WhatIf;
import dev.coppice.solver.Algorithm;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One committed version of a network. Threads may share it, except that {@link #scene} is called in
 * a turn of {@link Snapshots}.
 */
final class Snapshot {
  /**
   * The nodes as objects, a study and a question's scratch arrays, against the network's own heap.
   */
  private static final int HEAP_FACTOR = 2;

  /** The answers that only a network with nodes has. */
  record Solved(Study study, Rollout rollout, Explainer explainer) {}

  private final Recommendation recommendation;
  private final Head head;
  private final List<Node> nodes;
  private final long networkBytes;
  private final @Nullable Solved solved;
  private @Nullable Scene scene;

  Snapshot(Recommendation recommendation, Network network) {
    this.recommendation = recommendation;
    head = network.head();
    nodes = network.nodes();
    networkBytes = network.heapBytes();
    if (nodes.isEmpty()) {
      solved = null;
    } else {
      Study study = new Study(nodes, head.objective(), Algorithm.AUTO);
      Rollout rollout = new Rollout(study);
      solved = new Solved(study, rollout, new Explainer(study, rollout));
    }
  }

  static long heapBytes(long networkBytes) {
    return HEAP_FACTOR * networkBytes;
  }

  long heapBytes() {
    // A version that removed most of a network holds more ids in its delta than in its nodes.
    return heapBytes(networkBytes) + 64L * recommendation.removed().size();
  }

  long networkBytes() {
    return networkBytes;
  }

  Summary summary() {
    return Summary.of(recommendation);
  }

  Solution solution() {
    return solved == null
        ? new Solution(head.objective(), "0", "0", null, 0, 0, List.of())
        : solved.study().solution();
  }

  Solved solved() {
    if (solved == null) {
      throw new Unanswerable(
          "The network "
              + Text.quote(head.networkId())
              + " is empty at version "
              + head.version()
              + ". Import a tree, or ask for an earlier version.");
    }
    return solved;
  }

  WhatIf whatIf(NetworkEvent event) {
    return WhatIf.of(head, nodes, event);
  }

  Scene scene() {
    if (scene == null) {
      scene = solved == null ? Scene.empty(recommendation) : Scene.of(recommendation, solved);
    }
    return scene;
  }
}
