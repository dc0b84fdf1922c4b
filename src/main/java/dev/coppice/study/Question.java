package dev.coppice.study;

import dev.coppice.network.Internal;
import dev.coppice.network.Objective;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Refusal;
import dev.coppice.routing.Router;
import dev.coppice.solver.Algorithm;
import java.util.List;
import java.util.Objects;

/**
 * What a {@link Study} is routed for, and how. It is immutable: each {@code with} method returns a
 * changed copy.
 */
public final class Question {
  /** The effort unless {@link #withEffort} sets another. */
  public static final int DEFAULT_EFFORT = Router.DEFAULT_EFFORT;

  /** The most that {@link #withEffort} takes. */
  public static final int MAX_EFFORT = Router.MAX_EFFORT;

  /** Hears how routing goes, often, on the thread that routes. To stop the routing, throw. */
  @FunctionalInterface
  public interface Progress {
    /**
     * Reports a step.
     *
     * @param stage a few words for people, which may change in later releases
     * @param gap the {@link RoutingBound#gap} so far, or NaN until there is a bound
     */
    void report(String stage, double gap);
  }

  private final Objective objective;
  final boolean usesShortestPaths;
  final int effort;
  final List<Node> previous;
  final Progress progress;
  final Algorithm algorithm;

  private Question(
      Objective objective,
      boolean usesShortestPaths,
      int effort,
      List<Node> previous,
      Progress progress,
      Algorithm algorithm) {
    this.objective = objective;
    this.usesShortestPaths = usesShortestPaths;
    this.effort = effort;
    this.previous = previous;
    this.progress = progress;
    this.algorithm = algorithm;
  }

  /** Which plan has the best ratio of profit to cost? */
  public static Question bestRatio() {
    return new Question(
        Objective.MAX_RATIO, false, DEFAULT_EFFORT, List.of(), (stage, gap) -> {}, Algorithm.AUTO);
  }

  /**
   * Which plan has the most profit less {@code rate} times its cost?
   *
   * @throws IllegalArgumentException if the rate is no amount
   */
  public static Question hurdle(String rate) {
    return bestRatio().withObjective(Objective.hurdle(rate));
  }

  /** What the plan maximises. */
  public Objective objective() {
    return objective;
  }

  /**
   * The same question with another objective, such as a live network's.
   *
   * @throws IllegalArgumentException if its rate is missing, superfluous or no amount
   */
  public Question withObjective(Objective other) {
    try {
      return new Question(
          Objective.of(other.hurdleRate()),
          usesShortestPaths,
          effort,
          previous,
          progress,
          algorithm);
    } catch (Refusal e) {
      throw Arguments.refused("--hurdle", e.getMessage());
    }
  }

  /**
   * Sets how much work routing may do. The time grows in proportion, unless the plan is proved
   * optimal first. Work is counted, not timed, so the routes do not depend on the machine.
   *
   * @throws IllegalArgumentException unless it is from 1 to {@link #MAX_EFFORT}
   */
  public Question withEffort(int level) {
    if (level < 1 || level > MAX_EFFORT) {
      throw Arguments.refused(
          "--route-effort", "give a whole number from 1 to " + MAX_EFFORT + ".");
    }
    return new Question(objective, usesShortestPaths, level, previous, progress, algorithm);
  }

  /**
   * Takes each node's cheapest path from the root, whatever the profits, as {@code --break-loops}
   * does. It needs no search and gives no bound. For links without loops it is the tree as drawn.
   */
  public Question withShortestPaths() {
    return new Question(objective, true, effort, previous, progress, algorithm);
  }

  /**
   * Keeps the routes of an earlier tree wherever they are as good, so that a small edit to the
   * sources makes a small change. Nodes are matched by id, so the tree may be of another study.
   */
  public Question withRoutesOf(RoutedTree earlier) {
    return withRoutesOf(earlier.nodeList());
  }

  /** The same for the nodes of a live network. */
  @Internal
  public Question withRoutesOf(List<Node> earlier) {
    return new Question(objective, usesShortestPaths, effort, earlier, progress, algorithm);
  }

  /** Reports the progress of routing to a listener. */
  public Question withProgress(Progress listener) {
    return new Question(
        objective,
        usesShortestPaths,
        effort,
        previous,
        Objects.requireNonNull(listener, "listener"),
        algorithm);
  }

  /** Solves the tree in another way, which gives the same plan. */
  @Internal
  public Question withAlgorithm(Algorithm other) {
    return new Question(objective, usesShortestPaths, effort, previous, progress, other);
  }
}
