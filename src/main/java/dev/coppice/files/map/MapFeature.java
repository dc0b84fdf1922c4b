package dev.coppice.files.map;

import dev.coppice.files.columns.ParsedRow;
import dev.coppice.files.geo.format.Feature;
import dev.coppice.files.table.Place;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/** A street, a building or a plant in the plane, while its town is built. */
final class MapFeature {
  final Feature feature;

  /** The centroid. */
  final Coordinate centre;

  /** The id that it is named for, if it has one. */
  @Nullable String ownId;

  /** Its cell in the one column that joins the results back to its layer. */
  @Nullable String featureId;

  /** Unique among its kind. */
  String name = "";

  /** In millimetres: of a street, or of the shortest link to a building. */
  long length;

  /** Null until its row is read, and if a condition leaves it out. */
  @Nullable ParsedRow row;

  /** Where a building or a plant may join a street, the nearest first. */
  final List<Tap> taps = new ArrayList<>(1);

  /** For a street: whether buildings may join it, if it is not forbidden. */
  boolean takesTaps = true;

  /** For a street: what a gap of so many millimetres at its end costs, if a formula says. */
  @Nullable LongFunction<BigDecimal> gapPrice;

  MapFeature(Feature feature) {
    this.feature = feature;
    this.centre = feature.geometry().getCentroid().getCoordinate();
  }

  Place place() {
    return feature.attributes().place;
  }

  ParsedRow row() {
    return Objects.requireNonNull(row);
  }

  BigDecimal metres() {
    return BigDecimal.valueOf(length, 3);
  }

  @Override
  public String toString() {
    return Text.quote(name);
  }
}
