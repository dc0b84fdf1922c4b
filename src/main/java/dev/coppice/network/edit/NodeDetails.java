package dev.coppice.network.edit;

import dev.coppice.network.Change;
import dev.coppice.solver.IntList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Labels and positions by slot. A network that has none pays nothing for them. */
final class NodeDetails {
  /** One node's details. */
  record Of(@Nullable String label, @Nullable Double x, @Nullable Double y) {
    static final Of NOTHING = new Of(null, null, null);

    /** These details, overwritten by whatever the change gives. */
    Of patched(Change change) {
      return new Of(
          change.label() != null ? change.label() : label,
          change.x() != null ? change.x() : x,
          change.y() != null ? change.y() : y);
    }
  }

  private static final int STRING_OVERHEAD = 48;

  private @Nullable String[] labels = new String[0];
  private double[] positions = new double[0];
  private long labelBytes;

  Of get(int slot) {
    String label = slot < labels.length ? labels[slot] : null;
    Double x = coordinate(2 * slot);
    Double y = coordinate(2 * slot + 1);
    return label == null && x == null && y == null ? Of.NOTHING : new Of(label, x, y);
  }

  void set(int slot, Of details) {
    if (details.label() != null && slot >= labels.length) {
      labels = Arrays.copyOf(labels, IntList.grown(slot));
    }
    if (slot < labels.length) {
      labelBytes += weight(details.label()) - weight(labels[slot]);
      labels[slot] = details.label();
    }
    setCoordinate(2 * slot, details.x());
    setCoordinate(2 * slot + 1, details.y());
  }

  long bytes() {
    return labelBytes + 4L * labels.length + 8L * positions.length;
  }

  private @Nullable Double coordinate(int at) {
    return at < positions.length && !Double.isNaN(positions[at])
        ? Double.valueOf(positions[at])
        : null;
  }

  private void setCoordinate(int at, @Nullable Double value) {
    int length = positions.length;
    if (value != null && at >= length) {
      positions = Arrays.copyOf(positions, IntList.grown(at));
      Arrays.fill(positions, length, positions.length, Double.NaN);
    }
    if (at < positions.length) {
      positions[at] = value == null ? Double.NaN : value;
    }
  }

  private static int weight(@Nullable String label) {
    return label == null ? 0 : STRING_OVERHEAD + 2 * label.length();
  }
}
