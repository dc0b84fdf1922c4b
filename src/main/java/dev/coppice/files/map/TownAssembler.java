package dev.coppice.files.map;

import dev.coppice.files.columns.ParsedRow;
import dev.coppice.files.geo.Junction;
import dev.coppice.files.geo.LocalPlane;
import dev.coppice.files.geo.Spot;
import dev.coppice.files.geo.StreetLine;
import dev.coppice.files.table.Place;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/**
 * Splits the streets at their junctions and wherever something is connected, and gives every node
 * its id.
 */
final class TownAssembler {
  private static final int PLACES = 6;

  /** A node on a line. */
  private record Stop(long place, String id, Coordinate point) {}

  private final Streets streets;
  private final LocalPlane plane;
  private final Set<String> taken = new HashSet<>();
  private final Map<Junction, Stop> junctions = new HashMap<>();
  private final Map<StreetLine, List<Stop>> taps = new HashMap<>();

  final List<ParsedRow> nodes = new ArrayList<>();
  final List<ParsedRow> links = new ArrayList<>();
  final BitSet linksToBuildings = new BitSet();
  final List<String> plantIds = new ArrayList<>();
  final List<NetworkMap.Link> shapes = new ArrayList<>();
  final Map<String, NetworkMap.Origin> plantOrigins = new HashMap<>();

  /** The buildings are in the order of their names, and keep them as ids. */
  TownAssembler(
      Streets streets, List<MapFeature> plants, List<MapFeature> buildings, LocalPlane plane) {
    this.streets = streets;
    this.plane = plane;
    buildings.forEach(building -> taken.add(building.name));
    streets.reachedLines().forEach(line -> line.junctions().values().forEach(this::stop));
    for (MapFeature plant : plants) {
      // A layer of one plant tends to number it 0 or 1, as a building may be.
      String id = free(plant.name.matches("[0-9]+") ? "plant:" + plant.name : plant.name);
      plantIds.add(id);
      plantOrigins.put(id, new NetworkMap.Origin(LayerUse.PLANTS.noun, plant.featureId));
      nodes.add(node(id, plant.centre, plant.place(), null));
      plant.taps.forEach(tap -> connect(plant, tap, id, LayerUse.PLANTS));
    }
    for (MapFeature building : buildings) {
      nodes.add(node(building.name, building.centre, building.place(), building.row()));
      building.taps.forEach(tap -> connect(building, tap, building.name, LayerUse.BUILDINGS));
    }
    Map<MapFeature, Long> shared = new HashMap<>();
    for (StreetLine line : streets.reachedLines()) {
      split(line, shared.merge(streets.owner(line), line.length(), Long::sum) - line.length());
    }
  }

  /**
   * Each gets a node of its own on the street, even at another's, so that none is renamed by a
   * newcomer.
   */
  private void connect(MapFeature feature, Tap tap, String id, LayerUse use) {
    Spot spot = tap.approach.spot();
    Junction junction = Junction.find(spot);
    Stop stop =
        junction != null ? stop(junction) : new Stop(spot.place(), free("tap:" + id), spot.point());
    if (junction == null) {
      nodes.add(streetNode(stop, spot, List.of(spot.line())));
      taps.computeIfAbsent(spot.line(), line -> new ArrayList<>()).add(stop);
    }
    linksToBuildings.set(links.size(), use == LayerUse.BUILDINGS);
    links.add(
        new ParsedRow(
            feature.place(), stop.id, id, BigDecimal.ZERO, tap.cost, Pin.NONE, null, null, null));
    shapes.add(
        new NetworkMap.Link(
            stop.id,
            List.of(stop.point, tap.approach.arrival()),
            tap.length,
            new NetworkMap.Origin(use.noun, feature.featureId),
            false));
  }

  /**
   * The street's amounts are shared out by length, of which its earlier lines have taken {@code
   * before}.
   */
  private void split(StreetLine line, long before) {
    MapFeature street = streets.owner(line);
    ParsedRow row = street.row();
    List<Stop> stops = new ArrayList<>(taps.getOrDefault(line, List.of()));
    line.junctions()
        .forEach(
            (place, junction) ->
                stops.add(new Stop(place, stop(junction).id, stop(junction).point)));
    stops.sort(Comparator.comparingLong(Stop::place));
    NetworkMap.Origin origin = new NetworkMap.Origin(LayerUse.STREETS.noun, street.featureId);
    for (int i = 1; i < stops.size(); i++) {
      Stop from = stops.get(i - 1);
      Stop to = stops.get(i);
      UnaryOperator<BigDecimal> share =
          amount ->
              share(amount, before + to.place, street.length)
                  .subtract(share(amount, before + from.place, street.length));
      BigDecimal gapCost = streets.gapCost(line);
      BigDecimal cost = gapCost != null ? gapCost : share.apply(Objects.requireNonNull(row.cost()));
      // A line across a gap has neither the profit nor the pin of its street.
      BigDecimal profit = line.extended() == null ? share.apply(row.profit()) : BigDecimal.ZERO;
      Pin pin = line.extended() == null ? row.pin() : Pin.NONE;
      links.add(new ParsedRow(street.place(), from.id, to.id, profit, cost, pin, null, null, null));
      List<Coordinate> points = new ArrayList<>(List.of(from.point));
      points.addAll(line.between(from.place, to.place));
      points.add(to.point);
      shapes.add(
          new NetworkMap.Link(
              from.id, points, to.place - from.place, origin, line.extended() != null));
    }
  }

  /** Each piece is the difference of two of these, so the pieces add up to the whole. */
  static BigDecimal share(BigDecimal amount, long length, long whole) {
    return amount.signum() == 0
        ? amount
        : amount
            .multiply(BigDecimal.valueOf(length))
            .divide(BigDecimal.valueOf(whole), PLACES, RoundingMode.HALF_EVEN);
  }

  private Stop stop(Junction junction) {
    return junctions.computeIfAbsent(
        junction,
        unnamed -> {
          Spot spot = junction.namesake();
          String where = spot.place() == 0 ? "start" : spot.isEnd() ? "end" : metresAlong(spot);
          Stop stop =
              new Stop(
                  spot.place(),
                  free("street:" + streets.name(spot.line()) + ":" + where),
                  junction.point());
          nodes.add(streetNode(stop, spot, junction.lines()));
          return stop;
        });
  }

  private static String metresAlong(Spot spot) {
    return BigDecimal.valueOf((spot.place() + 37) / 100, 1).stripTrailingZeros().toPlainString()
        + "m";
  }

  /** Labelled with the names of the streets that meet there, as many as fit. */
  private ParsedRow streetNode(Stop stop, Spot spot, List<StreetLine> lines) {
    String label = null;
    for (String name :
        lines.stream()
            .map(line -> streets.owner(line).row().label())
            .filter(Objects::nonNull)
            .distinct()
            .sorted(Text.ORDER)
            .toList()) {
      String longer = label == null ? name : label + " / " + name;
      int bytes = Text.utf8Length(longer);
      label = bytes > 0 && bytes <= Limits.LABEL_BYTES ? longer : label;
    }
    Place place = streets.owner(spot.line()).place();
    return node(
        stop.id,
        stop.point,
        place,
        new ParsedRow(place, stop.id, "", BigDecimal.ZERO, null, Pin.NONE, label, null, null));
  }

  private ParsedRow node(String id, Coordinate point, Place place, @Nullable ParsedRow own) {
    double[] lonLat = NetworkMap.lonLat(plane, List.of(point));
    return own == null
        ? new ParsedRow(place, id, "", BigDecimal.ZERO, null, Pin.NONE, null, lonLat[0], lonLat[1])
        : new ParsedRow(
            place, id, "", own.profit(), own.cost(), own.pin(), own.label(), lonLat[0], lonLat[1]);
  }

  private String free(String wanted) {
    String id = wanted;
    for (int n = 2; !taken.add(id); n++) {
      id = wanted + "#" + n;
    }
    return id;
  }
}
