package dev.coppice.wire.avro;

import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import java.util.AbstractCollection;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Cuts a large event into records that a default broker accepts. */
public final class EventParts {
  private static final int PART_BYTES = 512 * 1024;

  private EventParts() {}

  /** The event itself if it fits or is already a part; otherwise parts that share an event id. */
  public static List<NetworkEvent> split(NetworkEvent event) {
    return split(event, change -> {});
  }

  /** As {@link #split(NetworkEvent)}, showing {@code check} every change in the same pass. */
  public static List<NetworkEvent> split(NetworkEvent event, Consumer<Change> check) {
    List<Change> changes = event.changes();
    if (changes.size() < 2 || (event.parts() != null && event.parts() != 1)) {
      changes.forEach(check);
      return List.of(event);
    }
    List<List<Change>> chunks = new ArrayList<>();
    AvroOutput out = new AvroOutput();
    int start = 0;
    for (int i = 0; i < changes.size(); i++) {
      Change change = changes.get(i);
      check.accept(change);
      EventCodec.writeChange(change, out);
      if (out.size() >= PART_BYTES || i == changes.size() - 1) {
        chunks.add(new EncodedChanges(changes.subList(start, i + 1), out.toArray()));
        start = i + 1;
        out.clear();
      }
    }
    if (chunks.size() == 1) {
      return List.of(event);
    }
    String eventId = event.eventId() != null ? event.eventId() : UUID.randomUUID().toString();
    List<NetworkEvent> parts = new ArrayList<>();
    for (List<Change> chunk : chunks) {
      parts.add(event.withEventId(eventId).asPart(parts.size() + 1, chunks.size(), chunk));
    }
    return parts;
  }

  /** The same event, with its changes encoded now, for one that is written several times. */
  public static NetworkEvent encoded(NetworkEvent event) {
    AvroOutput out = new AvroOutput();
    EncodedChanges.write(event.changes(), out);
    return event.asPart(
        event.part(), event.parts(), new EncodedChanges(event.changes(), out.toArray()));
  }

  /** An event's own fields, each from the first of its parts that gives it, with no changes. */
  public static NetworkEvent joinHeaders(List<NetworkEvent> parts) {
    return new NetworkEvent(
        parts.get(0).networkId(),
        parts.get(0).eventId(),
        first(parts, NetworkEvent::expectedVersion),
        first(parts, NetworkEvent::objective),
        parts.stream().anyMatch(NetworkEvent::replace),
        null,
        null,
        List.of(),
        first(parts, NetworkEvent::producer),
        first(parts, NetworkEvent::sequence));
  }

  /**
   * The changes of all parts, end to end. Each part is read as it is reached, so that a large event
   * is never in memory at once.
   *
   * @param part gives the changes of a part, counted from 0
   */
  public static Collection<Change> joinChanges(
      int parts, int changes, IntFunction<List<Change>> part) {
    return new AbstractCollection<>() {
      @Override
      public int size() {
        return changes;
      }

      @Override
      public Iterator<Change> iterator() {
        return IntStream.range(0, parts).mapToObj(part).flatMap(List::stream).iterator();
      }
    };
  }

  private static <T> @Nullable T first(
      List<NetworkEvent> parts, Function<NetworkEvent, @Nullable T> field) {
    return parts.stream().map(field).filter(Objects::nonNull).findFirst().orElse(null);
  }
}
