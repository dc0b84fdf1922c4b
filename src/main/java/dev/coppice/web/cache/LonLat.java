package dev.coppice.web.cache;

import dev.coppice.network.model.Node;
import dev.coppice.planning.SolvedTree;
import java.util.DoubleSummaryStatistics;

/**
 * Tells longitudes and latitudes from other positions. Events name no coordinate system, so this
 * goes by the numbers, and says no when in doubt.
 */
final class LonLat {
  private static final double MAX_SIDE = 20;

  /** About 25 km. Local grids have links of whole units. */
  private static final double MAX_MEDIAN_LINK = 0.25;

  /** A local grid lies around its origin, and the sea around 0°, 0° is empty this far. */
  private static final double OPEN_SEA = 4;

  private LonLat() {}

  static boolean isPlausible(SolvedTree tree) {
    DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
    DoubleSummaryStatistics ys = new DoubleSummaryStatistics();
    int links = 0;
    int longLinks = 0;
    for (int row = 0; row < tree.nodes().size(); row++) {
      Node node = tree.nodes().get(row);
      if (node.x() == null || node.y() == null) {
        continue;
      }
      xs.accept(node.x());
      ys.accept(node.y());
      Node parent = row == 0 ? null : tree.nodes().get(tree.parentOf(row));
      if (parent != null && parent.x() != null && parent.y() != null) {
        double length = Math.hypot(node.x() - parent.x(), node.y() - parent.y());
        links += length > 0 ? 1 : 0;
        longLinks += length > MAX_MEDIAN_LINK ? 1 : 0;
      }
    }
    double side = Math.max(xs.getMax() - xs.getMin(), ys.getMax() - ys.getMin());
    return xs.getCount() > 0
        && Math.max(-xs.getMin(), xs.getMax()) <= 180
        && Math.max(-ys.getMin(), ys.getMax()) <= 90
        && side < MAX_SIDE
        && 2 * longLinks <= links
        && Math.max(fromZero(xs), fromZero(ys)) > OPEN_SEA;
  }

  private static double fromZero(DoubleSummaryStatistics values) {
    return Math.max(0, Math.max(values.getMin(), -values.getMax()));
  }
}
