package dev.coppice.snapshot;

import dev.coppice.config.SetupException;
import dev.coppice.wire.avro.AvroInput;
import dev.coppice.wire.avro.AvroOutput;
import org.jspecify.annotations.Nullable;

/**
 * A record of the index topic, which points to one {@link PartitionIndex}.
 *
 * @param events as {@link PartitionIndex#events}
 */
public record IndexRef(long events, BlobRef blob) {
  private static final int FORMAT = 1;

  byte[] encode() {
    AvroOutput out = new AvroOutput();
    out.number(FORMAT);
    out.number(events);
    blob.write(out);
    return out.toArray();
  }

  public static IndexRef decode(byte @Nullable [] value) {
    return Damaged.guard(
        () -> {
          AvroInput in = new AvroInput(value == null ? new byte[0] : value, 0);
          SetupException.checkFormat("An index record", in.readInt(), FORMAT);
          IndexRef ref = new IndexRef(in.readLong(), BlobRef.read(in));
          in.expectEnd();
          return ref;
        });
  }
}
