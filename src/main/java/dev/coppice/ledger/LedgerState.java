package dev.coppice.ledger;

import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.LogPosition;
import dev.coppice.network.model.RulesVersion;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * What a ledger holds between two records, small enough for a checkpoint: a waiting part is named
 * by its offset, and read from the log again.
 */
public record LedgerState(List<Part> parts, Map<String, String> notes) {
  public static final LedgerState EMPTY = new LedgerState(List.of(), Map.of());

  /** {@code refused} says that its event is rejected already, so that it only marks its place. */
  public record Part(long offset, long timestamp, RulesVersion rules, boolean refused) {}

  /** Fills an empty store. {@code decoded} gives the record of a part. */
  public void restore(PartStore store, int partition, Function<Part, NetworkEvent> decoded) {
    notes.forEach((key, note) -> store.putNote(key, Base64.getDecoder().decode(note)));
    for (Part part : parts) {
      NetworkEvent event = decoded.apply(part);
      store.put(
          part.offset(),
          new StoredPart(
                  part.refused() ? StoredPart.placeOf(event) : event,
                  new LogPosition(partition, part.offset(), part.timestamp()),
                  part.refused())
              .encode());
    }
  }

  static LedgerState of(List<StagedEvent> waiting, PartStore store) {
    Map<String, String> notes = new TreeMap<>();
    store
        .notes("")
        .forEach((key, note) -> notes.put(key, Base64.getEncoder().encodeToString(note)));
    return new LedgerState(
        waiting.stream()
            .flatMap(event -> event.parts().stream())
            .map(
                part ->
                    new Part(
                        part.source().offset(),
                        part.source().timestamp(),
                        part.note().rules(),
                        part.refused()))
            .toList(),
        notes);
  }
}
