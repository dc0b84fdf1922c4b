package dev.coppice.history;

import dev.coppice.network.Network;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.LogPosition;
import dev.coppice.snapshot.IndexEntry;
import dev.coppice.snapshot.LogStarts;
import dev.coppice.snapshot.PartitionIndex;
import dev.coppice.snapshot.Snapshot;
import dev.coppice.snapshot.SnapshotReader;
import dev.coppice.snapshot.SnapshotRef;
import dev.coppice.wire.kafka.RecordsDeleted;
import dev.coppice.wire.outcomes.OutcomeReader;
import dev.coppice.wire.outcomes.Published;
import dev.coppice.wire.outcomes.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Brings many networks of one partition to given versions, in one pass over the topics. One at a
 * time, each would cost new consumers and a reading of the index. Not thread-safe.
 */
public final class BatchReplay {
  private final DeploymentTopics logs;
  private final int partition;
  private final @Nullable PartitionIndex index;

  /** Starts from the snapshots that the index names, or without one from the first event. */
  public BatchReplay(DeploymentTopics logs, int partition, @Nullable PartitionIndex index) {
    this.logs = logs;
    this.partition = partition;
    this.index = index;
  }

  /**
   * Shows {@code each} every network at its version, or at its last one if it has no such version.
   * Returns those whose history has been deleted. Throws {@link Diverged} for any other fault.
   */
  public List<String> run(Map<String, Long> versions, Consumer<Snapshot> each) {
    List<String> lost = new ArrayList<>();
    together(versions, each)
        .forEach(
            (id, version) -> {
              Snapshot reached = alone(id, version);
              if (reached == null) {
                lost.add(id);
              } else {
                each.accept(reached);
              }
            });
    return lost;
  }

  /** As {@link #run}, but from this index alone. Returns the networks that it did not work for. */
  public Map<String, Long> together(Map<String, Long> versions, Consumer<Snapshot> each) {
    Map<String, Long> left = new LinkedHashMap<>(versions);
    if (left.isEmpty()) {
      return left;
    }
    Map<String, Network> networks = new HashMap<>();
    List<Span> spans =
        new ArrayList<>(List.of(Span.tail(index == null ? 0 : index.recommendations())));
    LogStarts starts = LogStarts.of(logs.cluster(), partition);
    try (SnapshotReader snapshots = new SnapshotReader(logs.cluster(), partition);
        OutcomeReader scan =
            OutcomeReader.ofRecommendations(logs.cluster(), logs.serdes(), partition);
        EventFetcher events = new EventFetcher(logs, partition)) {
      for (String id :
          left.keySet().stream().sorted(Comparator.comparingLong(this::snapshotOffset)).toList()) {
        IndexEntry entry = index == null ? null : index.entry(id);
        SnapshotRef ref = entry == null ? null : entry.snapshot();
        Snapshot last = ref == null ? null : snapshots.snapshot(ref);
        long wanted = Objects.requireNonNull(left.get(id));
        if (last != null
            && last.network().version() == wanted
            && last.recommendation().networkId().equals(id)) {
          left.remove(id);
          each.accept(last);
        } else if ((ref == null || last != null) && (entry == null || entry.isRestorable(starts))) {
          networks.put(id, last == null ? new Network(id) : last.network());
          spans.addAll(entry == null ? List.of() : entry.spans());
        }
      }
      scan.read(spans, networks::containsKey);
      for (Published found; !networks.isEmpty() && (found = scan.take()) != null; ) {
        Recommendation r = found.recommendation();
        Network network = Objects.requireNonNull(networks.get(r.networkId()));
        // Another network's span may reach back before this one's snapshot.
        if (r.version() <= network.version()) {
          continue;
        }
        if (events.apply(network, r, found.parts()) == null) {
          networks.remove(r.networkId());
        } else if (left.remove(r.networkId(), r.version())) {
          networks.remove(r.networkId());
          each.accept(new Snapshot(r, network));
        }
      }
    } catch (RecordsDeleted gone) {
      return left;
    }
    return left;
  }

  private long snapshotOffset(String networkId) {
    IndexEntry entry = index == null ? null : index.entry(networkId);
    return entry == null || entry.snapshot() == null ? 0 : entry.snapshot().blob().firstOffset();
  }

  /** As a question would get there: from another snapshot, or from the start. */
  private @Nullable Snapshot alone(String networkId, long version) {
    try (NetworkReplay replay = new NetworkReplay(logs, networkId, Progress.NONE)) {
      NetworkReplay.Version reached = replay.advance(version, Long.MAX_VALUE);
      return new Snapshot(
          reached != null ? reached.recommendation() : replay.network().restated(LogPosition.NONE),
          replay.network());
    } catch (Diverged diverged) {
      if (diverged.divergence().kind() != Divergence.Kind.HISTORY_DELETED) {
        throw diverged;
      }
      return null;
    }
  }
}
