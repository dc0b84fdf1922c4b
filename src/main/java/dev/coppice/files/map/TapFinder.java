package dev.coppice.files.map;

import dev.coppice.files.geo.Approach;
import dev.coppice.files.geo.LocalPlane;
import dev.coppice.files.geo.SegmentIndex;
import dev.coppice.files.geo.Spot;
import dev.coppice.files.geo.StreetLine;
import dev.coppice.files.geo.format.Feature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * Finds where plants and buildings may join the streets. Nothing joins a street that is forbidden.
 */
final class TapFinder {
  /** In metres. Ways that differ by no more are equally long. */
  private static final double TIE = 1e-4;

  /** In metres. Lines that run this close were drawn on each other, as a duct is on its street. */
  private static final double SAME_COURSE = 0.1;

  /** In metres. OpenStreetMap's plant goes this much further to avoid a path that leads nowhere. */
  private static final double TO_MAIN_NETWORK = 100;

  private final Streets streets;
  private final LocalPlane plane;
  private final MapOptions.Taps options;
  private final boolean offersChoices;

  /**
   * The lines that a plant reaches, those that buildings may join, and those of them that no
   * forbidden line cuts off.
   */
  private final SegmentIndex reached;

  private final SegmentIndex allowed;
  private final SegmentIndex open;

  /** The lines that buildings could join, if a plant reached them. */
  private final SegmentIndex unreached;

  /**
   * Finds the plants' taps, which settles the streets that are reached.
   *
   * @param offersChoices whether routing will pick among several taps; if not, each gets one
   * @param isOpenStreetMap whether the streets are, so that many paths lead nowhere
   */
  TapFinder(
      Streets streets,
      List<MapFeature> plants,
      LocalPlane plane,
      MapOptions.Taps options,
      boolean offersChoices,
      boolean isOpenStreetMap) {
    this.streets = streets;
    this.plane = plane;
    this.options = options;
    this.offersChoices = offersChoices;
    Predicate<StreetLine> forPlants =
        isOpenStreetMap ? this::takesTaps : line -> !streets.isForbidden(line);
    SegmentIndex any = orElse(streets.index(forPlants), streets.index(line -> true));
    SegmentIndex main =
        isOpenStreetMap ? orElse(streets.index(forPlants.and(inMainNetwork())), any) : any;
    for (MapFeature plant : plants) {
      Geometry target = target(plant);
      SegmentIndex index =
          main.shortest(target).distance() <= any.shortest(target).distance() + TO_MAIN_NETWORK
              ? main
              : any;
      Approach shortest = index.shortest(target);
      List<Approach> ways =
          offersChoices
              ? index.alternatives(target, shortest, shortest.distance() + SAME_COURSE)
              : List.of(shortest);
      assign(plant, ways.stream().filter(way -> isSameCourse(way, shortest)).toList());
    }
    List<Spot> starts =
        plants.stream()
            .flatMap(plant -> plant.taps.stream())
            .map(tap -> tap.approach.spot())
            .toList();
    streets.reachFrom(starts);

    Predicate<StreetLine> isReached = line -> streets.islandOf(line) == null;
    int[] parts = streets.components(line -> !streets.isForbidden(line));
    Set<Integer> openParts =
        starts.stream().map(spot -> parts[spot.line().index()]).collect(Collectors.toSet());
    reached = streets.index(isReached);
    // If all that may be joined is forbidden, the buildings are simply in no plan.
    allowed =
        orElse(
            streets.index(isReached.and(this::takesTaps)),
            streets.index(isReached.and(line -> streets.owner(line).takesTaps)));
    open =
        orElse(
            streets.index(line -> takesTaps(line) && openParts.contains(parts[line.index()])),
            allowed);
    unreached = streets.index(isReached.negate().and(this::takesTaps));
  }

  /** What is notable about the taps of one building. */
  record Finding(boolean avoidsNearest, boolean hasRunnerUp) {}

  boolean hasStreetForBuildings() {
    return !allowed.isEmpty();
  }

  /** Gives a building its taps. Streets that are equally near count as one place. */
  Finding find(MapFeature building) {
    Geometry target = target(building);
    Approach nearest = allowed.shortest(target);
    SegmentIndex index =
        !open.equals(allowed) && open.shortest(target).distance() <= nearlyAsNear(nearest)
            ? open
            : allowed;
    Approach shortest = index.equals(allowed) ? nearest : index.shortest(target);
    double reach = options.count() > 1 ? 2 * shortest.distance() + 50 : nearlyAsNear(shortest);
    double limit = Math.min(reach, Objects.requireNonNullElse(options.maxConnection(), reach));
    List<Approach> all = index.alternatives(target, shortest, limit);
    List<Approach> chosen = new ArrayList<>();
    int places = 0;
    for (Approach way : offersChoices ? all : List.of(shortest)) {
      boolean isTied =
          chosen.stream()
              .anyMatch(
                  other ->
                      Math.abs(way.distance() - other.distance()) <= TIE
                          || isSameCourse(way, other));
      if (isTied || places++ < options.count()) {
        chosen.add(way);
      }
    }
    assign(building, chosen);
    return new Finding(
        !index.equals(reached)
            && reached.shortest(target).distance() < shortest.distance() - SAME_COURSE,
        chosen.size() < all.size());
  }

  /** The island that is nearer to a building than this many metres, if any. */
  Streets.@Nullable Island nearerIsland(MapFeature building, double metres) {
    Tap tap = unreached.isEmpty() ? null : new Tap(unreached.shortest(target(building)), plane);
    return tap != null && tap.metres().doubleValue() < metres - 0.002
        ? streets.islandOf(tap.approach.spot().line())
        : null;
  }

  /** A quarter further, but at least 5 m and at most 50. */
  private static double nearlyAsNear(Approach way) {
    return way.distance() + Math.max(5, Math.min(50, way.distance() / 4));
  }

  private static boolean isSameCourse(Approach a, Approach b) {
    return a.spot().point().distance(b.spot().point()) <= SAME_COURSE;
  }

  private boolean takesTaps(StreetLine line) {
    return streets.owner(line).takesTaps && !streets.isForbidden(line);
  }

  private Predicate<StreetLine> inMainNetwork() {
    int[] parts = streets.components(line -> true);
    int[] sizes = new int[parts.length];
    Arrays.stream(parts).forEach(part -> sizes[part]++);
    int largest = Arrays.stream(sizes).max().orElse(0);
    return line -> sizes[parts[line.index()]] == largest;
  }

  private Geometry target(MapFeature feature) {
    Geometry shape = feature.feature.geometry();
    return options.toWall() && shape.getDimension() == 2
        ? shape
        : Feature.GEOMETRIES.createPoint(feature.centre);
  }

  private void assign(MapFeature feature, List<Approach> ways) {
    ways.forEach(way -> feature.taps.add(new Tap(way, plane)));
    feature.length = feature.taps.get(0).length;
  }

  private static SegmentIndex orElse(SegmentIndex index, SegmentIndex ifEmpty) {
    return index.isEmpty() ? ifEmpty : index;
  }
}
