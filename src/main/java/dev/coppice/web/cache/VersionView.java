package dev.coppice.web.cache;

import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Admission;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Rules;
import dev.coppice.network.model.Text;
import dev.coppice.planning.Explainer;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.Solution;
import dev.coppice.planning.SolvedTree;
import dev.coppice.planning.Unanswerable;
import dev.coppice.planning.WhatIf;
import dev.coppice.results.report.ReportSource;
import dev.coppice.solver.Algorithm;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One committed version of a network. Threads may share it, except that {@link #scene} is called in
 * a turn of {@link VersionViews}.
 */
public final class VersionView {
  /** Measured: the nodes, their plan, frontier and drawing, against the network's own heap. */
  private static final double HEAP_FACTOR = 0.85;

  /** The answers that only a network with nodes has. */
  public record Solved(SolvedTree study, Rollout rollout, Explainer explainer) {}

  private final Recommendation recommendation;
  private final NetworkHead head;
  private final List<Node> nodes;
  private final Map<String, Long> sequences;
  private final long networkBytes;
  private final @Nullable Solved solved;
  private @Nullable NetworkDrawing scene;
  private volatile @Nullable Boolean hasLonLat;

  VersionView(Recommendation recommendation, Network network) {
    this.recommendation = recommendation;
    head = network.head();
    nodes = network.nodes();
    sequences = Map.copyOf(network.sequences());
    networkBytes = network.heapBytes();
    if (nodes.isEmpty()) {
      solved = null;
    } else {
      SolvedTree study = new SolvedTree(nodes, head.objective(), Algorithm.AUTO);
      Rollout rollout = new Rollout(study);
      solved = new Solved(study, rollout, new Explainer(study, rollout));
    }
  }

  static long heapBytes(long networkBytes) {
    return (long) (HEAP_FACTOR * networkBytes);
  }

  long heapBytes() {
    // A version that removed most of a network holds more ids in its delta than in its nodes.
    return heapBytes(networkBytes) + 64L * recommendation.removed().size();
  }

  long networkBytes() {
    return networkBytes;
  }

  public NetworkSummary summary() {
    return NetworkSummary.of(recommendation);
  }

  public Solution solution() {
    return solved == null
        ? new Solution(head.objective(), "0", "0", null, 0, 0, List.of())
        : solved.study().solution();
  }

  public Solved solved() {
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

  public boolean isEmpty() {
    return solved == null;
  }

  /** See {@link LonLat}. */
  public boolean hasLonLat() {
    Boolean known = hasLonLat;
    if (known == null) {
      known = solved != null && LonLat.isPlausible(solved.study());
      hasLonLat = known;
    }
    return known;
  }

  WhatIf whatIf(NetworkEvent event, Rules rules) {
    return WhatIf.of(head, nodes, event, new Admission(rules, sequences));
  }

  /** What a report of this version says of its source. */
  public ReportSource reportSource() {
    return ReportSource.of(head);
  }

  public NetworkDrawing scene() {
    if (scene == null) {
      scene =
          solved == null
              ? NetworkDrawing.empty(recommendation)
              : NetworkDrawing.of(recommendation, solved.rollout());
    }
    return scene;
  }
}
