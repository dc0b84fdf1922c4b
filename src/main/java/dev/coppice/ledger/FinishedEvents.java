package dev.coppice.ledger;

import dev.coppice.config.SetupException;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.LogPosition;
import dev.coppice.wire.avro.AvroInput;
import dev.coppice.wire.avro.AvroOutput;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The events in parts that one partition has settled within the last hour of log time, with a
 * fingerprint of each part. They tell a late repeat from a part of a new event of the same name.
 */
final class FinishedEvents {
  private static final String PREFIX = "finished/";
  private static final int FORMAT = 1;

  /** One settled event. {@code contents} has the {@link PartNote#content} of each part. */
  record Finished(StagedEvent.Name name, long offset, long timestamp, Set<Long> contents) {}

  private final PartStore store;
  private final NavigableMap<Long, Finished> byOffset = new TreeMap<>();
  private int parts;

  FinishedEvents(PartStore store) {
    this.store = store;
    store.notes(PREFIX).values().forEach(note -> index(decode(note)));
  }

  void add(StagedEvent event) {
    Set<Long> contents = new LinkedHashSet<>();
    event.parts().forEach(part -> contents.add(part.note().content()));
    Finished finished =
        new Finished(event.name, event.last().offset(), event.last().timestamp(), contents);
    index(finished);
    store.putNote(PREFIX + finished.offset(), encode(finished));
    while (byOffset.size() > Limits.FINISHED_EVENTS || parts > Limits.STAGED_PARTS) {
      forgetOldest();
    }
  }

  /** The latest event of this name that had a part with this content, or null. */
  @Nullable Finished with(StagedEvent.Name name, long content, LogPosition now) {
    while (!byOffset.isEmpty()
        && now.timestamp() - byOffset.firstEntry().getValue().timestamp() > Limits.STAGED_MILLIS) {
      forgetOldest();
    }
    return byOffset.descendingMap().values().stream()
        .filter(event -> event.contents().contains(content) && event.name().equals(name))
        .findFirst()
        .orElse(null);
  }

  /** Whether one finished event had all of these parts. */
  boolean hadAll(StagedEvent.Name name, Collection<Long> contents) {
    return byOffset.values().stream()
        .anyMatch(event -> event.name().equals(name) && event.contents().containsAll(contents));
  }

  private void index(Finished finished) {
    byOffset.put(finished.offset(), finished);
    parts += finished.contents().size();
  }

  private void forgetOldest() {
    Finished oldest = byOffset.pollFirstEntry().getValue();
    parts -= oldest.contents().size();
    store.putNote(PREFIX + oldest.offset(), null);
  }

  private static byte[] encode(Finished event) {
    AvroOutput out = new AvroOutput();
    out.number(FORMAT);
    out.text(event.name().networkId());
    out.text(event.name().eventId());
    LongStream.of(event.offset(), event.timestamp(), event.contents().size()).forEach(out::number);
    event.contents().forEach(out::number);
    out.number(0);
    return out.toArray();
  }

  private static Finished decode(byte[] note) {
    AvroInput in = new AvroInput(note, 0);
    SetupException.checkFormat("The note on a finished event", in.readInt(), FORMAT);
    return new Finished(
        new StagedEvent.Name(in.readString(), in.readString()),
        in.readLong(),
        in.readLong(),
        new HashSet<>(in.list(AvroInput::readLong)));
  }
}
