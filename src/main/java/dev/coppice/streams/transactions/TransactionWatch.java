package dev.coppice.streams.transactions;

import dev.coppice.config.Setting;
import dev.coppice.config.Topics;
import dev.coppice.network.model.Text;
import dev.coppice.wire.kafka.Cluster;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Names, in the log, each transaction that keeps holding up one of a deployment's partitions. */
public final class TransactionWatch {
  private static final Logger LOG = LoggerFactory.getLogger(TransactionWatch.class);
  private static final Duration LOOK = Duration.ofSeconds(5);
  private static final Duration FIRST_WARNING = Duration.ofSeconds(10);
  private static final Duration REMINDER = Duration.ofMinutes(1);

  private final Cluster cluster;
  private final String applicationId;

  /** When to speak of each, on {@link System#nanoTime}. */
  private final Map<OpenTransaction, Long> warnAt = new HashMap<>();

  private long lookAt = System.nanoTime();

  public TransactionWatch(Cluster cluster, String applicationId) {
    this.cluster = cluster;
    this.applicationId = applicationId;
  }

  /** The topics that a deployment's service, or a bridge of it, writes in transactions. */
  public static Predicate<String> topicsOf(Topics topics, String applicationId) {
    return topic ->
        topic.startsWith(topics.prefix() + ".") || topic.startsWith(applicationId + "-");
  }

  /** Call every few seconds. Throws an {@link Outage} if Kafka does not answer. */
  public void check() {
    long now = System.nanoTime();
    if (now - lookAt < 0) {
      return;
    }
    lookAt = now + LOOK.toNanos();
    List<OpenTransaction> found =
        OpenTransaction.in(
            cluster,
            OpenTransaction.partitions(
                cluster,
                topicsOf(cluster.topics(), applicationId)
                    .or(OpenTransaction.GROUP_OFFSETS::equals)));
    warnAt.keySet().retainAll(found);
    for (OpenTransaction open : found) {
      if (now - warnAt.computeIfAbsent(open, same -> now + FIRST_WARNING.toNanos()) >= 0) {
        warnAt.put(open, now + REMINDER.toNanos());
        warn(open);
      }
    }
  }

  /** The broker tells a transactional id only to those who may describe it. */
  private void warn(OpenTransaction open) {
    TransactionListing listing = open.listing(cluster);
    if (!OpenTransaction.in(cluster, List.of(open.log())).contains(open)) {
      // It ended in good order while its coordinator was being asked.
      return;
    }
    String topic = open.log().topic();
    String owner =
        "the producer with the id "
            + open.producerId()
            + (listing == null
                ? ""
                : " and the transactional.id " + Text.quote(listing.transactionalId()));
    boolean ours = listing != null && listing.transactionalId().startsWith(applicationId + "-");
    boolean lost =
        listing != null
            && Set.of(
                    TransactionState.EMPTY,
                    TransactionState.COMPLETE_COMMIT,
                    TransactionState.COMPLETE_ABORT)
                .contains(listing.state());
    String repair =
        "coppice repair --bootstrap-server "
            + cluster.settings().get(Setting.BOOTSTRAP_SERVERS)
            + " --topic-prefix "
            + cluster.topics().prefix();
    if (lost && (ours || !topic.equals(OpenTransaction.GROUP_OFFSETS))) {
      LOG.error(
          "A transaction of {} hangs at offset {} of {}: its coordinator has ended it, but left no marker there (KAFKA-20734, in Kafka 4.3 and 4.4.0). Do not abort it, which can lose committed records. Write the missing marker with: {}",
          owner,
          open.offset(),
          open.log(),
          repair);
    } else if (!lost && topic.equals(cluster.topics().events())) {
      String abort =
          "kafka-transactions.sh --bootstrap-server "
              + cluster.settings().get(Setting.BOOTSTRAP_SERVERS)
              + " abort --topic "
              + topic
              + " --partition "
              + open.log().partition()
              + " --start-offset "
              + open.offset();
      LOG.warn(
          "{} offsets of {} wait behind an open transaction of {}. Have that producer commit or abort it, or wait for its transaction.timeout.ms, or {}",
          cluster.end(open.log()) - open.offset(),
          open.log(),
          owner,
          // Aborting is safe only while the transaction is known to be undecided.
          listing != null && listing.state() == TransactionState.ONGOING
              ? "end it with: " + abort
              : "if it outlasts that, run: " + repair);
    }
  }
}
