package dev.coppice.study;

import dev.coppice.files.table.Numeral;
import dev.coppice.network.Internal;
import dev.coppice.network.Objective;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Refusal;
import dev.coppice.planning.Discounting;
import dev.coppice.planning.RoutingText;
import dev.coppice.routing.Router;
import dev.coppice.solver.Algorithm;
import dev.coppice.solver.Rate;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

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

  /** What is maximised, and the discount rate that plans are valued at. */
  private record Aim(
      Objective objective, @Nullable Discounting discounting, boolean maximisesValue) {}

  private final Aim aim;
  final boolean usesShortestPaths;
  final int effort;
  final List<Node> previous;
  final Progress progress;
  final Algorithm algorithm;

  private Question(
      Aim aim,
      boolean usesShortestPaths,
      int effort,
      List<Node> previous,
      Progress progress,
      Algorithm algorithm) {
    this.aim = aim;
    this.usesShortestPaths = usesShortestPaths;
    this.effort = effort;
    this.previous = previous;
    this.progress = progress;
    this.algorithm = algorithm;
  }

  /** Which plan has the best ratio of profit to cost? */
  public static Question bestRatio() {
    return new Question(
        new Aim(Objective.MAX_RATIO, null, false),
        false,
        DEFAULT_EFFORT,
        List.of(),
        (stage, gap) -> {},
        Algorithm.AUTO);
  }

  /**
   * Which plan has the most profit less {@code rate} times its cost?
   *
   * @throws IllegalArgumentException if the rate is no amount
   */
  public static Question hurdle(String rate) {
    return bestRatio().withObjective(Objective.hurdle(Numeral.withoutPercentSign(rate)));
  }

  /**
   * Which plan has the highest net present value, if profits are yearly and costs are capital?
   *
   * @param discount a rate such as {@code "8%"} or {@code "0.08"}
   * @throws IllegalArgumentException unless the rate is from 0 to below 100%, and the years from 1
   *     to 200
   */
  public static Question netPresentValue(String discount, int years) {
    return bestRatio().withNetPresentValue(discount, years);
  }

  /** The same question for the highest {@link #netPresentValue}, with the same exception. */
  public Question withNetPresentValue(String discount, int years) {
    Discounting discounting = new Discounting(discount, years);
    return with(
        new Aim(Objective.hurdle(RoutingText.rate(discounting.hurdle())), discounting, true));
  }

  /**
   * The same question, whose plans are also valued as investments. The rate chooses nothing, so it
   * suits a budget or a target.
   *
   * @throws IllegalArgumentException as for {@link #netPresentValue}
   * @throws IllegalStateException if the question is already for a net present value
   */
  public Question valuedAt(String discount, int years) {
    if (aim.maximisesValue) {
      throw new IllegalStateException(
          "This question has a discount rate already. Call withNetPresentValue to change it.");
    }
    return with(new Aim(aim.objective, new Discounting(discount, years), false));
  }

  /**
   * What the plan maximises. For a net present value it is the annuity factor as a hurdle of six
   * places, while the plan is chosen with 15 digits or more.
   */
  public Objective objective() {
    return aim.objective;
  }

  /** The rate that plans are chosen with, or null for the best ratio. */
  @Nullable Rate exactHurdle() {
    Discounting maximised = maximised();
    return maximised == null ? aim.objective.hurdleRate() : maximised.hurdle();
  }

  @Nullable Discounting discounting() {
    return aim.discounting;
  }

  /** Null unless the net present value chooses the plan. */
  @Nullable Discounting maximised() {
    return aim.maximisesValue ? aim.discounting : null;
  }

  private Question with(Aim other) {
    return new Question(other, usesShortestPaths, effort, previous, progress, algorithm);
  }

  /**
   * The same question with another objective, such as a live network's.
   *
   * @throws IllegalArgumentException if its rate is missing, superfluous or no amount
   */
  public Question withObjective(Objective other) {
    try {
      return with(new Aim(Objective.of(other.hurdleRate()), aim.discounting, false));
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
    return new Question(aim, usesShortestPaths, level, previous, progress, algorithm);
  }

  /**
   * Takes each node's cheapest path from the root, whatever the profits, as {@code --break-loops}
   * does. It needs no search and gives no bound. For links without loops it is the tree as drawn.
   */
  public Question withShortestPaths() {
    return new Question(aim, true, effort, previous, progress, algorithm);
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
    return new Question(aim, usesShortestPaths, effort, earlier, progress, algorithm);
  }

  /** Reports the progress of routing to a listener. */
  public Question withProgress(Progress listener) {
    return new Question(
        aim,
        usesShortestPaths,
        effort,
        previous,
        Objects.requireNonNull(listener, "listener"),
        algorithm);
  }

  /** Solves the tree in another way, which gives the same plan. */
  @Internal
  public Question withAlgorithm(Algorithm other) {
    return new Question(aim, usesShortestPaths, effort, previous, progress, other);
  }
}
