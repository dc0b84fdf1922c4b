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
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToLongFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Checks that each misplaced record of one partition has its copy at home, unchanged and in order,
 * and that no copy in this partition is there twice. It reads each home partition at most once.
 */
final class PassOnCheck implements AutoCloseable {
  private final DeploymentTopics logs;
  private final int partition;
  private final IntToLongFunction copiesFrom;
  private final Map<Integer, PartitionReader> homes = new HashMap<>();

  /** The home partitions whose start is deleted, until a copy has been met there. */
  private final Set<Integer> cut = new HashSet<>();

  private final Map<Integer, Long> lastCopied = new HashMap<>();

  /** {@code copiesFrom} gives each partition's first offset at which a copy may lie. */
  PassOnCheck(AuditStart start, IntToLongFunction copiesFrom) {
    this.logs = start.logs();
    this.partition = start.partition();
    this.copiesFrom = start.place() == null ? home -> 0 : copiesFrom;
    if (start.place() != null) {
      lastCopied.putAll(start.place().lastCopied());
    }
  }

  Map<Integer, Long> lastCopied() {
    return Map.copyOf(lastCopied);
  }

  void misplaced(LogRecord record, byte[] key, int home) {
    PartitionReader copies = homes.computeIfAbsent(home, this::open);
    long offset = record.source().offset();
    ConsumerRecord<byte[], byte[]> copy = nextCopy(copies, offset);
    if (copy == null) {
      copies.settle();
      copy = nextCopy(copies, offset);
    }
    if (copy == null
        || !new OriginHeader(partition, offset).equals(OriginHeader.of(copy.headers()))) {
      if (cut.contains(home)) {
        return;
      }
      throw wrong(key, offset, "a copy in partition " + home, "none");
    }
    // Copies come in order, so none after this one can have been deleted.
    cut.remove(home);
    copies.take();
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

  private PartitionReader open(int home) {
    TopicPartition log = new TopicPartition(logs.topics().events(), home);
    long start = logs.cluster().start(log);
    if (start > copiesFrom.applyAsLong(home)) {
      cut.add(home);
    }
    return new PartitionReader(logs.cluster(), log, Math.max(start, copiesFrom.applyAsLong(home)));
  }

  /** The next copy of a record from this offset on, without taking it. */
  private @Nullable ConsumerRecord<byte[], byte[]> nextCopy(PartitionReader copies, long from) {
    for (ConsumerRecord<byte[], byte[]> record = copies.peek();
        record != null;
        record = copies.peek()) {
      OriginHeader origin = OriginHeader.of(record.headers());
      if (origin != null && origin.partition() == partition && origin.offset() >= from) {
        return record;
      }
      copies.take();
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
