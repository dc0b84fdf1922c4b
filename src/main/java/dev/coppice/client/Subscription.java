package dev.coppice.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.client.internal.OutcomeFollower;
import dev.coppice.config.Topics;
import dev.coppice.network.Outcome;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Text;
import dev.coppice.snapshot.Snapshot;
import dev.coppice.snapshot.SnapshotReader;
import dev.coppice.snapshot.StartingPoint;
import dev.coppice.snapshot.VersionLimit;
import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.kafka.RecordsDeleted;
import dev.coppice.wire.outcomes.OutcomeReader;
import dev.coppice.wire.outcomes.Published;
import dev.coppice.wire.outcomes.Span;
import dev.coppice.wire.serde.Serdes;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * One network's plan, kept current from its committed recommendations. It joins no consumer group.
 * Not thread-safe.
 */
public final class Subscription implements AutoCloseable {
  private final Cluster cluster;
  private final Serdes serdes;
  private final String networkId;
  private final int home;
  private final OutcomeFollower reader;
  private final NavigableSet<String> plan = new TreeSet<>(Text.ORDER);
  private @Nullable Recommendation latest;

  Subscription(Cluster cluster, Serdes serdes, String networkId, int home) {
    this.cluster = cluster;
    this.serdes = serdes;
    this.networkId = networkId;
    this.home = home;
    Map<TopicPartition, Long> end = readPresent();
    reader = new OutcomeFollower(cluster, serdes);
    reader.seek(end);
  }

  /**
   * Waits for the network's next recommendation, and brings {@link #plan} up to it. If
   * recommendations were deleted before they were polled, it goes on from a snapshot. The version
   * then jumps, and {@code added} and {@code removed} tell only of the last step.
   *
   * @return the recommendation with its parts joined, or empty if none came in time
   * @throws UnavailableException if Kafka or the registry fails; polling again loses nothing
   */
  public Optional<Recommendation> poll(Duration timeout) {
    return UnavailableException.guard(() -> Optional.ofNullable(next(timeout)));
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

  private @Nullable Recommendation next(Duration timeout) {
    try {
      return (Recommendation) reader.next(timeout, this::adopt);
    } catch (RecordsDeleted gone) {
      Recommendation before = latest;
      List<String> planBefore = List.copyOf(plan);
      try {
        reader.seek(readPresent());
      } catch (RuntimeException e) {
        reset(before, planBefore);
        throw e;
      }
      return latest == null || (before != null && before.version() == latest.version())
          ? null
          : latest;
    }
  }

  /** Brings the plan up to what is committed now, and returns where to go on from. */
  private Map<TopicPartition, Long> readPresent() {
    try (OutcomeReader scan = OutcomeReader.ofRecommendations(cluster, serdes, home)) {
      boolean found = false;
      // A deletion during the first reading comes with a newer snapshot.
      for (int tries = 0; tries < 2 && !found; tries++) {
        found = readFromIndex(scan);
      }
      if (!found) {
        readAllThatRemains(scan);
      }
      return Map.of(new TopicPartition(cluster.topics().recommendations(), home), scan.knownEnd());
    }
  }

  /** Returns false if no index leads to the present. */
  private boolean readFromIndex(OutcomeReader scan) {
    try (SnapshotReader snapshots = new SnapshotReader(cluster, home)) {
      StartingPoint start = StartingPoint.find(snapshots, scan, networkId, VersionLimit.LATEST, 0);
      if (start == null) {
        return false;
      }
      read(start.snapshot(), start.spans(), scan);
      return latest != null || !start.mayBeLost();
    } catch (RecordsDeleted | IllegalStateException gap) {
      return false;
    }
  }

  private void readAllThatRemains(OutcomeReader scan) {
    long start = cluster.start(new TopicPartition(cluster.topics().recommendations(), home));
    read(null, List.of(Span.tail(start)), scan);
    if (latest == null && start > 0 && (hasHadIndex() || hasPlan())) {
      throw new Outage(
          "Any recommendations of "
              + Text.quote(networkId)
              + " have been deleted, and no snapshot tells what they were. Start the service, which writes one, and subscribe again. If it has snapshots=false, run 'coppice snapshot' too.");
    }
  }

  /** If so, a new index will tell a network with an empty plan from one that has had no event. */
  private boolean hasHadIndex() {
    return SnapshotReader.hasTopics(cluster, home)
        && cluster.end(new TopicPartition(cluster.topics().index(), home)) > 0;
  }

  /** Whether the plans topic, which never expires, has heard of the network. */
  private boolean hasPlan() {
    TopicPartition log = new TopicPartition(cluster.topics().plans(), home);
    String prefix = Topics.planKey(networkId, "");
    try (PartitionReader plans = new PartitionReader(cluster, log, cluster.start(log))) {
      for (ConsumerRecord<byte[], byte[]> record = plans.take();
          record != null;
          record = plans.take()) {
        if (record.key() != null && new String(record.key(), UTF_8).startsWith(prefix)) {
          return true;
        }
      }
      return false;
    }
  }

  private void read(@Nullable Snapshot snapshot, List<Span> spans, OutcomeReader scan) {
    reset(
        snapshot == null ? null : snapshot.recommendation(),
        snapshot == null ? List.of() : snapshot.network().plan());
    scan.read(spans, networkId::equals);
    for (Published found = scan.take(); found != null; found = scan.take()) {
      adopt(found.outcome());
    }
  }

  private void reset(@Nullable Recommendation recommendation, List<String> nodes) {
    plan.clear();
    plan.addAll(nodes);
    latest = recommendation;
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
    } else if (latest == null && next.added().size() == next.planSize()) {
      plan.addAll(next.added());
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
