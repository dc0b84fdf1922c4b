package dev.coppice.web.cache;

import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Text;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.SolvedTree;
import dev.coppice.results.report.Drawing;
import dev.coppice.web.http.JsonReplies;
import java.util.Collections;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** All that the page draws of one version. It is encoded once, for every viewer. */
public final class NetworkDrawing {
  /** A larger network is thinned, so that the page keeps up with its changes. */
  public static final int WHOLE_NODES = 20_000;

  /** An empty network has no dots and no frontier. */
  record Content(
      NetworkSummary summary,
      int entered,
      int left,
      Drawing.@Nullable Dots dots,
      Drawing.@Nullable Corners frontier) {}

  private final @Nullable Drawing drawing;
  private final byte[] json;

  private NetworkDrawing(Recommendation r, @Nullable Drawing drawing, IntPredicate changed) {
    this.drawing = drawing;
    json =
        JsonReplies.bytes(
            new Content(
                NetworkSummary.of(r),
                r.added().size(),
                r.removed().size(),
                drawing == null ? null : drawing.dots(changed),
                drawing == null ? null : drawing.corners()));
  }

  static NetworkDrawing empty(Recommendation r) {
    return new NetworkDrawing(r, null, v -> false);
  }

  static NetworkDrawing of(Recommendation r, Rollout rollout) {
    SolvedTree tree = rollout.solved();
    return new NetworkDrawing(
        r,
        new Drawing(rollout, rollout.planStep(), WHOLE_NODES),
        v ->
            Collections.binarySearch(
                    tree.inPlan(v) ? r.added() : r.removed(), tree.nodes().get(v).id(), Text.ORDER)
                >= 0);
  }

  public byte[] json() {
    return json;
  }

  public int drawnAs(int node) {
    return Objects.requireNonNull(drawing).drawnAs(node);
  }
}
