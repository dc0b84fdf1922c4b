package dev.coppice.wire.avro;

import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** Cuts a large event into records that a default broker accepts. */
public final class EventParts {
  private static final int PART_BYTES = 512 * 1024;

  private EventParts() {}

  /** The event itself if it fits or is already a part; otherwise parts that share an event id. */
  public static List<NetworkEvent> split(NetworkEvent event) {
    List<Change> changes = event.changes();
    if (changes.size() < 2 || (event.parts() != null && event.parts() != 1)) {
      return List.of(event);
    }
    List<List<Change>> chunks = new ArrayList<>();
    AvroOutput out = new AvroOutput();
    int start = 0;
    for (int i = 0; i < changes.size(); i++) {
      EventCodec.writeChange(changes.get(i), out);
      if (out.size() >= PART_BYTES || i == changes.size() - 1) {
        chunks.add(changes.subList(start, i + 1));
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
      parts.add(
          new NetworkEvent(
              event.networkId(),
              eventId,
              event.expectedVersion(),
              event.objective(),
              event.replace(),
              parts.size() + 1,
              chunks.size(),
              chunk));
    }
    return parts;
  }

  /** A part as bare Avro, to be stored without depending on a registry. */
  public static byte[] encode(NetworkEvent part) {
    return EventCodec.INSTANCE.encode(part);
  }

  public static NetworkEvent decode(byte[] bytes, int from) {
    return EventCodec.INSTANCE.decode(bytes, from);
  }
}
