package dev.coppice.snapshot;

import dev.coppice.wire.avro.AvroInput;
import dev.coppice.wire.avro.AvroOutput;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A record of the index topic. Its first number tells its kind. The layouts are in docs/formats.md.
 */
public sealed interface IndexRecord {
  /** One that gives a {@link PartitionIndex}. */
  sealed interface Index extends IndexRecord {
    /** As {@link PartitionIndex#events}. */
    long events();
  }

  /** Points to an index that is stored whole in the snapshots topic. */
  record Whole(long events, BlobRef blob) implements Index {}

  /**
   * What has changed since the index before.
   *
   * @param base the offset of the {@link Whole} that the changes started from
   * @param number counts the changes since that one, from 1
   */
  record Changes(long events, long base, int number, Compression.Packed entries) implements Index {}

  /**
   * Asks the partition's task for a snapshot of each network, at or after this offset of the
   * snapshots topic.
   */
  record Request(long floor) implements IndexRecord {}

  /** The request has been met, and nothing before these two offsets is needed. */
  record Answer(long floor, long events, long recommendations, int networks)
      implements IndexRecord {}

  default byte[] encode() {
    AvroOutput out = new AvroOutput();
    if (this instanceof Whole whole) {
      LongStream.of(1, whole.events()).forEach(out::number);
      whole.blob().write(out);
    } else if (this instanceof Changes changes) {
      LongStream.of(
              2, changes.events(), changes.base(), changes.number(), changes.entries().length())
          .forEach(out::number);
      out.bytes(changes.entries().bytes());
    } else if (this instanceof Request request) {
      LongStream.of(3, request.floor()).forEach(out::number);
    } else if (this instanceof Answer answer) {
      LongStream.of(4, answer.floor(), answer.events(), answer.recommendations(), answer.networks())
          .forEach(out::number);
    }
    return out.toArray();
  }

  /** Throws {@link Damaged}. */
  static IndexRecord decode(byte @Nullable [] value) {
    return Damaged.guard(
        () -> {
          AvroInput in = new AvroInput(value == null ? new byte[0] : value, 0);
          IndexRecord record =
              switch (in.readInt()) {
                case 1 -> new Whole(in.readLong(), BlobRef.read(in));
                case 2 -> new Changes(in.readLong(), in.readLong(), in.readInt(), readPacked(in));
                case 3 -> new Request(in.readLong());
                case 4 -> new Answer(in.readLong(), in.readLong(), in.readLong(), in.readInt());
                default -> throw new Damaged("it is of a kind that this release does not know");
              };
          in.expectEnd();
          return record;
        });
  }

  /** Null if the value is damaged. */
  static @Nullable IndexRecord tryToDecode(byte @Nullable [] value) {
    try {
      return decode(value);
    } catch (Damaged damaged) {
      return null;
    }
  }

  private static Compression.Packed readPacked(AvroInput in) {
    int length = in.readInt();
    if (length < 0) {
      throw new Damaged("its length is negative");
    }
    return new Compression.Packed(in.bytes(), length);
  }
}
