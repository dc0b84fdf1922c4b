package dev.coppice.files.map;

import dev.coppice.files.geo.Crs;
import dev.coppice.files.geo.LocalPlane;
import dev.coppice.files.geo.UnknownCrs;
import dev.coppice.files.geo.format.Feature;
import dev.coppice.files.geo.format.Layer;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.UnreadableFile;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Envelope;

/**
 * Finds each layer's coordinate system, and moves its geometries into one plane around the streets.
 * It refuses what does not fit the system, or lies far from the streets.
 */
final class LayerPlacer {
  /**
   * In metres: how far from the streets a layer may begin, and how far they may extend from their
   * centre.
   */
  private static final double NEAR = 5000;

  private static final double MOST_EXTENT = 2_000_000;

  /** In metres. Two descriptions that put a point no further apart are of one system. */
  private static final double SAME_SYSTEM = 1;

  private static final String AXES =
      " Export it with the longitude or easting first or, in a table, give --x-column and --y-column.";

  /** The middle of a layer, as its file has it. */
  private record Middle(Crs crs, double x, double y) {}

  private final MapOptions options;
  private final Diagnostics report;
  private final Middle streetsMiddle;
  private final LocalPlane plane;
  private final Envelope streets = new Envelope();
  private @Nullable Crs first;

  /** The longitude and latitude of the first layer, which choose every datum's shift. */
  private @Nullable Coordinate town;

  LayerPlacer(List<Layer> streetLayers, MapOptions options, Diagnostics report)
      throws UnreadableFile {
    this.options = options;
    this.report = report;
    List<Middle> middles = new ArrayList<>();
    for (Layer layer : streetLayers) {
      middles.add(toLonLat(layer, options.systems().crs()));
    }
    streetsMiddle = middles.get(0);
    Coordinate centre =
        Objects.requireNonNull(streetsMiddle.crs.toLonLat(streetsMiddle.x, streetsMiddle.y));
    // Rounded, so that an edit of the streets leaves every other length as it was.
    plane = new LocalPlane(Math.rint(centre.x * 4) / 4, Math.rint(centre.y * 4) / 4);
    for (int i = 0; i < middles.size(); i++) {
      Layer layer = streetLayers.get(i);
      Envelope box = toPlane(layer);
      if (isStray(box)) {
        throw new UnreadableFile(
            Place.of(layer.source()),
            "read in "
                + middles.get(i).crs
                + ", the streets lie over 2000 km from their middle. Check the coordinate system, the order of the axes, and for stray features.",
            layer.features().stream()
                .filter(feature -> isStray(feature.geometry().getEnvelopeInternal()))
                .map(feature -> feature.attributes().place)
                .toList());
      }
      streets.expandToInclude(box);
    }
  }

  private static boolean isStray(Envelope box) {
    return Math.max(
            Math.max(-box.getMinX(), box.getMaxX()), Math.max(-box.getMinY(), box.getMaxY()))
        > MOST_EXTENT;
  }

  LocalPlane plane() {
    return plane;
  }

  /** That of the streets. */
  Crs crs() {
    return streetsMiddle.crs;
  }

  /** Places a layer of buildings or plants. */
  void place(Layer layer, LayerUse use) throws UnreadableFile {
    Middle middle =
        toLonLat(
            layer,
            use == LayerUse.BUILDINGS && options.systems().nodesCrs() != null
                ? options.systems().nodesCrs()
                : options.systems().crs());
    toPlane(layer);
    double distance =
        layer.features().stream()
            .mapToDouble(feature -> feature.geometry().getEnvelopeInternal().distance(streets))
            .min()
            .orElse(0);
    if (distance > near()) {
      throw far(Place.of(layer.source()), middle, distance);
    }
  }

  /**
   * A position from the command line: in the streets' system or, if only that comes near them, in
   * another that is in use.
   */
  Coordinate place(MapOptions.Position position) throws UnreadableFile {
    Place flag = Place.of("--root-at");
    String given = options.systems().crs();
    List<Crs> systems =
        given == null
            ? List.of(crs(), Crs.wgs84())
            : List.of(crs(), inTown(named(given)), Crs.wgs84());
    for (Crs crs : systems) {
      if (distance(crs, position.x(), position.y()) <= near()) {
        checkDatum(flag, crs);
        if (!crs.equals(crs())) {
          report.note(
              "--root-at is read in "
                  + crs
                  + ", as it is nowhere near the streets in "
                  + crs()
                  + ".");
        }
        return plane.project(Objects.requireNonNull(crs.toLonLat(position.x(), position.y())));
      }
    }
    if (systems.stream().anyMatch(crs -> distance(crs, position.y(), position.x()) <= near())) {
      throw new UnreadableFile(
          flag,
          "its axes are swapped against those of the streets. The longitude or easting comes first: give --root-at "
              + plain(position.y())
              + ","
              + plain(position.x())
              + ".");
    }
    throw far(
        flag,
        new Middle(crs(), position.x(), position.y()),
        distance(crs(), position.x(), position.y()));
  }

  /** A point of the plane, for a message. */
  String describe(Coordinate point) {
    Coordinate lonLat = plane.lonLat(point);
    Coordinate own = crs().fromLonLat(lonLat.x, lonLat.y);
    return String.format(Locale.ROOT, "longitude %.6f, latitude %.6f", lonLat.x, lonLat.y)
        + (crs().isGeographic() ? "" : String.format(Locale.ROOT, " (%.1f, %.1f)", own.x, own.y));
  }

  /** In metres. What is further from the streets is more likely misplaced than meant. */
  double near() {
    return Math.max(NEAR, Objects.requireNonNullElse(options.taps().maxConnection(), 0.0));
  }

  private UnreadableFile far(Place place, Middle middle, double distance) {
    String fault =
        (Double.isFinite(distance)
                ? String.format(Locale.ROOT, "it lies %.0f km", distance / 1000)
                : "it lies far")
            + " away from the streets, when read in "
            + middle.crs
            + ". ";
    Coordinate own = middle.crs.toLonLat(middle.x, middle.y);
    Coordinate swappedStreets = crs().toLonLat(streetsMiddle.y, streetsMiddle.x);
    boolean streetsSwapped =
        own != null
            && swappedStreets != null
            && new LocalPlane(own.x, own.y).project(swappedStreets).distance(new Coordinate(0, 0))
                <= NEAR + streets.getDiameter();
    if (distance(middle.crs, middle.y, middle.x) <= NEAR || streetsSwapped) {
      return new UnreadableFile(
          place, fault + "Either it or the layer of streets has swapped axes." + AXES);
    }
    return new UnreadableFile(
        place,
        fault
            + "Layers so far apart have a wrong coordinate system, or are of different towns. If the distance is meant, allow it with --max-connection METRES.");
  }

  private double distance(Crs crs, double x, double y) {
    Coordinate lonLat = crs.toLonLat(x, y);
    return lonLat == null
        ? Double.POSITIVE_INFINITY
        : new Envelope(plane.project(lonLat)).distance(streets);
  }

  private Middle toLonLat(Layer layer, @Nullable String given) throws UnreadableFile {
    Envelope box = new Envelope();
    layer
        .features()
        .forEach(feature -> box.expandToInclude(feature.geometry().getEnvelopeInternal()));
    double x = median(layer, Coordinate::getX);
    double y = median(layer, Coordinate::getY);
    Crs stated = crs(layer, given, box);
    town = town != null ? town : stated.toLonLat(x, y);
    Middle middle = new Middle(inTown(stated), x, y);
    Crs crs = middle.crs;
    noteDisagreement(layer, middle, given);
    if (!crs.covers(middle.x, middle.y)) {
      throw outside(Place.of(layer.source()), crs, new Coordinate(middle.x, middle.y));
    }
    if (!crs.isGeographic()
        && couldBeDegrees(box)
        && box.getDiameter() < 1
        && box.getDiameter() > 0) {
      throw new UnreadableFile(
          Place.of(layer.source()),
          "its coordinates look like degrees, but it is said to be in "
              + crs
              + ". Correct its coordinate system; for longitude and latitude that is EPSG:4326.");
    }
    checkDatum(Place.of(layer.source()), crs);
    for (Feature feature : layer.features()) {
      for (Coordinate point : feature.geometry().getCoordinates()) {
        Coordinate lonLat = crs.toLonLat(point.x, point.y);
        if (lonLat == null) {
          throw outside(feature.attributes().place, crs, point);
        }
        point.setX(lonLat.x);
        point.setY(lonLat.y);
      }
    }
    report.note(
        layer.source()
            + ": "
            + Diagnostics.count(layer.features().size(), "feature")
            + " in "
            + crs
            + ".");
    return middle;
  }

  private Crs inTown(Crs crs) {
    return town == null ? crs : crs.near(town);
  }

  private void noteDisagreement(Layer layer, Middle middle, @Nullable String given)
      throws UnreadableFile {
    if (given == null || layer.crs().isEmpty() || layer.isOpenStreetMap()) {
      return;
    }
    Crs other = inTown(named(given));
    if (options.systems().isForced()) {
      report.note(
          layer.source() + ": read in " + other + " by --force-crs, whatever it says itself.");
    } else if (middle.crs.metresFrom(other, middle.x, middle.y) > SAME_SYSTEM) {
      report.note(
          layer.source()
              + ": it says that it is in "
              + middle.crs
              + ", which is not "
              + other
              + ". Its own word stands; to overrule it, give --force-crs.");
    }
  }

  /** A system whose datum has no known shift will do, but only for all layers alike. */
  private void checkDatum(Place place, Crs crs) throws UnreadableFile {
    if (first == null) {
      first = crs;
      if (!crs.isAnchored()) {
        report.note(
            "The shift from "
                + crs
                + " to WGS 84 is not known. Lengths are right, but longitudes and latitudes may be some hundred metres off.");
      }
    } else if (!crs.isSameAs(first) && !(crs.isAnchored() && first.isAnchored())) {
      throw new UnreadableFile(
          place,
          "it is in "
              + crs
              + " and the streets are in "
              + first
              + ", and the shift between their datums is not known. Convert them to one coordinate system.");
    }
  }

  private static UnreadableFile outside(Place place, Crs crs, Coordinate point) {
    return new UnreadableFile(
        place,
        "the point "
            + plain(point.x)
            + ", "
            + plain(point.y)
            + " is outside "
            + crs
            + ". "
            + (crs.covers(point.y, point.x)
                ? "Its axes seem to be swapped." + AXES
                : "Correct the layer's coordinate system, or give --crs, with --force-crs if it names a wrong one."));
  }

  private Envelope toPlane(Layer layer) {
    Envelope box = new Envelope();
    for (Feature feature : layer.features()) {
      feature
          .geometry()
          .apply(
              (CoordinateFilter)
                  point -> {
                    Coordinate flat = plane.project(point);
                    point.setX(flat.x);
                    point.setY(flat.y);
                  });
      feature.geometry().geometryChanged();
      box.expandToInclude(feature.geometry().getEnvelopeInternal());
    }
    return box;
  }

  private Crs crs(Layer layer, @Nullable String given, Envelope box) throws UnreadableFile {
    if (given != null && options.systems().isForced() && !layer.isOpenStreetMap()) {
      return named(given);
    }
    String fault = "it names no coordinate system";
    for (String description : layer.crs()) {
      try {
        return Crs.parse(description);
      } catch (UnknownCrs e) {
        fault = "its coordinate system cannot be used: " + e.getMessage();
      }
    }
    // GeoJSON that spans many degrees is more likely in the given system. A table's headers leave
    // no such doubt.
    boolean hasHeaders = layer.header().place.line() > 0;
    boolean isTownInDegrees =
        couldBeDegrees(box) && (given == null || hasHeaders || box.getDiameter() < 5);
    if (layer.crs().isEmpty() && layer.impliesWgs84() && isTownInDegrees) {
      return Crs.wgs84();
    }
    if (given == null) {
      throw new UnreadableFile(
          Place.of(layer.source()),
          fault
              + (layer.crs().isEmpty() && layer.impliesWgs84()
                  ? ", and is not in longitude and latitude"
                  : "")
              + ". Name it with --crs, as in "
              + (couldBeDegrees(box)
                  ? "--crs EPSG:4326 for longitude and latitude."
                  : "--crs EPSG:25832."));
    }
    return named(given);
  }

  private static Crs named(String description) throws UnreadableFile {
    try {
      return Crs.parse(description);
    } catch (UnknownCrs e) {
      throw new UnreadableFile(
          Place.of("--crs"),
          e.getMessage() + ". Give a code such as EPSG:25832, or convert the layer to EPSG:4326.");
    }
  }

  /** Either way round, so that swapped axes are told as such. */
  private static boolean couldBeDegrees(Envelope box) {
    return new Envelope(-180, 360, -180, 180).contains(box);
  }

  /** Of the features' first points, so that a few strays do not move it. */
  private static double median(Layer layer, ToDoubleFunction<Coordinate> axis) {
    double[] all =
        layer.features().stream()
            .map(feature -> feature.geometry().getCoordinate())
            .mapToDouble(axis)
            .sorted()
            .toArray();
    return all[all.length / 2];
  }

  private static String plain(double number) {
    return Double.isFinite(number)
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : Double.toString(number);
  }
}
