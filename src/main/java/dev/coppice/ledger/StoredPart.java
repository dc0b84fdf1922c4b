package dev.coppice.ledger;

import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Source;
import dev.coppice.wire.EventParts;
import dev.coppice.wire.SetupException;
import java.nio.ByteBuffer;

/** A part as the {@link PartStore} holds it. The layout is in docs/formats.md. */
record StoredPart(NetworkEvent event, Source source, boolean refused) {
  private static final byte FORMAT = 1;
  private static final int PREFIX_BYTES = 2 + Integer.BYTES + 2 * Long.BYTES;

  byte[] encode() {
    byte[] avro = EventParts.encode(event);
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
    Source source = new Source(in.getInt(), in.getLong(), in.getLong());
    return new StoredPart(EventParts.decode(bytes, PREFIX_BYTES), source, refused);
  }
}
