package dev.coppice.files.geo.osm;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/** The positions of an extract's nodes by id, in 16 bytes each. */
final class NodePositions {
  /** OpenStreetMap keeps seven decimals. */
  private static final double STEPS_OF_A_DEGREE = 1e7;

  private long[] ids = new long[1024];
  private long[] positions = new long[1024];
  private int size;
  private boolean isSorted = true;

  void add(long id, double longitude, double latitude) {
    if (!(Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90)) {
      throw new IllegalArgumentException("a node lies outside the earth");
    }
    if (size == ids.length) {
      ids = Arrays.copyOf(ids, size + size / 2);
      positions = Arrays.copyOf(positions, ids.length);
    }
    isSorted &= size == 0 || ids[size - 1] <= id;
    ids[size] = id;
    positions[size++] =
        Math.round(longitude * STEPS_OF_A_DEGREE) << 32
            | (Math.round(latitude * STEPS_OF_A_DEGREE) & 0xffffffffL);
  }

  /** A new coordinate on each call, or null for a node that the extract lacks. */
  @Nullable Coordinate find(long id) {
    if (!isSorted) {
      sort();
    }
    int at = Arrays.binarySearch(ids, 0, size, id);
    return at < 0
        ? null
        : new Coordinate(
            (int) (positions[at] >> 32) / STEPS_OF_A_DEGREE,
            (int) positions[at] / STEPS_OF_A_DEGREE);
  }

  /** Downloads are sorted already, but an editor's files are not. */
  private void sort() {
    long[] sortedIds = Arrays.copyOf(ids, size);
    Arrays.sort(sortedIds);
    long[] sortedPositions = new long[size];
    for (int i = 0; i < size; i++) {
      sortedPositions[Arrays.binarySearch(sortedIds, ids[i])] = positions[i];
    }
    ids = sortedIds;
    positions = sortedPositions;
    isSorted = true;
  }
}
