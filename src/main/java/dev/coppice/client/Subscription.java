package dev.coppice.client;

import dev.coppice.client.internal.OutcomeReader;
import dev.coppice.network.Outcome;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Text;
import dev.coppice.snapshot.RecommendationScan;
import dev.coppice.snapshot.Snapshot;
import dev.coppice.snapshot.SnapshotReader;
import dev.coppice.snapshot.Span;
import dev.coppice.snapshot.StartingPoint;
import dev.coppice.snapshot.VersionLimit;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.RecordsDeleted;
import dev.coppice.wire.serde.Serdes;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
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
    long end;
    try (SnapshotReader snapshots = new SnapshotReader(cluster, home);
        RecommendationScan scan = new RecommendationScan(cluster, serdes, home)) {
      StartingPoint start = StartingPoint.find(snapshots, scan, networkId, VersionLimit.LATEST, 0);
      if (start == null || !readFrom(start, scan)) {
        plan.clear();
        latest = null;
        readSpans(List.of(Span.tail(cluster.start(partition))), scan);
      }
      end = scan.knownEnd();
    }
    reader = new OutcomeReader(cluster, serdes);
    reader.seek(Map.of(partition, end));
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

  /** Returns false if the index has not led to the present after all. */
  private boolean readFrom(StartingPoint start, RecommendationScan scan) {
    Snapshot snapshot = start.snapshot();
    if (snapshot != null) {
      plan.addAll(snapshot.network().plan());
      latest = snapshot.recommendation();
    }
    try {
      readSpans(start.spans(), scan);
      return true;
    } catch (RecordsDeleted | IllegalStateException gap) {
      return false;
    }
  }

  private void readSpans(List<Span> spans, RecommendationScan scan) {
    scan.read(spans, networkId::equals);
    for (RecommendationScan.Found found = scan.take(Long.MAX_VALUE, () -> {});
        found != null;
        found = scan.take(Long.MAX_VALUE, () -> {})) {
      adopt(found.recommendation());
    }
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
