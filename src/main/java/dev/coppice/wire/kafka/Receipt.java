package dev.coppice.wire.kafka;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A record of the receipts topic. A staged part or a keyless event that is passed on has no outcome
 * to say which rules read it, so this does. No receipt means the first version.
 */
public record Receipt(long offset, int rulesVersion) {
  private static final byte FORMAT = 1;
  private static final int BYTES = 2 + Long.BYTES;

  public byte[] encode() {
    return ByteBuffer.allocate(BYTES).put(FORMAT).put((byte) rulesVersion).putLong(offset).array();
  }

  /** Null if the value is no receipt. */
  public static @Nullable Receipt decode(byte @Nullable [] value) {
    return value == null || value.length != BYTES || value[0] != FORMAT
        ? null
        : new Receipt(ByteBuffer.wrap(value).getLong(2), value[1]);
  }
}
