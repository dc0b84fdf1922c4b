package dev.coppice.streams.metrics;

import dev.coppice.config.Setting;
import dev.coppice.network.model.Text;
import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Names, in the log, a transaction that has been holding up a partition of the events. */
final class OpenTransactions {
  private static final Logger LOG = LoggerFactory.getLogger(OpenTransactions.class);
  private static final Duration FIRST_WARNING = Duration.ofSeconds(10);
  private static final Duration REMINDER = Duration.ofMinutes(1);

  /** Where a partition is held up, and when on {@link System#nanoTime} to say so. */
  private record Block(long offset, long warnAt) {}

  private final Cluster cluster;
  private final Map<TopicPartition, Block> blocks = new HashMap<>();

  OpenTransactions(Cluster cluster) {
    this.cluster = cluster;
  }

  void check(TopicPartition log, long stableEnd, long end) {
    Block block = blocks.get(log);
    long now = System.nanoTime();
    if (stableEnd >= end) {
      blocks.remove(log);
    } else if (block == null || block.offset() != stableEnd) {
      blocks.put(log, new Block(stableEnd, now + FIRST_WARNING.toNanos()));
    } else if (now - block.warnAt() >= 0) {
      blocks.put(log, new Block(stableEnd, now + REMINDER.toNanos()));
      LOG.warn(
          "{} offsets of {} wait behind an open transaction of {}. Have that producer commit or abort it, or wait for its transaction.timeout.ms, or end it with: kafka-transactions.sh --bootstrap-server {} abort --topic {} --partition {} --start-offset {}",
          end - stableEnd,
          log,
          owner(log, stableEnd),
          cluster.settings().get(Setting.BOOTSTRAP_SERVERS),
          log.topic(),
          log.partition(),
          stableEnd);
    }
  }

  /** The broker tells a transactional id only to those who may describe it. */
  private String owner(TopicPartition log, long offset) {
    String owner = "an unknown producer";
    try {
      for (ProducerState producer :
          cluster
              .await(cluster.admin().describeProducers(List.of(log)).partitionResult(log))
              .activeProducers()) {
        if (producer.currentTransactionStartOffset().equals(OptionalLong.of(offset))) {
          owner = "the producer with the id " + producer.producerId();
          for (TransactionListing listed :
              cluster.await(
                  cluster
                      .admin()
                      .listTransactions(
                          new ListTransactionsOptions()
                              .filterProducerIds(List.of(producer.producerId())))
                      .all())) {
            owner += " and the transactional.id " + Text.quote(listed.transactionalId());
          }
        }
      }
    } catch (Outage e) {
      LOG.debug("Cannot describe the producers of {}. {}", log, e.getMessage());
    }
    return owner;
  }
}
