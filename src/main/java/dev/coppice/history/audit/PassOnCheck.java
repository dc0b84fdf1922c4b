package dev.coppice.history.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.Diverged;
import dev.coppice.history.Divergence;
import dev.coppice.ledger.LogRecord;
import dev.coppice.wire.kafka.OriginHeader;
import dev.coppice.wire.kafka.PartitionReader;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Checks that each misplaced record of one partition has its copy at home, unchanged and in order,
 * and that no copy in this partition is there twice. It reads each home partition at most once.
 */
final class PassOnCheck implements AutoCloseable {
  private final DeploymentTopics logs;
  private final int partition;
  private final Map<Integer, PartitionReader> homes = new HashMap<>();
  private final Map<Integer, Long> lastCopied = new HashMap<>();

  PassOnCheck(DeploymentTopics logs, int partition) {
    this.logs = logs;
    this.partition = partition;
  }

  void misplaced(LogRecord record, byte[] key, int home) {
    PartitionReader copies =
        homes.computeIfAbsent(home, p -> logs.from(logs.topics().events(), p, 0, null));
    long offset = record.source().offset();
    ConsumerRecord<byte[], byte[]> copy = nextCopy(copies, offset);
    if (copy == null) {
      copies.settle();
      copy = nextCopy(copies, offset);
    }
    if (copy == null
        || !new OriginHeader(partition, offset).equals(OriginHeader.of(copy.headers()))) {
      throw wrong(key, offset, "a copy in partition " + home, "none");
    }
    if (!Arrays.equals(copy.key(), key) || !Arrays.equals(copy.value(), record.value())) {
      throw wrong(
          key,
          offset,
          "the same bytes at offset " + copy.offset() + " of partition " + home,
          "other bytes");
    }
  }

  /** Call with each record of this partition. */
  void arrived(LogRecord record) {
    OriginHeader origin = OriginHeader.of(record.headers());
    if (origin != null && record.key() != null) {
      Long before = lastCopied.put(origin.partition(), origin.offset());
      if (before != null && before >= origin.offset()) {
        throw wrong(
            record.key(),
            record.source().offset(),
            "a copy of a record after offset " + before + " of partition " + origin.partition(),
            "a copy of offset " + origin.offset());
      }
    }
  }

  @Override
  public void close() {
    homes.values().forEach(PartitionReader::close);
  }

  private @Nullable ConsumerRecord<byte[], byte[]> nextCopy(PartitionReader copies, long from) {
    for (ConsumerRecord<byte[], byte[]> record = copies.take();
        record != null;
        record = copies.take()) {
      OriginHeader origin = OriginHeader.of(record.headers());
      if (origin != null && origin.partition() == partition && origin.offset() >= from) {
        return record;
      }
    }
    return null;
  }

  private Diverged wrong(byte[] key, long offset, String expected, String found) {
    return new Diverged(
        new Divergence(
            Divergence.Kind.WRONG_PASS_ON,
            new String(key, UTF_8),
            null,
            logs.topics().events(),
            partition,
            offset,
            null,
            expected,
            found));
  }
}
