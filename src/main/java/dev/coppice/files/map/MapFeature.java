package dev.coppice.files.map;

import dev.coppice.files.columns.ParsedRow;
import dev.coppice.files.geo.Spot;
import dev.coppice.files.geo.format.Feature;
import dev.coppice.files.table.Place;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/** A street, a building or a plant in the plane, while its town is built. */
final class MapFeature {
  final Feature feature;

  /** The centroid. */
  final Coordinate centre;

  /** The id that joins it back to its layer, if it has one. */
  @Nullable String ownId;

  /** Unique among its kind. */
  String name = "";

  /** In millimetres: of a street, or of the link that connects a building. */
  long length;

  /** Null until its row is read, and if a condition leaves it out. */
  @Nullable ParsedRow row;

  /** Where a building or a plant meets a street, and what that link costs. */
  @Nullable Spot spot;

  BigDecimal connectionCost = BigDecimal.ZERO;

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
