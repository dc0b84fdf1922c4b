package dev.coppice.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.PartitionReader;
import java.nio.ByteBuffer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of one partition, to be played once. It is packed in one buffer, so that playing it
 * costs neither cache misses nor the collector's time.
 */
final class Recording {
  private ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
  private int count;
  private long bytes;
  private int played;

  /** The committed records from an offset to the end. */
  Recording(Cluster cluster, TopicPartition partition, long from) {
    try (PartitionReader reader = new PartitionReader(cluster, partition, from)) {
      reader.settle();
      for (ConsumerRecord<byte[], byte[]> record = reader.take();
          record != null;
          record = reader.take()) {
        count++;
        put(record.key());
        put(record.value());
        for (Header header : record.headers()) {
          put(header.key().getBytes(UTF_8));
          put(header.value());
        }
        put(null);
      }
    }
    buffer.flip();
  }

  int count() {
    return count;
  }

  /** Of keys, values and headers. */
  long bytes() {
    return bytes;
  }

  int played() {
    return played;
  }

  Record<byte[], byte[]> next(long timestamp) {
    played++;
    byte[] key = get();
    byte[] value = get();
    Headers headers = new RecordHeaders();
    for (byte[] name = get(); name != null; name = get()) {
      headers.add(new String(name, UTF_8), get());
    }
    return new Record<>(key, value, timestamp, headers);
  }

  private void put(byte @Nullable [] field) {
    int length = field == null ? 0 : field.length;
    if (buffer.remaining() < Integer.BYTES + length) {
      buffer = ByteBuffer.allocate(2 * (buffer.capacity() + length)).put(buffer.flip());
    }
    if (field == null) {
      buffer.putInt(-1);
    } else {
      buffer.putInt(length).put(field);
    }
    bytes += length;
  }

  private byte @Nullable [] get() {
    int length = buffer.getInt();
    if (length < 0) {
      return null;
    }
    byte[] field = new byte[length];
    buffer.get(field);
    return field;
  }
}
