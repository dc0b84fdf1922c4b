package dev.coppice.streams.transactions;

import dev.coppice.network.model.Text;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.PartitionReader;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.requests.TransactionResult;
import org.apache.kafka.common.requests.WriteTxnMarkersRequest.TxnMarkerEntry;
import org.apache.kafka.coordinator.transaction.TransactionLog;
import org.apache.kafka.coordinator.transaction.TransactionMetadata;
import org.apache.kafka.coordinator.transaction.TransactionState;
import org.jspecify.annotations.Nullable;

/**
 * Writes the markers that a transaction's coordinator has left out.
 *
 * <p>Kafka 4.3 and 4.4.0 take a partition that has no leader for a deleted one, and call a
 * transaction complete without marking it there (KAFKA-20734). That partition then stays blocked.
 * Kafka's own tool can only abort, which would lose committed records. This class reads what the
 * coordinator decided from its log, and writes that.
 */
public final class LostMarkers {
  private static final String STATE_LOG = "__transaction_state";

  /** A transaction that has been given its marker. */
  public record Written(
      String topic, int partition, long offset, String transactionalId, boolean committed) {
    /** For people. */
    public String describe() {
      return (committed ? "Committed" : "Aborted")
          + " the transaction of "
          + Text.quote(transactionalId)
          + " at offset "
          + offset
          + " of "
          + topic
          + "-"
          + partition
          + ", as its coordinator had decided.";
    }
  }

  /**
   * What one pass did.
   *
   * @param ending transactions that their coordinator is still marking
   * @param unknown transactions of which the coordinator's log no longer tells
   */
  public record Result(
      List<Written> written, List<OpenTransaction> ending, List<OpenTransaction> unknown) {}

  /** The coordinator's last word on one transaction, and whether it has moved on since. */
  private record Decision(TransactionMetadata record, boolean completed) {}

  private LostMarkers() {}

  /** Mends the chosen topics, and the offsets of consumer groups. */
  public static Result write(Cluster cluster, Predicate<String> topics) {
    List<TopicPartition> logs =
        OpenTransaction.partitions(cluster, topics.or(OpenTransaction.GROUP_OFFSETS::equals));
    List<OpenTransaction> suspects = new ArrayList<>(OpenTransaction.in(cluster, logs));
    suspects.removeIf(open -> isUnderWay(open.listing(cluster)));
    Result result = new Result(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    if (suspects.isEmpty()) {
      return result;
    }
    Map<OpenTransaction, Decision> decisions = decisions(cluster, suspects);
    // A marker that was on its way has arrived by the time that the log says "complete".
    suspects.retainAll(OpenTransaction.in(cluster, logs));
    for (OpenTransaction open : suspects) {
      Decision decision = decisions.get(open);
      if (decision == null) {
        result.unknown().add(open);
      } else if (decision.completed()) {
        result.written().add(mark(cluster, open, decision.record()));
      } else if (decision.record().state() != TransactionState.ONGOING) {
        result.ending().add(open);
      }
    }
    return result;
  }

  private static boolean isUnderWay(@Nullable TransactionListing listing) {
    return listing != null
        && listing.state() == org.apache.kafka.clients.admin.TransactionState.ONGOING;
  }

  private static Map<OpenTransaction, Decision> decisions(
      Cluster cluster, List<OpenTransaction> suspects) {
    Map<OpenTransaction, Decision> decisions = new HashMap<>();
    for (int p = cluster.partitions(STATE_LOG).orElse(0) - 1; p >= 0; p--) {
      TopicPartition log = new TopicPartition(STATE_LOG, p);
      try (PartitionReader reader = new PartitionReader(cluster, log, cluster.start(log))) {
        for (ConsumerRecord<byte[], byte[]> record = reader.take();
            record != null;
            record = reader.take()) {
          if (record.value() != null
              && TransactionLog.read(ByteBuffer.wrap(record.key()), ByteBuffer.wrap(record.value()))
                  instanceof TransactionLog.TxnRecord entry) {
            suspects.forEach(
                open ->
                    decisions.compute(
                        open, (same, before) -> after(before, entry.metadata(), open)));
          }
        }
      }
    }
    return decisions;
  }

  /** What is known of a transaction once one more record of the coordinator's log has been read. */
  private static @Nullable Decision after(
      @Nullable Decision before, TransactionMetadata record, OpenTransaction open) {
    TransactionState state = record.state();
    boolean decided = before != null && before.record().state() != TransactionState.ONGOING;
    // Ending a transaction raises the epoch, unless the producer speaks the older protocol.
    boolean settled =
        before != null && decided && before.record().producerEpoch() > open.producerEpoch();
    boolean own =
        record.producerId() == open.producerId() && record.producerEpoch() >= open.producerEpoch();
    if (own && !settled && record.topicPartitions().contains(open.log())) {
      return new Decision(record, false);
    }
    if (before != null
        && decided
        && before.record().transactionalId().equals(record.transactionalId())) {
      return new Decision(before.record(), before.completed() || state != before.record().state());
    }
    // Compaction may have left only the record that completes it, which lists no partitions.
    boolean completes =
        state == TransactionState.COMPLETE_COMMIT || state == TransactionState.COMPLETE_ABORT;
    return own
            && completes
            && record.producerEpoch() == open.producerEpoch() + 1
            && record.clientTransactionVersion().supportsEpochBump()
        ? new Decision(record, true)
        : before;
  }

  private static Written mark(Cluster cluster, OpenTransaction open, TransactionMetadata record) {
    boolean commit =
        record.state() == TransactionState.PREPARE_COMMIT
            || record.state() == TransactionState.COMPLETE_COMMIT;
    MarkerWriter.write(
        cluster,
        new TxnMarkerEntry(
            open.producerId(),
            record.producerEpoch(),
            open.coordinatorEpoch(),
            commit ? TransactionResult.COMMIT : TransactionResult.ABORT,
            List.of(open.log()),
            record.clientTransactionVersion().featureLevel()));
    return new Written(
        open.log().topic(),
        open.log().partition(),
        open.offset(),
        record.transactionalId(),
        commit);
  }
}
