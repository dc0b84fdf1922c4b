package dev.coppice.files.map;

import dev.coppice.files.source.Input;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about maps.
 *
 * @param plantPoints x and y of each plant that is given by its place
 * @param geometryColumns each table uses the first that it has
 */
public record MapOptions(
    List<Input> plantFiles,
    List<String> plantLayers,
    List<Position> plantPoints,
    Systems systems,
    List<String> geometryColumns,
    Junctions junctions,
    Taps taps,
    Joins joins) {
  /** An easting and northing, or a longitude and latitude. */
  public record Position(double x, double y) {}

  /**
   * The coordinate systems of layers that name none.
   *
   * @param nodesCrs for the buildings, if theirs is another
   * @param isForced whether they also replace what a layer names
   */
  public record Systems(@Nullable String crs, @Nullable String nodesCrs, boolean isForced) {}

  /**
   * Where streets join each other.
   *
   * @param snap in metres
   */
  public record Junctions(double snap, boolean joinCrossings, boolean ignoreHeights) {}

  /**
   * How buildings join streets.
   *
   * @param count the most places at which a building may join
   * @param toWall whether a link ends at the outline, and not at the centroid
   * @param maxConnection in metres; buildings further from a street are left out
   */
  public record Taps(int count, boolean toWall, @Nullable Double maxConnection) {}

  /** Tables whose columns are added to the buildings. Each uses the first key that it has. */
  public record Joins(List<Input> tables, List<String> sheets, List<JoinKey> keys) {
    boolean namesBuildingColumn(String header) {
      return keys.stream().anyMatch(key -> key.buildingColumn.equalsIgnoreCase(header));
    }
  }

  /** The two columns whose cells match. */
  public record JoinKey(String buildingColumn, String tableColumn) {}

  public boolean hasPlants() {
    return !plantFiles.isEmpty() || !plantPoints.isEmpty();
  }
}
