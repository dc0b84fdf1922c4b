package dev.coppice.ledger;

import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.LogPosition;
import dev.coppice.wire.avro.EventParts;
import dev.coppice.wire.kafka.PartPlace;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The parts of one event that have arrived, without their changes. */
final class StagedEvent {
  /** The network id and the event id, which together name an upload. */
  record Name(String networkId, String eventId) {
    static Name of(NetworkEvent part) {
      return new Name(part.networkId(), Objects.requireNonNull(part.eventId()));
    }
  }

  /**
   * One stored part.
   *
   * @param header the part without its changes
   * @param refused whether the event was already rejected, so that the part only marks its place
   */
  record Part(
      NetworkEvent header,
      LogPosition source,
      int bytes,
      int changes,
      boolean refused,
      PartNote note) {
    int number() {
      return Objects.requireNonNull(header.part());
    }
  }

  final Name name;
  final int expected;
  private final SortedMap<Integer, Part> parts = new TreeMap<>();
  private LogPosition last = LogPosition.NONE;
  private long bytes;
  private long changes;
  private boolean refused;

  StagedEvent(NetworkEvent part) {
    this.name = Name.of(part);
    this.expected = Objects.requireNonNull(part.parts());
  }

  /** Returns the earlier part with the same number, which this one replaces. */
  @Nullable Part put(Part part) {
    Part replaced = parts.put(part.number(), part);
    bytes += part.bytes() - (replaced == null ? 0 : replaced.bytes());
    changes += part.changes() - (replaced == null ? 0 : replaced.changes());
    refused |= part.refused();
    last = part.source();
    return replaced;
  }

  @Nullable Part part(int number) {
    return parts.get(number);
  }

  Collection<Part> parts() {
    return parts.values();
  }

  boolean isComplete() {
    return parts.size() == expected;
  }

  boolean isRefused() {
    return refused;
  }

  /** The part that arrived last. */
  LogPosition last() {
    return last;
  }

  long bytes() {
    return bytes;
  }

  long changes() {
    return changes;
  }

  NetworkEvent header() {
    return EventParts.joinHeaders(parts.values().stream().map(Part::header).toList());
  }

  List<PartPlace> places() {
    return parts.values().stream()
        .map(part -> new PartPlace(part.source().offset(), part.note().rules()))
        .toList();
  }

  List<Long> contents() {
    return parts.values().stream().map(part -> part.note().content()).toList();
  }

  /** Whether a part with this note says that it belongs to another upload than these parts do. */
  boolean isOtherUpload(PartNote note) {
    return note.upload() != 0
        && parts.values().stream()
            .anyMatch(part -> part.note().upload() != 0 && part.note().upload() != note.upload());
  }
}
