package dev.coppice.files.geo;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** All that the streets lead to from one spot within a distance, found by Dijkstra's search. */
final class Surroundings {
  private record Step(Junction junction, long distance) {}

  private final Spot from;
  private final long reach;
  private final Map<Junction, Long> distances = new HashMap<>();
  private final PriorityQueue<Step> steps =
      new PriorityQueue<>(Comparator.comparingLong(Step::distance));

  /** The reach is in millimetres. */
  Surroundings(Spot from, long reach) {
    this.from = from;
    this.reach = reach;
    offer(from.line().junctions.floorEntry(from.place()), from, 0);
    offer(from.line().junctions.ceilingEntry(from.place()), from, 0);
    while (!steps.isEmpty()) {
      Step step = steps.remove();
      if (distances.putIfAbsent(step.junction, step.distance) == null) {
        for (Spot spot : step.junction.spots) {
          offer(spot.line().junctions.lowerEntry(spot.place()), spot, step.distance);
          offer(spot.line().junctions.higherEntry(spot.place()), spot, step.distance);
        }
      }
    }
  }

  /** How many junctions it holds. */
  int size() {
    return distances.size();
  }

  boolean holds(Spot spot) {
    return from.distanceAlong(spot) <= reach
        || leadsTo(spot.line().junctions.floorEntry(spot.place()), spot)
        || leadsTo(spot.line().junctions.ceilingEntry(spot.place()), spot);
  }

  private boolean leadsTo(Map.@Nullable Entry<Long, Junction> last, Spot spot) {
    Long distance = last == null ? null : distances.get(last.getValue());
    return last != null
        && distance != null
        && distance + Math.abs(last.getKey() - spot.place()) <= reach;
  }

  private void offer(Map.@Nullable Entry<Long, Junction> next, Spot spot, long distance) {
    if (next != null && !distances.containsKey(next.getValue())) {
      long further = distance + Math.abs(next.getKey() - spot.place());
      if (further <= reach) {
        steps.add(new Step(next.getValue(), further));
      }
    }
  }
}
