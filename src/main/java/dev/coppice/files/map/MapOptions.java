package dev.coppice.files.map;

import dev.coppice.files.source.Input;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about maps.
 *
 * @param plantPoints x and y of each plant that is given by its place
 * @param crs for a layer that names no coordinate system
 * @param nodesCrs the same for buildings, if theirs is another
 * @param snap in metres
 * @param maxConnection in metres; buildings further from a street are left out
 */
public record MapOptions(
    List<Input> plantFiles,
    List<String> plantLayers,
    List<Position> plantPoints,
    @Nullable String crs,
    @Nullable String nodesCrs,
    @Nullable String geometryColumn,
    double snap,
    boolean joinCrossings,
    @Nullable Double maxConnection) {

  /** An easting and northing, or a longitude and latitude. */
  public record Position(double x, double y) {}

  public boolean hasPlants() {
    return !plantFiles.isEmpty() || !plantPoints.isEmpty();
  }
}
