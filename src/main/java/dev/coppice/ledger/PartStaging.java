package dev.coppice.ledger;

import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Reason;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.LogPosition;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The incomplete events of one partition. The store holds their parts; the index here is rebuilt
 * from it. Parts may come in any order, and a repeated part replaces the earlier one.
 */
final class PartStaging {
  private final PartStore store;

  /** In the order of their latest parts, so the first is the next to expire. */
  private final Map<StagedEvent.Name, StagedEvent> uploads = new LinkedHashMap<>();

  private long bytes;
  private int storedParts;

  PartStaging(PartStore store) {
    this.store = store;
    store.forEach(stored -> index(StoredPart.decode(stored), stored.length));
  }

  /** Whether a record is an event by itself. Refuses part numbers that make no sense. */
  static boolean isWhole(NetworkEvent event) {
    int parts = Objects.requireNonNullElse(event.parts(), 1);
    int part = Objects.requireNonNullElse(event.part(), parts == 1 ? 1 : 0);
    if (part < 1 || part > parts) {
      throw new Refusal(
          Reason.INVALID_PARTS,
          "The record is part "
              + event.part()
              + " of "
              + event.parts()
              + ". Give both fields, with part from 1 to parts, or neither.");
    }
    if (parts > 1 && event.eventId() == null) {
      throw new Refusal(
          Reason.INVALID_PARTS,
          "The record is part "
              + part
              + " of "
              + parts
              + " but has no eventId. Give all parts the same one.");
    }
    if (parts > Limits.EVENT_PARTS) {
      throw new Refusal(
          Reason.TOO_MANY_PARTS,
          "The event has "
              + parts
              + " parts. Use at most "
              + Limits.EVENT_PARTS
              + ", or several events.");
    }
    return parts == 1;
  }

  static void checkRecordSize(int length) {
    if (length > Limits.RECORD_BYTES) {
      throw new Refusal(
          Reason.EVENT_TOO_LARGE,
          "The record has "
              + length
              + " bytes, and the limit is "
              + Limits.RECORD_BYTES
              + ". Send the event in smaller parts.");
    }
  }

  int size() {
    return uploads.size();
  }

  /** Stages a part. Returns its upload if that is now complete; {@link #drop} it after use. */
  @Nullable StagedEvent add(NetworkEvent part, LogPosition source) {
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
      markRefused(part, source);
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
            .forEach(earlier -> markRefused(earlier.header(), earlier.source()));
      }
      markRefused(part, source);
      throw refusal;
    }
    StagedEvent upload = put(stored, encoded);
    return upload.isComplete() ? upload : null;
  }

  /** The changes of a complete upload, read from the store one part at a time. */
  Iterable<Change> changes(StagedEvent upload) {
    return () ->
        new Iterator<>() {
          private final Iterator<StagedEvent.Part> parts = upload.parts().iterator();
          private Iterator<Change> current = Collections.emptyIterator();

          @Override
          public boolean hasNext() {
            while (!current.hasNext() && parts.hasNext()) {
              current =
                  StoredPart.decode(store.get(parts.next().source().offset()))
                      .event()
                      .changes()
                      .iterator();
            }
            return current.hasNext();
          }

          @Override
          public Change next() {
            if (!hasNext()) {
              throw new NoSuchElementException();
            }
            return current.next();
          }
        };
  }

  void drop(StagedEvent upload) {
    upload.parts().forEach(part -> store.delete(part.source().offset()));
    uploads.remove(upload.name);
    bytes -= upload.bytes();
    storedParts -= upload.parts().size();
  }

  /** Rejects the events that had waited too long when this record was logged. */
  void expire(LogPosition now, Consumer<Rejection> rejections) {
    while (!uploads.isEmpty()) {
      StagedEvent oldest = uploads.values().iterator().next();
      if (now.timestamp() - oldest.last().timestamp() <= Limits.STAGED_MILLIS) {
        return;
      }
      drop(oldest);
      if (!oldest.isRefused()) {
        rejections.accept(
            new Refusal(
                    Reason.ABANDONED_PARTS,
                    "Only "
                        + oldest.parts().size()
                        + " of the "
                        + oldest.expected
                        + " parts of event "
                        + Text.quote(oldest.name.eventId())
                        + " arrived, and no more came within an hour. Send the whole event again.")
                .toRejection(oldest.name.networkId(), oldest.name.eventId(), oldest.last(), null));
      }
    }
  }

  private void check(StagedEvent upload, NetworkEvent part, int length) {
    checkRecordSize(length);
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

  private void markRefused(NetworkEvent part, LogPosition source) {
    NetworkEvent place =
        new NetworkEvent(
            part.networkId(),
            part.eventId(),
            null,
            null,
            false,
            part.part(),
            part.parts(),
            List.of());
    StoredPart stored = new StoredPart(place, source, true);
    StagedEvent upload = put(stored, stored.encode());
    if (upload.isComplete()) {
      drop(upload);
    }
  }

  private StagedEvent put(StoredPart stored, byte[] encoded) {
    StagedEvent upload = index(stored, encoded.length);
    store.put(stored.source().offset(), encoded);
    return upload;
  }

  private StagedEvent index(StoredPart stored, int length) {
    NetworkEvent event = stored.event();
    StagedEvent upload =
        Objects.requireNonNullElseGet(
            uploads.remove(StagedEvent.Name.of(event)), () -> new StagedEvent(event));
    uploads.put(upload.name, upload);
    NetworkEvent header =
        new NetworkEvent(
            event.networkId(),
            event.eventId(),
            event.expectedVersion(),
            event.objective(),
            event.replace(),
            event.part(),
            event.parts(),
            List.of());
    StagedEvent.Part replaced =
        upload.put(
            new StagedEvent.Part(
                header, stored.source(), length, event.changes().size(), stored.refused()));
    bytes += length;
    storedParts += replaced == null ? 1 : 0;
    if (replaced != null) {
      store.delete(replaced.source().offset());
      bytes -= replaced.bytes();
    }
    return upload;
  }
}
