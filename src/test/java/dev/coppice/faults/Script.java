package dev.coppice.faults;

import dev.coppice.network.Change;
import dev.coppice.network.Model;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Outcome;
import dev.coppice.network.RandomEvents;
import dev.coppice.network.Recommendation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** One network's seeded events, and what a fresh solve says must come of each. */
final class Script {
  /** An outcome, cut down to what the model knows. A rejection has no plan and version 0. */
  record Result(long version, Model.Solved solved) {
    static final Result REJECTED = new Result(0, null);

    static Result of(Outcome outcome) {
      return outcome instanceof Recommendation r
          ? new Result(r.version(), new Model.Solved(r.nodes(), r.profit(), r.cost()))
          : REJECTED;
    }
  }

  final String networkId;
  private final Model model = new Model();
  private final RandomEvents events;
  private final Map<String, Result> expected = new LinkedHashMap<>();
  private long version;

  Script(String networkId, long seed) {
    this.networkId = networkId;
    this.events = new RandomEvents(networkId, model, seed, 60, 6, true);
  }

  /** The next event, as this many records. */
  List<NetworkEvent> next(int parts) {
    String eventId = networkId + '#' + expected.size();
    NetworkEvent event = events.next().withEventId(eventId);
    expected.put(
        eventId, model.apply(event) ? new Result(++version, model.solve()) : Result.REJECTED);
    if (parts == 1) {
      return List.of(event);
    }
    List<Change> changes = event.changes();
    IntUnaryOperator cut = part -> (changes.size() * part + parts - 1) / parts;
    return IntStream.rangeClosed(1, parts)
        .mapToObj(
            part ->
                new NetworkEvent(
                    networkId,
                    eventId,
                    null,
                    event.objective(),
                    event.replace(),
                    part,
                    parts,
                    changes.subList(cut.applyAsInt(part - 1), cut.applyAsInt(part))))
        .toList();
  }

  /** By event id. */
  Map<String, Result> expected() {
    return expected;
  }
}
