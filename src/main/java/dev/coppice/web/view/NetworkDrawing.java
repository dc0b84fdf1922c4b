package dev.coppice.web.view;

import dev.coppice.network.Pin;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Text;
import dev.coppice.planning.SolvedTree;
import dev.coppice.solver.Frontier;
import dev.coppice.solver.Rate;
import dev.coppice.web.cache.NetworkSummary;
import dev.coppice.web.cache.VersionView;
import dev.coppice.web.http.JsonReplies;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** All that the page draws of one version. It is encoded once, for every viewer. */
public final class NetworkDrawing {
  private static final int LABEL_CHARS = 60;
  private static final int FRONTIER_POINTS = 300;

  // The page's scene.js has the same bits.
  private static final int IN_PLAN = 1;
  private static final int CHANGED = 2;
  private static final int PINNED = 4;

  /** Parallel columns, parents first. A parent is an index into them. */
  record Dots(
      List<String> id,
      List<@Nullable String> label,
      List<Integer> parent,
      List<Integer> flags,
      List<Integer> weight,
      List<@Nullable Double> x,
      List<@Nullable Double> y) {
    static Dots none() {
      return new Dots(
          new ArrayList<>(),
          new ArrayList<>(),
          new ArrayList<>(),
          new ArrayList<>(),
          new ArrayList<>(),
          new ArrayList<>(),
          new ArrayList<>());
    }
  }

  record Corner(String cost, String profit) {}

  record Content(NetworkSummary summary, int entered, int left, Dots dots, List<Corner> frontier) {}

  private final @Nullable TreeDownsampler sketch;
  private final byte[] json;

  private NetworkDrawing(
      Recommendation r, @Nullable TreeDownsampler sketch, Dots dots, List<Corner> frontier) {
    this.sketch = sketch;
    json =
        JsonReplies.bytes(
            new Content(
                NetworkSummary.of(r), r.added().size(), r.removed().size(), dots, frontier));
  }

  public static NetworkDrawing empty(Recommendation r) {
    return new NetworkDrawing(r, null, Dots.none(), List.of());
  }

  public static NetworkDrawing of(Recommendation r, VersionView.Solved solved) {
    TreeDownsampler sketch = new TreeDownsampler(solved.study(), r.planSize());
    return new NetworkDrawing(
        r, sketch, dots(r, solved.study(), sketch), corners(solved.rollout().frontier()));
  }

  byte[] json() {
    return json;
  }

  int drawnAs(int node) {
    return Objects.requireNonNull(sketch).drawnAs(node);
  }

  private static Dots dots(Recommendation r, SolvedTree study, TreeDownsampler sketch) {
    Dots dots = Dots.none();
    int[] drawn = sketch.drawn();
    for (int v : drawn) {
      Node node = study.nodes().get(v);
      String label = node.label();
      List<String> delta = study.inPlan(v) ? r.added() : r.removed();
      dots.id().add(node.id());
      dots.label().add(label == null ? null : shorten(label));
      dots.parent().add(v == 0 ? -1 : Arrays.binarySearch(drawn, sketch.above(v)));
      dots.flags()
          .add(
              (study.inPlan(v) ? IN_PLAN : 0)
                  | (Collections.binarySearch(delta, node.id(), Text.ORDER) >= 0 ? CHANGED : 0)
                  | (node.pin() == Pin.NONE ? 0 : PINNED));
      dots.weight().add(sketch.weight(v));
      dots.x().add(node.x());
      dots.y().add(node.y());
    }
    return dots;
  }

  private static String shorten(String label) {
    return label.codePointCount(0, label.length()) <= LABEL_CHARS
        ? label
        : label.substring(0, label.offsetByCodePoints(0, LABEL_CHARS)) + "…";
  }

  /** The frontier's corners, thinned by cost so that the curve keeps its shape. */
  private static List<Corner> corners(Frontier frontier) {
    int last = frontier.steps() - 1;
    long gap = last < FRONTIER_POINTS ? 0 : frontier.totals(last).cost() / FRONTIER_POINTS;
    List<Corner> corners = new ArrayList<>();
    long previous = 0;
    for (int step = 0; step <= last; step++) {
      Rate totals = frontier.totals(step);
      if (step == 0 || step == last || frontier.totals(step + 1).cost() - previous > gap) {
        corners.add(new Corner(Amounts.format(totals.cost()), Amounts.format(totals.profit())));
        previous = totals.cost();
      }
    }
    return corners;
  }
}
