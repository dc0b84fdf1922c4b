package dev.coppice.files.geo;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/** The places on lines that are one node of the graph. */
public final class Junction {
  /** Places this many millimetres apart are taken as one. */
  static final long SAME_PLACE = 2;

  final List<Spot> spots = new ArrayList<>(2);

  private Junction() {}

  /** The junction at a spot, or null. */
  public static @Nullable Junction find(Spot spot) {
    Map.Entry<Long, Junction> near = spot.line().junctions.ceilingEntry(spot.place() - SAME_PLACE);
    return near != null && near.getKey() <= spot.place() + SAME_PLACE ? near.getValue() : null;
  }

  static Junction at(Spot spot) {
    Junction found = find(spot);
    return found != null ? found : add(spot);
  }

  static Junction add(Spot spot) {
    Junction junction = new Junction();
    junction.spots.add(spot);
    spot.line().junctions.put(spot.place(), junction);
    return junction;
  }

  static void merge(Junction a, Junction b) {
    Junction kept = a.spots.size() >= b.spots.size() ? a : b;
    Junction gone = kept.equals(a) ? b : a;
    if (!kept.equals(gone)) {
      gone.spots.forEach(spot -> spot.line().junctions.put(spot.place(), kept));
      kept.spots.addAll(gone.spots);
    }
  }

  /** The lines that meet in it. One that passes twice is there twice. */
  public List<StreetLine> lines() {
    return spots.stream().map(Spot::line).toList();
  }

  /** The lines that end in it. */
  public Stream<StreetLine> endingLines() {
    return spots.stream().filter(Spot::isEnd).map(Spot::line);
  }

  /** The spot that it is named for: an end, if it has one. */
  public Spot namesake() {
    return Collections.min(
        spots,
        Comparator.<Spot, Boolean>comparing(spot -> spot.line().extended() != null)
            .thenComparing(spot -> !spot.isEnd())
            .thenComparing(Spot.ORDER));
  }

  /** On a street that passes through it, if there is one, so that this stays straight. */
  public Coordinate point() {
    return Collections.min(spots, Comparator.comparing(Spot::isEnd).thenComparing(Spot.ORDER))
        .point();
  }
}
