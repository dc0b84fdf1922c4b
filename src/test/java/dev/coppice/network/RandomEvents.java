package dev.coppice.network;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Seeded events of every kind for a {@link Model}, a fair share of them invalid. */
public final class RandomEvents {
  private final String networkId;
  private final Model model;
  private final SplittableRandom random;
  private final int names;
  private final int range;
  private final boolean destructive;

  /**
   * Makes new nodes from {@code names} ids and amounts below {@code range}. Only {@code
   * destructive} runs replace the tree or approach the limits of totals.
   */
  public RandomEvents(
      String networkId, Model model, long seed, int names, int range, boolean destructive) {
    this.networkId = networkId;
    this.model = model;
    this.random = new SplittableRandom(seed);
    this.names = names;
    this.range = range;
    this.destructive = destructive;
  }

  public NetworkEvent next() {
    boolean replace = destructive && random.nextInt(150) == 0;
    List<String> known = replace ? new ArrayList<>() : new ArrayList<>(model.nodes().keySet());
    List<Change> changes = new ArrayList<>();
    if (known.isEmpty()) {
      known.add("n" + random.nextInt(names));
      changes.add(
          Change.upsert(known.get(0)).withCost(Integer.toString(1 + random.nextInt(range))));
    }
    boolean bulk = random.nextInt(60) == 0;
    int count = bulk ? 100 : random.nextInt(4) == 0 ? random.nextInt(6) : 1;
    for (int i = 0; i < count; i++) {
      changes.add(change(known, random.nextInt(bulk && i < 98 ? 60 : 100)));
    }
    NetworkEvent event = NetworkEvent.of(networkId, changes);
    if (random.nextInt(25) == 0) {
      event =
          event.withObjective(
              random.nextInt(3) > 0
                  ? Objective.MAX_RATIO
                  : Objective.hurdle(Double.toString(random.nextInt(-1, 6) / 2.0)));
    }
    return replace ? event.replacing() : event;
  }

  private Change change(List<String> known, int dice) {
    Change any = Change.upsert(known.get(random.nextInt(known.size())));
    String other =
        known.get(random.nextBoolean() ? known.size() - 1 : random.nextInt(known.size()));
    if (dice < 22) {
      String id = "n" + random.nextInt(names);
      if (!known.contains(id)) {
        known.add(id);
        return Change.upsert(id).withParent(other).withProfit(profit()).withCost(cost());
      }
    }
    if (dice < 45) {
      return any.withProfit(profit());
    } else if (dice < 57) {
      return any.withCost(cost());
    } else if (dice < 60) {
      return any.withLabel("label " + random.nextInt(3)).withPosition(random.nextInt(3), 0.5);
    } else if (dice < 78) {
      return any.withParent(other);
    } else if (dice < 92) {
      return any.withPin(dice < 88 ? Pin.NONE : dice < 90 ? Pin.REQUIRED : Pin.FORBIDDEN);
    } else if (dice < 95) {
      return Change.remove(any.nodeId());
    } else if (dice < 98 && destructive) {
      return random.nextBoolean()
          ? any.withProfit(dice == 95 ? "-4.4e12" : "4.9e12")
          : any.withCost("4.9e12");
    }
    return random.nextBoolean() ? any.withCost("-1") : any.withParent("nowhere");
  }

  private String profit() {
    return Integer.toString(random.nextInt(-range / 2, 2 * range));
  }

  private String cost() {
    return Integer.toString(random.nextInt(range));
  }
}
