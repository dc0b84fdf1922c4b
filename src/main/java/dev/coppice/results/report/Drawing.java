package dev.coppice.results.report;

import dev.coppice.network.Pin;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.SolvedTree;
import dev.coppice.solver.Frontier;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The nodes and the frontier of a solved tree, in the form that the page's scene.js reads. */
public final class Drawing {
  /** The street from a node's parent, as pairs of coordinates, or null for a straight line. */
  public interface Streets extends Function<String, double @Nullable []> {
    Streets NONE = id -> null;
  }

  /**
   * Parallel columns, parents first.
   *
   * @param parent an index into these columns
   * @param entry the first of the {@link Corners} that holds the node, or -1
   */
  public record Dots(
      List<String> id,
      List<@Nullable String> label,
      List<Integer> parent,
      List<Integer> flags,
      List<Integer> weight,
      List<Integer> entry,
      List<@Nullable Double> x,
      List<@Nullable Double> y,
      List<double @Nullable []> street) {}

  /**
   * Plans of the frontier, as parallel columns by rising cost.
   *
   * @param rate the highest hurdle that gives the plan, or null if there is no limit
   * @param plan the index of the plan that is drawn, or of the last before it if it lies between
   *     two
   * @param whole whether no plan of the frontier is left out
   */
  public record Corners(
      List<String> cost,
      List<String> profit,
      List<Integer> size,
      List<@Nullable String> rate,
      int plan,
      boolean whole) {}

  private static final int LABEL_CHARS = 60;
  private static final int THINNED_CORNERS = 1000;

  // scene.js has the same bits.
  private static final int IN_PLAN = 1;
  private static final int CHANGED = 2;
  private static final int PINNED = 4;
  private static final int CUSTOMER = 8;

  private final Rollout rollout;
  private final SolvedTree solved;
  private final Frontier frontier;
  private final IntPredicate inPlan;
  private final int planStep;
  private final TreeDownsampler sample;
  private final int[] drawn;

  /** The steps of the frontier that are corners. */
  private final int[] steps;

  /**
   * Draws the plan that ends at a step of the frontier.
   *
   * @param wholeNodes the size above which the drawing is thinned
   */
  public Drawing(Rollout rollout, int planStep, int wholeNodes) {
    this(rollout, rollout.planOf(planStep), planStep, wholeNodes);
  }

  /** Draws any plan. Its step is the last one of the frontier that costs no more. */
  Drawing(Rollout rollout, IntPredicate inPlan, int planStep, int wholeNodes) {
    this.inPlan = inPlan;
    this.rollout = rollout;
    this.planStep = planStep;
    solved = rollout.solved();
    frontier = rollout.frontier();
    sample = new TreeDownsampler(solved, inPlan, wholeNodes);
    drawn = sample.drawn();
    steps = solved.nodes().size() <= wholeNodes ? allSteps() : thinnedSteps();
  }

  /** The drawn node that stands for this one. */
  public int drawnAs(int node) {
    return sample.drawnAs(node);
  }

  /** The dots of a live network, whose customers are the nodes with a profit. */
  public Dots dots(IntPredicate changed) {
    return dots(changed, v -> solved.nodes().profit(v) > 0, Streets.NONE);
  }

  Dots dots(IntPredicate changed, IntPredicate isCustomer, Streets streets) {
    List<Node> nodes = solved.nodes();
    return new Dots(
        column(v -> nodes.get(v).id()),
        this.<@Nullable String>column(v -> shorten(nodes.get(v).label())),
        column(v -> v == 0 ? -1 : dotOf(sample.above(v))),
        column(
            v ->
                (inPlan.test(v) ? IN_PLAN : 0)
                    | (changed.test(v) ? CHANGED : 0)
                    | (nodes.get(v).pin() == Pin.NONE ? 0 : PINNED)
                    | (isCustomer.test(v) ? CUSTOMER : 0)),
        column(sample::weight),
        column(v -> frontier.stepOf(v) == Frontier.NEVER ? -1 : cornerOf(frontier.stepOf(v))),
        this.<@Nullable Double>column(v -> nodes.get(v).x()),
        this.<@Nullable Double>column(v -> nodes.get(v).y()),
        this.<double @Nullable []>column(
            v -> sample.above(v) == solved.parentOf(v) ? streets.apply(nodes.get(v).id()) : null));
  }

  public Corners corners() {
    int[] size = new int[steps.length];
    for (int v = 0; v < solved.nodes().size(); v++) {
      if (frontier.stepOf(v) != Frontier.NEVER) {
        size[cornerOf(frontier.stepOf(v))]++;
      }
    }
    Arrays.parallelPrefix(size, Integer::sum);
    return new Corners(
        Arrays.stream(steps).mapToObj(s -> Amounts.format(frontier.totals(s).cost())).toList(),
        Arrays.stream(steps).mapToObj(s -> Amounts.format(frontier.totals(s).profit())).toList(),
        Arrays.stream(size).boxed().toList(),
        Arrays.stream(steps).mapToObj(rollout::hurdleOf).toList(),
        cornerOf(planStep),
        steps.length == frontier.steps());
  }

  /** A value for each drawn node. */
  <T extends @Nullable Object> List<T> column(IntFunction<T> value) {
    return Arrays.stream(drawn).mapToObj(value).toList();
  }

  /** A node's index in the columns, or a negative number if it is not drawn. */
  int dotOf(int node) {
    return Arrays.binarySearch(drawn, node);
  }

  private int cornerOf(int step) {
    int at = Arrays.binarySearch(steps, step);
    return at >= 0 ? at : ~at;
  }

  private int[] allSteps() {
    return IntStream.range(0, frontier.steps()).toArray();
  }

  /** Thinned by cost, so that the curve keeps its shape. */
  private int[] thinnedSteps() {
    int last = frontier.steps() - 1;
    long gap = last < THINNED_CORNERS ? 0 : frontier.totals(last).cost() / THINNED_CORNERS;
    IntStream.Builder kept = IntStream.builder();
    long previous = 0;
    for (int step = 0; step <= last; step++) {
      if (step == 0
          || step == last
          || step == planStep
          || frontier.totals(step + 1).cost() - previous > gap) {
        kept.add(step);
        previous = frontier.totals(step).cost();
      }
    }
    return kept.build().toArray();
  }

  private static @Nullable String shorten(@Nullable String label) {
    return label == null || label.codePointCount(0, label.length()) <= LABEL_CHARS
        ? label
        : label.substring(0, label.offsetByCodePoints(0, LABEL_CHARS)) + "…";
  }
}
