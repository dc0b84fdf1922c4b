package dev.coppice.files.map;

import dev.coppice.files.geo.Approach;
import dev.coppice.files.geo.LocalPlane;
import java.math.BigDecimal;

/** One way to join a building or a plant to a street. */
final class Tap {
  final Approach approach;

  /** In millimetres on the ground. */
  final long length;

  /** Zero until the building's row is read. */
  BigDecimal cost = BigDecimal.ZERO;

  Tap(Approach approach, LocalPlane plane) {
    this.approach = approach;
    this.length = Math.round(plane.distance(approach.spot().point(), approach.arrival()) * 1000);
  }

  BigDecimal metres() {
    return BigDecimal.valueOf(length, 3);
  }
}
