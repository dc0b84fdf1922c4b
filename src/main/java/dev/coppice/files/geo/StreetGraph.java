package dev.coppice.files.geo;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.LineIntersector;
import org.locationtech.jts.algorithm.RobustLineIntersector;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/**
 * Gives lines their junctions: shared vertices, ends near another line, and crossings if asked. It
 * takes O(n log n) for n segments that each come near a few others.
 *
 * <p>Gaps are closed narrowest first, and not where the streets already lead across within three
 * snapping distances. So a short street keeps its length, and a cluster of ends makes no tiny loop.
 * A wide gap gets a line of its own, so that a generous snapping distance opens no free short cuts.
 *
 * <p>Lines that both have heights join only where those agree.
 */
public final class StreetGraph {
  /** In metres. What is this close touches, whatever the snapping distance. */
  private static final double TOUCH = 0.001;

  /**
   * In metres. A gap up to this is a slip in the drawing, and an end that much further away is
   * still the one meant.
   */
  private static final double SLIP = 0.5;

  /**
   * In metres. Heights that differ by more, and by more than a steep slope across a gap, do not
   * join.
   */
  private static final double STEP = 2;

  private static final double STEEPEST_SLOPE = 0.25;

  /** In metres. A height of exactly 0 beside one that differs by more is a missing one. */
  private static final double HIGHEST_BRIDGE = 50;

  /** The most pairs of segments and steps of searches, which take some seconds. */
  private static final long MAX_WORK = 30_000_000;

  private static final int MAX_GAPS = 2_000_000;

  /** Two lines that cross without a junction. */
  public record Crossing(Spot a, Spot b) {}

  private record Gap(Spot end, Spot other, long millimetres) {}

  private final List<StreetLine> lines;
  private final LocalPlane plane;
  private final SegmentIndex index;
  private final double snap;
  private final List<Crossing> crossings = new ArrayList<>();
  private final Set<Crossing> overpasses = new LinkedHashSet<>();
  private long workLeft;
  private int gapsClosed;
  private long widestGap;

  /**
   * The lines are in the order of their indexes, which count from 0.
   *
   * @throws TooDenseException if that would take too long
   */
  public StreetGraph(List<StreetLine> lines, LocalPlane plane, double snap, boolean joinCrossings) {
    this.lines = new ArrayList<>(lines);
    this.plane = plane;
    this.index = new SegmentIndex(lines);
    this.snap = Math.max(snap, TOUCH);
    this.workLeft = MAX_WORK + 100L * index.segments().size();
    lines.forEach(StreetGraph::addEnds);
    List<Crossing> candidates = joinSharedVertices();
    closeGaps();
    Crossing last = null;
    for (Crossing each : candidates) {
      if (!isRepeat(each, last)
          && !surroundings(each.a).holds(each.b)
          && areLevel(each.a, each.b)) {
        last = each;
        crossings.add(each);
        if (joinCrossings) {
          join(each.a, each.b);
        }
      }
    }
    overpasses.removeIf(each -> surroundings(each.a).holds(each.b));
  }

  /** Those given, and then those that were added across gaps. */
  public List<StreetLine> lines() {
    return lines;
  }

  public SegmentIndex index() {
    return index;
  }

  /** Those that had no junction, whether or not they have been given one. */
  public List<Crossing> crossings() {
    return crossings;
  }

  /** Where lines would have joined, but for their heights. */
  public List<Crossing> overpasses() {
    return List.copyOf(overpasses);
  }

  public int gapsClosed() {
    return gapsClosed;
  }

  /** In metres, of those that were closed. */
  public double widestGap() {
    return (double) widestGap / 1000;
  }

  /**
   * For each line, the lowest index among the lines that it is connected with, or -1 if it is not
   * passable.
   */
  public int[] components(Predicate<StreetLine> isPassable) {
    int[] components = new int[lines.size()];
    Arrays.fill(components, -1);
    Deque<StreetLine> open = new ArrayDeque<>();
    Set<Junction> seen = new HashSet<>();
    for (StreetLine start : lines) {
      open.push(start);
      while (!open.isEmpty()) {
        StreetLine line = open.pop();
        if (components[line.index] < 0 && isPassable.test(line)) {
          components[line.index] = start.index;
          line.junctions.values().stream()
              .filter(seen::add)
              .forEach(junction -> junction.spots.forEach(spot -> open.push(spot.line())));
        }
      }
    }
    return components;
  }

  /** Returns the other points where segments meet. */
  private List<Crossing> joinSharedVertices() {
    List<Crossing> found = new ArrayList<>();
    LineIntersector intersector = new RobustLineIntersector();
    for (Segment a : index.segments()) {
      for (Segment b : near(a.envelope(), TOUCH)) {
        if (a.isBefore(b) && !joinVertices(a, b)) {
          intersector.computeIntersection(a.start(), a.end(), b.start(), b.end());
          if (intersector.getIntersectionNum() == 1) {
            Coordinate point = intersector.getIntersection(0);
            found.add(new Crossing(a.nearest(point), b.nearest(point)));
          }
        }
      }
    }
    found.sort(
        Comparator.<Crossing>comparingInt(each -> each.b.line().index)
            .thenComparing(Crossing::a, Spot.ORDER));
    return found;
  }

  /** Whether the segments share a vertex. */
  private boolean joinVertices(Segment a, Segment b) {
    boolean shared = false;
    for (int i = a.index(); i <= a.index() + 1; i++) {
      for (int j = b.index(); j <= b.index() + 1; j++) {
        if (a.line().points[i].distance(b.line().points[j]) <= TOUCH) {
          shared = true;
          Spot first = new Spot(a.line(), a.line().places[i]);
          Spot second = new Spot(b.line(), b.line().places[j]);
          if (first.distanceAlong(second) > Junction.SAME_PLACE && areLevel(first, second)) {
            join(first, second);
          }
        }
      }
    }
    return shared;
  }

  private void closeGaps() {
    List<Gap> gaps = new ArrayList<>();
    for (StreetLine line : lines) {
      findGaps(new Spot(line, 0), gaps);
      findGaps(new Spot(line, line.length()), gaps);
      if (gaps.size() > MAX_GAPS + 10 * lines.size()) {
        throw new TooDenseException();
      }
    }
    gaps.sort(
        Comparator.comparingLong(Gap::millimetres)
            .thenComparing(Gap::end, Spot.ORDER)
            .thenComparing(Gap::other, Spot.ORDER));
    Map<Spot, Set<Gap>> open =
        gaps.stream().collect(Collectors.groupingBy(Gap::end, Collectors.toSet()));
    for (Gap gap : gaps) {
      Set<Gap> ofItsEnd = Objects.requireNonNull(open.get(gap.end));
      if (ofItsEnd.contains(gap)) {
        // Ways only get shorter, so one search settles all the gaps of an end that it leads across.
        Surroundings around = surroundings(gap.end);
        spend(ofItsEnd.size());
        ofItsEnd.removeIf(each -> around.holds(each.other));
      }
      if (ofItsEnd.remove(gap) && areLevel(gap.end, gap.other)) {
        close(gap);
        gapsClosed += gap.millimetres > Junction.SAME_PLACE ? 1 : 0;
        widestGap = Math.max(widestGap, gap.millimetres);
      }
    }
  }

  private void close(Gap gap) {
    if (gap.millimetres <= 1000 * SLIP) {
      join(gap.end, gap.other);
      return;
    }
    StreetLine across =
        new StreetLine(
            lines.size(),
            new Coordinate[] {gap.end.point(), gap.other.point()},
            plane,
            gap.end.line());
    lines.add(across);
    addEnds(across);
    join(gap.end, new Spot(across, 0));
    join(gap.other, new Spot(across, across.length()));
  }

  private static void addEnds(StreetLine line) {
    Junction.add(new Spot(line, 0));
    Junction.add(new Spot(line, line.length()));
  }

  /** Adds the nearest spot of each line within reach, its own included where that has bent back. */
  private void findGaps(Spot end, List<Gap> gaps) {
    Coordinate point = end.point();
    Map<StreetLine, Gap> nearest = new HashMap<>();
    for (Segment segment : near(new Envelope(point), snap + TOUCH)) {
      Gap gap = new Gap(end, segment.nearest(point), Math.round(segment.distance(point) * 1000));
      if (gap.millimetres <= Math.round(snap * 1000) && end.distanceAlong(gap.other) > reach()) {
        nearest.merge(
            segment.line(),
            gap,
            BinaryOperator.minBy(
                Comparator.comparingLong(Gap::millimetres).thenComparing(Gap::other, Spot.ORDER)));
      }
    }
    for (Gap gap : nearest.values()) {
      StreetLine line = gap.other.line();
      Spot otherEnd = new Spot(line, 2 * gap.other.place() < line.length() ? 0 : line.length());
      double toEnd = otherEnd.point().distance(point);
      boolean preferEnd =
          toEnd <= Math.min(snap, (double) gap.millimetres / 1000 + SLIP) && !otherEnd.equals(end);
      gaps.add(preferEnd ? new Gap(end, otherEnd, Math.round(toEnd * 1000)) : gap);
    }
  }

  private Surroundings surroundings(Spot spot) {
    Surroundings around = new Surroundings(spot, reach());
    spend(2 * around.size());
    return around;
  }

  private List<Segment> near(Envelope box, double distance) {
    List<Segment> found = index.near(box, distance);
    spend(found.size());
    return found;
  }

  private void spend(int work) {
    workLeft -= work;
    if (workLeft < 0) {
      throw new TooDenseException();
    }
  }

  /** Keeps the pairs that are not, for a note. */
  private boolean areLevel(Spot a, Spot b) {
    double first = a.line().heightAt(a.place());
    double second = b.line().heightAt(b.place());
    double rise = Math.abs(first - second);
    boolean oneIsMissing = Double.isNaN(rise) || (first * second == 0 && rise > HIGHEST_BRIDGE);
    if (oneIsMissing || rise <= STEP + STEEPEST_SLOPE * a.point().distance(b.point())) {
      return true;
    }
    overpasses.add(Spot.ORDER.compare(a, b) < 0 ? new Crossing(a, b) : new Crossing(b, a));
    return false;
  }

  private long reach() {
    return Math.max(10, Math.round(3000 * snap));
  }

  /** A crossing at a vertex is found by the segments on both sides of it. */
  private static boolean isRepeat(Crossing each, @Nullable Crossing last) {
    return last != null
        && each.a.distanceAlong(last.a) <= Junction.SAME_PLACE
        && each.b.distanceAlong(last.b) <= Junction.SAME_PLACE;
  }

  private static void join(Spot a, Spot b) {
    Junction.merge(Junction.at(a), Junction.at(b));
  }
}
