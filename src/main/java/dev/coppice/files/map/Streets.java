package dev.coppice.files.map;

import dev.coppice.files.geo.Junction;
import dev.coppice.files.geo.LocalPlane;
import dev.coppice.files.geo.SegmentIndex;
import dev.coppice.files.geo.Spot;
import dev.coppice.files.geo.StreetGraph;
import dev.coppice.files.geo.StreetLine;
import dev.coppice.files.geo.TooDenseException;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.network.Pin;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateArrays;
import org.locationtech.jts.geom.Geometry;

/** The streets that are kept, joined into a graph, and what of it the plants reach. */
final class Streets {
  /** In millimetres. A shorter line is a slip of the mouse. */
  private static final long SHORTEST = 10;

  private static final int GAPS_SHOWN = 5;

  /** Lines that no plant reaches, and the narrowest gap between them and the others. */
  static final class Island {
    final List<StreetLine> lines = new ArrayList<>();
    final List<MapFeature> buildings = new ArrayList<>();
    private double gap = Double.POSITIVE_INFINITY;
    private Coordinate place = new Coordinate();
    private @Nullable Coordinate crossing;
    private @Nullable Coordinate overpass;

    private void offer(Spot end, Spot other) {
      double width = end.point().distance(other.point());
      if (width < gap) {
        gap = width;
        place = end.point();
      }
    }
  }

  private final List<StreetLine> lines = new ArrayList<>();
  private final List<MapFeature> owners = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final StreetGraph graph;
  private final LayerPlacer placer;
  private final Map<StreetLine, Island> islandOf = new HashMap<>();
  private final List<Island> islands = new ArrayList<>();
  private final Map<StreetLine, BigDecimal> gapCosts = new HashMap<>();
  private final Map<List<StreetLine>, SegmentIndex> indexes = new HashMap<>();

  Streets(
      List<MapFeature> streets,
      LayerPlacer placer,
      MapOptions.Junctions options,
      Diagnostics report)
      throws UnreadableFile {
    this.placer = placer;
    for (MapFeature street : streets) {
      List<Coordinate[]> parts = parts(street, placer.plane());
      for (int i = 0; i < parts.size(); i++) {
        if (options.ignoreHeights()) {
          Arrays.setAll(parts.get(i), flattened(parts.get(i)));
        }
        lines.add(new StreetLine(lines.size(), parts.get(i), placer.plane()));
        owners.add(street);
        names.add(street.name + (i == 0 ? "" : "." + (i + 1)));
      }
      if (parts.isEmpty()) {
        report.note(
            "Streets without length",
            street.place(),
            () ->
                "skipped the street " + street + ", which has no length, with any profit and pin.");
      }
    }
    try {
      graph = new StreetGraph(lines, placer.plane(), options.snap(), options.joinCrossings());
    } catch (TooDenseException e) {
      throw new UnreadableFile(
          Place.of(streets.get(0).place().source()),
          "too many of its streets lie within --snap of each other to join them in good time. Give a smaller --snap, or remove repeated streets.");
    }
    lines.addAll(graph.lines().subList(lines.size(), graph.lines().size()));

    if (graph.gapsClosed() > 0) {
      report.note(
          "Closed "
              + Diagnostics.count(graph.gapsClosed(), "gap")
              + " between streets, the widest of "
              + metres(graph.widestGap())
              + ".");
    }
    priceGaps(report);
    if (!graph.overpasses().isEmpty()) {
      report.note(
          "Kept streets apart where their heights differ by metres, first at "
              + placer.describe(graph.overpasses().get(0).a().point())
              + " ("
              + Diagnostics.count(graph.overpasses().size(), "pair")
              + " in all). To join them, give --ignore-heights.");
    }
    if (!graph.crossings().isEmpty()) {
      String count = Diagnostics.count(graph.crossings().size(), "crossing");
      report.note(
          options.joinCrossings()
              ? "Joined the streets at " + count + "."
              : "Left "
                  + count
                  + " unjoined, as one street may be a bridge; the first is at "
                  + placer.describe(graph.crossings().get(0).a().point())
                  + ". To join them, give --join-crossings.");
    }
  }

  private static IntFunction<Coordinate> flattened(Coordinate[] points) {
    return i -> new Coordinate(points[i].x, points[i].y);
  }

  /** A gap is priced as the dearest street that ends at it, so that no id decides. */
  private void priceGaps(Diagnostics report) {
    List<StreetLine> free = new ArrayList<>();
    for (StreetLine gap : lines.subList(owners.size(), lines.size())) {
      MapFeature street = owner(gap);
      BigDecimal cost =
          Stream.of(0L, gap.length())
              .flatMap(
                  place ->
                      Objects.requireNonNull(Junction.find(new Spot(gap, place))).endingLines())
              .filter(line -> line.extended() == null)
              .map(line -> gapCost(owner(line), gap.length()))
              .reduce(gapCost(street, gap.length()), BigDecimal::max);
      gapCosts.put(gap, cost);
      if (street.gapPrice == null && cost.signum() == 0) {
        free.add(gap);
      }
    }
    if (!free.isEmpty()) {
      report.note(
          Diagnostics.count(free.size(), "gap")
              + " of "
              + metres((double) free.stream().mapToLong(StreetLine::length).sum() / 1000)
              + " in all would be dug for nothing, since a gap is priced as the street that it extends; the first is at the street "
              + owner(free.get(0))
              + ". Price them, as with --gap-formula 'length * 90'.");
    }
  }

  /** Without a formula, it costs as much a metre as the street. */
  private static BigDecimal gapCost(MapFeature street, long millimetres) {
    return street.gapPrice != null
        ? street.gapPrice.apply(millimetres)
        : TownAssembler.share(
            Objects.requireNonNullElse(street.row().cost(), BigDecimal.ZERO),
            millimetres,
            street.length);
  }

  /** Null unless the line was added across a gap. */
  @Nullable BigDecimal gapCost(StreetLine line) {
    return gapCosts.get(line);
  }

  /** In millimetres. */
  static long length(MapFeature street, LocalPlane plane) {
    return parts(street, plane).stream().mapToLong(part -> StreetLine.length(part, plane)).sum();
  }

  private static List<Coordinate[]> parts(MapFeature street, LocalPlane plane) {
    Geometry geometry = street.feature.geometry();
    return IntStream.range(0, geometry.getNumGeometries())
        .mapToObj(
            i -> CoordinateArrays.removeRepeatedPoints(geometry.getGeometryN(i).getCoordinates()))
        .filter(part -> StreetLine.length(part, plane) >= SHORTEST)
        .toList();
  }

  static String metres(double metres) {
    return String.format(Locale.ROOT, metres < 10 ? "%.2f m" : "%.1f m", metres);
  }

  boolean isEmpty() {
    return lines.isEmpty();
  }

  MapFeature owner(StreetLine line) {
    return owners.get(Objects.requireNonNullElse(line.extended(), line).index());
  }

  String name(StreetLine line) {
    return names.get(line.index());
  }

  List<StreetLine> reachedLines() {
    return lines.stream().filter(line -> !islandOf.containsKey(line)).toList();
  }

  List<Island> islands() {
    return islands;
  }

  /** The lines that a test holds for. The same lines give the same index. */
  SegmentIndex index(Predicate<StreetLine> test) {
    List<StreetLine> chosen =
        lines.stream().filter(line -> line.extended() == null).filter(test).toList();
    return chosen.size() == owners.size()
        ? graph.index()
        : indexes.computeIfAbsent(chosen, SegmentIndex::new);
  }

  /** See {@link StreetGraph#components}. */
  int[] components(Predicate<StreetLine> isPassable) {
    return graph.components(isPassable);
  }

  boolean isForbidden(StreetLine line) {
    return line.extended() == null && owner(line).row().pin() == Pin.FORBIDDEN;
  }

  /** Null for a line that a plant reaches. */
  @Nullable Island islandOf(StreetLine line) {
    return islandOf.get(line);
  }

  void reachFrom(List<Spot> plants) {
    int[] components = graph.components(line -> true);
    Set<Integer> live =
        plants.stream().map(spot -> components[spot.line().index()]).collect(Collectors.toSet());
    for (StreetLine line : lines) {
      int component = components[line.index()];
      if (!live.contains(component)) {
        Island island =
            component == line.index()
                ? new Island()
                : Objects.requireNonNull(islandOf.get(lines.get(component)));
        if (island.lines.isEmpty()) {
          islands.add(island);
        }
        island.lines.add(line);
        islandOf.put(line, island);
      }
    }
    if (!islands.isEmpty()) {

      measureGaps();
    }
  }

  /** Snapping starts from ends, so only gaps at an end count. */
  private void measureGaps() {
    SegmentIndex cutOff = index(islandOf::containsKey);
    SegmentIndex reached = index(line -> !islandOf.containsKey(line));

    for (StreetLine line : lines.subList(0, owners.size())) {
      for (Spot end : List.of(new Spot(line, 0), new Spot(line, line.length()))) {
        Island own = islandOf.get(line);
        Spot other = (own != null ? reached : cutOff).nearest(end.point());
        (own != null ? own : Objects.requireNonNull(islandOf.get(other.line()))).offer(end, other);
      }
    }
    graph
        .crossings()
        .forEach(each -> cutOffAt(each).ifPresent(island -> island.crossing = each.a().point()));
    graph
        .overpasses()
        .forEach(each -> cutOffAt(each).ifPresent(island -> island.overpass = each.a().point()));
    islands.sort(Comparator.comparingDouble(island -> island.gap));
  }

  /** The island on one side of a crossing, if the other side is reached. */
  private Optional<Island> cutOffAt(StreetGraph.Crossing crossing) {
    Island a = islandOf.get(crossing.a().line());
    Island b = islandOf.get(crossing.b().line());
    return a != null && b != null ? Optional.empty() : Optional.ofNullable(a != null ? a : b);
  }

  /** Where an island is cut off, and the flag that would join it. */
  String gap(Island island) {
    if (island.overpass != null) {
      return "It meets a street that is reached at another height, at "
          + placer.describe(island.overpass)
          + ". If the heights are wrong, give --ignore-heights.";
    }
    if (island.crossing != null) {
      return "It crosses a street that is reached at "
          + placer.describe(island.crossing)
          + ", where --join-crossings would join it.";
    }
    BigDecimal snap =
        BigDecimal.valueOf(island.gap + 0.005)
            .setScale(1, RoundingMode.CEILING)
            .stripTrailingZeros();
    return "The gap is "
        + metres(island.gap)
        + " wide, at "
        + placer.describe(island.place)
        + ", and --snap "
        + snap.toPlainString()
        + " would close it.";
  }

  void noteIslands(Diagnostics report) {
    if (islands.isEmpty()) {
      return;
    }
    long length = islandOf.keySet().stream().mapToLong(StreetLine::length).sum();
    int count = (int) islandOf.keySet().stream().map(this::owner).distinct().count();
    report.note(
        "Left out "
            + metres((double) length / 1000)
            + " of "
            + Diagnostics.count(count, "street")
            + " that the plant cannot reach, in "
            + Diagnostics.count(islands.size(), "group")
            + (islands.size() > GAPS_SHOWN ? ". The narrowest gaps:" : ":"));
    for (Island island : islands.subList(0, Math.min(GAPS_SHOWN, islands.size()))) {
      MapFeature street = owner(island.lines.get(0));
      report.note("  " + street.place() + ": the street " + street + " is cut off. " + gap(island));
    }
  }
}
