package dev.coppice.ledger;

import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Reason;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.LogPosition;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.RulesVersion;
import dev.coppice.network.model.Text;
import dev.coppice.wire.avro.EventParts;
import dev.coppice.wire.kafka.PartPlace;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The incomplete events of one partition. The store holds their parts; the index here is rebuilt
 * from it. Parts may come in any order, and a repeated part replaces the earlier one.
 */
final class PartStaging {
  private final PartStore store;
  private final FinishedEvents finished;
  private final Consumer<Rejection> abandoned;

  /** In the order of their latest parts, so the first is the next to expire. */
  private final Map<StagedEvent.Name, StagedEvent> uploads = new LinkedHashMap<>();

  private long bytes;
  private int storedParts;

  /** {@code abandoned} is given the rejection of each event that will never be complete. */
  PartStaging(PartStore store, Consumer<Rejection> abandoned) {
    this.store = store;
    this.abandoned = abandoned;
    finished = new FinishedEvents(store);
    Map<String, byte[]> notes = store.notes(PartNote.PREFIX);
    store.forEach(
        encoded -> {
          StoredPart part = StoredPart.decode(encoded);
          byte[] note = notes.remove(PartNote.key(part.source().offset()));
          index(part, note == null ? PartNote.NONE : PartNote.decode(note), encoded.length);
        });
    // An instance of the first release settles parts and leaves their notes.
    notes.keySet().forEach(key -> store.putNote(key, null));
  }

  LedgerState state() {

    return LedgerState.of(List.copyOf(uploads.values()), store);
  }

  /**
   * Keeps a part from joining an event that it does not belong to. One that equals a part of a
   * finished event is refused as a repeat, unless that whole event is being sent again in order.
   */
  void keepApart(NetworkEvent part, PartNote note, LogPosition source) {
    StagedEvent.Name name = StagedEvent.Name.of(part);
    FinishedEvents.Finished earlier = finished.with(name, note.content(), source);
    StagedEvent known = uploads.get(name);
    List<Long> contents = new ArrayList<>(known == null ? List.of() : known.contents());
    if (earlier != null) {
      contents.add(note.content());
      if (Objects.requireNonNull(part.part()) > contents.size()
          || !finished.hadAll(name, contents)) {
        throw new Refusal(
            Reason.DUPLICATE,
            "The record repeats part "
                + part.part()
                + " of the event that offset "
                + earlier.offset()
                + " completed, and is left out. If it belongs to a new event, send all of that again under another eventId.");
      }
    } else if (known != null && (finished.hadAll(name, contents) || known.isOtherUpload(note))) {
      abandon(
          known,
          "arrived before another event of that name began. If they were no repeats, send the whole event again under another eventId.");
    }
  }

  int size() {
    return uploads.size();
  }

  /** Stages a part. Returns its upload if that is now complete; {@link #finish} it after use. */
  @Nullable StagedEvent add(NetworkEvent part, PartNote note, LogPosition source) {
    StagedEvent known = uploads.get(StagedEvent.Name.of(part));
    if (known == null && uploads.size() >= Limits.STAGED_EVENTS) {
      throw new Refusal(
          Reason.TOO_MANY_PARTS,
          Limits.STAGED_EVENTS
              + " events of this partition are already waiting for parts. Complete them or let them expire, then send this event again.");
    }
    if (storedParts >= Limits.STAGED_PARTS
        && (known == null || known.parts().size() + 1 < known.expected)) {
      throw new Refusal(
          Reason.TOO_MANY_PARTS,
          Limits.STAGED_PARTS
              + " parts of incomplete events are already waiting in this partition. Complete them or let them expire, then send this event again.");
    }
    if (known != null && !Objects.equals(part.parts(), known.expected)) {
      drop(known);
      throw new Refusal(
          Reason.INVALID_PARTS,
          "This record says that the event has "
              + part.parts()
              + " parts, but an earlier one said "
              + known.expected
              + ". Send it again under a new eventId.");
    }
    if (known != null && known.isRefused()) {
      markRefused(part, note, source);
      return null;
    }
    StoredPart stored = new StoredPart(part, source, false);
    byte[] encoded = stored.encode();
    try {
      check(known == null ? new StagedEvent(part) : known, part, encoded.length);
    } catch (Refusal refusal) {
      // The event gets this one rejection. Its other parts only keep their places from now on.
      if (known != null) {
        List.copyOf(known.parts())
            .forEach(earlier -> markRefused(earlier.header(), earlier.note(), earlier.source()));
      }
      markRefused(part, note, source);
      throw refusal;
    }
    StagedEvent upload = put(stored, note, encoded);
    return upload.isComplete() ? upload : null;
  }

  /** The changes of a complete event, read from the store one part at a time. */
  Collection<Change> changes(StagedEvent upload) {
    List<PartPlace> places = upload.places();
    return EventParts.joinChanges(
        places.size(),
        (int) upload.changes(),
        part -> StoredPart.decode(store.get(places.get(part).offset())).event().changes());
  }

  /** Frees a complete event's parts, once it has its outcome. */
  void finish(StagedEvent upload, RulesVersion rules) {
    if (rules.detectsRepeatedParts()) {
      finished.add(upload);
    }
    drop(upload);
  }

  private void drop(StagedEvent upload) {
    upload.parts().forEach(this::delete);
    uploads.remove(upload.name);
    bytes -= upload.bytes();
    storedParts -= upload.parts().size();
  }

  /** Rejects the events that had waited too long when this record was logged. */
  void expire(LogPosition now) {
    while (!uploads.isEmpty()) {
      StagedEvent oldest = uploads.values().iterator().next();
      if (now.timestamp() - oldest.last().timestamp() <= Limits.STAGED_MILLIS) {
        return;
      }
      abandon(oldest, "arrived, and no more came within an hour. Send the whole event again.");
    }
  }

  private void abandon(StagedEvent upload, String why) {
    drop(upload);
    if (!upload.isRefused()) {
      abandoned.accept(
          new Refusal(
                  Reason.ABANDONED_PARTS,
                  "Only "
                      + upload.parts().size()
                      + " of the "
                      + upload.expected
                      + " parts of event "
                      + Text.quote(upload.name.eventId())
                      + " "
                      + why)
              .toRejection(
                  upload.name.networkId(),
                  upload.name.eventId(),
                  upload.last(),
                  null,
                  RulesVersion.CURRENT));
    }
  }

  private void delete(StagedEvent.Part part) {
    store.delete(part.source().offset());
    if (!part.note().equals(PartNote.NONE)) {
      store.putNote(PartNote.key(part.source().offset()), null);
    }
  }

  private void check(StagedEvent upload, NetworkEvent part, int length) {
    RecordChecks.checkRecordSize(length);
    if (part.objective() != null) {
      // Checked now, since a header stays in memory and so must be short.
      part.objective().hurdleRate();
    }
    StagedEvent.Part replaced = upload.part(Objects.requireNonNull(part.part()));
    long moreBytes = length - (replaced == null ? 0L : replaced.bytes());
    long moreChanges = part.changes().size() - (replaced == null ? 0L : replaced.changes());
    if (upload.bytes() + moreBytes > Limits.EVENT_BYTES
        || upload.changes() + moreChanges > Limits.EVENT_CHANGES) {
      throw new Refusal(
          Reason.EVENT_TOO_LARGE,
          "The event has passed "
              + (Limits.EVENT_BYTES >> 20)
              + " MiB or "
              + Limits.EVENT_CHANGES
              + " changes. Send its changes as several events.");
    }
    if (bytes + moreBytes > Limits.STAGED_BYTES) {
      throw new Refusal(
          Reason.TOO_MANY_PARTS,
          "This partition already holds "
              + (bytes >> 20)
              + " MiB of incomplete events. Complete them or let them expire, then send this event again.");
    }
  }

  private void markRefused(NetworkEvent part, PartNote note, LogPosition source) {
    StoredPart stored = new StoredPart(StoredPart.placeOf(part), source, true);
    StagedEvent upload = put(stored, note, stored.encode());
    if (upload.isComplete()) {
      drop(upload);
    }
  }

  private StagedEvent put(StoredPart stored, PartNote note, byte[] encoded) {
    StagedEvent upload = index(stored, note, encoded.length);
    store.put(stored.source().offset(), encoded);
    if (!note.equals(PartNote.NONE)) {
      store.putNote(PartNote.key(stored.source().offset()), note.encode());
    }
    return upload;
  }

  private StagedEvent index(StoredPart stored, PartNote note, int length) {
    NetworkEvent event = stored.event();
    StagedEvent upload =
        Objects.requireNonNullElseGet(
            uploads.remove(StagedEvent.Name.of(event)), () -> new StagedEvent(event));
    uploads.put(upload.name, upload);
    NetworkEvent header =
        event
            .asPart(event.part(), event.parts(), List.of())
            .withSender(note.producer(), note.sequence());
    StagedEvent.Part replaced =
        upload.put(
            new StagedEvent.Part(
                header, stored.source(), length, event.changes().size(), stored.refused(), note));
    bytes += length;
    storedParts += replaced == null ? 1 : 0;
    if (replaced != null) {
      delete(replaced);
      bytes -= replaced.bytes();
    }
    return upload;
  }
}
