package dev.coppice.client;

import dev.coppice.client.internal.OutcomeReader;
import dev.coppice.network.Outcome;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Text;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.serde.Serdes;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * One network's plan, kept current from its committed recommendations. It joins no consumer group.
 * Not thread-safe.
 */
public final class Subscription implements AutoCloseable {
  private final String networkId;
  private final OutcomeReader reader;
  private final NavigableSet<String> plan = new TreeSet<>(Text.ORDER);
  private @Nullable Recommendation latest;

  Subscription(Cluster cluster, Serdes serdes, String networkId, int home) {
    this.networkId = networkId;
    TopicPartition partition = new TopicPartition(cluster.topics().recommendations(), home);
    reader = new OutcomeReader(cluster, serdes);
    try {
      long end = cluster.stableEnd(partition);
      reader.seek(Map.of(partition, cluster.start(partition)));
      reader.drain(partition, end, this::adopt);
    } catch (RuntimeException e) {
      reader.close();
      throw e;
    }
  }

  /**
   * Waits for the network's next recommendation, and brings {@link #plan} up to it.
   *
   * @return the recommendation with its parts joined, or empty if none came in time
   * @throws UnavailableException if Kafka or the registry fails; polling again loses nothing
   */
  public Optional<Recommendation> poll(Duration timeout) {
    return UnavailableException.guard(
        () -> Optional.ofNullable((Recommendation) reader.next(timeout, this::adopt)));
  }

  /** The last recommendation seen, or empty if the network has had no event. */
  public Optional<Recommendation> latest() {
    return Optional.ofNullable(latest);
  }

  /** A read-only view of the ids in the plan as of {@link #latest}, however large it is. */
  public SortedSet<String> plan() {
    return Collections.unmodifiableSortedSet(plan);
  }

  @Override
  public void close() {
    reader.close();
  }

  private boolean adopt(Outcome outcome) {
    if (!(outcome instanceof Recommendation next) || !next.networkId().equals(networkId)) {
      return false;
    }
    long expected = latest == null ? 1 : latest.version() + 1;
    if (next.version() == expected) {
      next.removed().forEach(plan::remove);
      plan.addAll(next.added());
    } else if (next.nodes() != null) {
      plan.clear();
      plan.addAll(next.nodes());
    } else {
      throw new IllegalStateException(
          "The recommendations of "
              + Text.quote(networkId)
              + " have version "
              + next.version()
              + " where "
              + expected
              + " should be, so the plan cannot be followed. Read the plans topic instead, and run 'coppice audit'.");
    }
    latest = next;
    return true;
  }
}
