package dev.coppice.ledger;

import dev.coppice.config.SetupException;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.LogPosition;
import dev.coppice.wire.avro.EventCodec;
import java.nio.ByteBuffer;
import java.util.List;

/** A part as the {@link PartStore} holds it. The layout is in docs/formats.md. */
record StoredPart(NetworkEvent event, LogPosition source, boolean refused) {
  private static final byte FORMAT = 1;
  private static final int PREFIX_BYTES = 2 + Integer.BYTES + 2 * Long.BYTES;

  byte[] encode() {
    byte[] avro = EventCodec.INSTANCE.encode(event, FORMAT);
    return ByteBuffer.allocate(PREFIX_BYTES + avro.length)
        .put(FORMAT)
        .put((byte) (refused ? 1 : 0))
        .putInt(source.partition())
        .putLong(source.offset())
        .putLong(source.timestamp())
        .put(avro)
        .array();
  }

  static StoredPart decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    SetupException.checkFormat("A staged part", in.get(), FORMAT);
    boolean refused = in.get() == 1;
    LogPosition source = new LogPosition(in.getInt(), in.getLong(), in.getLong());
    return new StoredPart(EventCodec.INSTANCE.decode(bytes, PREFIX_BYTES, FORMAT), source, refused);
  }

  /** What is kept of a part whose event has been rejected. */
  static NetworkEvent placeOf(NetworkEvent part) {
    return new NetworkEvent(
        part.networkId(), part.eventId(), null, null, false, part.part(), part.parts(), List.of());
  }
}
