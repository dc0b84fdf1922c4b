package dev.coppice.snapshot;

import dev.coppice.wire.avro.AvroInput;
import dev.coppice.wire.avro.AvroOutput;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A network's ratio over time, in a bounded number of points. Thinning keeps the first and the last
 * version, and the lowest and highest of each run of versions, so that no spike is lost.
 */
public final class RatioHistory {
  public static final int LEAST_POINTS = 8;

  public record Point(long version, long timestamp, @Nullable Double ratio) {
    private double height() {
      return ratio == null ? Double.NEGATIVE_INFINITY : ratio;
    }
  }

  private List<Point> points = new ArrayList<>(1);
  private long run = 2;

  public void add(Point point, int most) {
    points.add(point);
    fit(most);
  }

  /** Takes at least {@link #LEAST_POINTS}. */
  public void fit(int most) {
    if (points.size() > most) {
      thin();
      // Leaving a quarter free spreads the cost of thinning over many additions.
      while (points.size() > most / 4 * 3) {
        run *= 2;
        thin();
      }
    }
  }

  public List<Point> points() {
    return List.copyOf(points);
  }

  /** Puts the points of the versions before in front of these. */
  void goOnFrom(RatioHistory earlier, int most) {
    long first = points.isEmpty() ? Long.MAX_VALUE : points.get(0).version();
    points.addAll(0, earlier.points.stream().filter(point -> point.version() < first).toList());
    fit(most);
  }

  void write(AvroOutput out, long afterVersion) {
    out.number(run);
    out.list(
        points.stream().filter(point -> point.version() > afterVersion).toList(),
        point -> {
          out.number(point.version());
          out.number(point.timestamp());
          out.optionalDouble(point.ratio());
        });
  }

  static RatioHistory read(AvroInput in) {
    RatioHistory history = new RatioHistory();
    history.run = Math.max(2, in.readLong());
    history.points =
        in.longList(item -> new Point(item.readLong(), item.readLong(), item.optionalDouble()));
    return history;
  }

  private void thin() {
    List<Point> kept = new ArrayList<>();
    int last = points.size() - 1;
    for (int from = 0, to = 0; from <= last; from = to) {
      int low = from;
      int high = from;
      for (;
          to <= last && points.get(to).version() / run == points.get(from).version() / run;
          to++) {
        low = points.get(to).height() < points.get(low).height() ? to : low;
        high = points.get(to).height() > points.get(high).height() ? to : high;
      }
      for (int i = from; i < to; i++) {
        if (i == low || i == high || i == 0 || i == last) {
          kept.add(points.get(i));
        }
      }
    }
    points = kept;
  }
}
