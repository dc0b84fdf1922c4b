package dev.coppice.history.snapshots;

import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.Diverged;
import dev.coppice.history.EventFetcher;
import dev.coppice.history.NetworkReplay;
import dev.coppice.network.Network;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Text;
import dev.coppice.snapshot.BlobRef;
import dev.coppice.snapshot.IndexEntry;
import dev.coppice.snapshot.RecommendationScan;
import dev.coppice.snapshot.Snapshot;
import dev.coppice.snapshot.SnapshotReader;
import dev.coppice.snapshot.SnapshotRef;
import dev.coppice.snapshot.SnapshotWriter;
import dev.coppice.wire.kafka.RecordsDeleted;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings networks from their last snapshots to their latest indexed versions, and writes new ones.
 */
final class SnapshotTaker {
  private static final Logger LOG = LoggerFactory.getLogger(SnapshotTaker.class);

  /** A node's heap while its network is restored, solved and encoded. */
  private static final long NODE_BYTES = 400;

  private static final long NETWORK_BYTES = 8000;

  private final DeploymentTopics logs;
  private final int partition;
  private final SnapshotWriter writer;
  private final Runnable pace;
  private final long heapBytes;
  private final Set<String> warned = new HashSet<>();

  /** {@code pace} is run between small steps, and may sleep. */
  SnapshotTaker(
      DeploymentTopics logs, int partition, SnapshotWriter writer, Runnable pace, long heapBytes) {
    this.logs = logs;
    this.partition = partition;
    this.writer = writer;
    this.pace = pace;
    this.heapBytes = heapBytes;
  }

  /**
   * Each must {@linkplain #fits fit}. Returns those whose history no longer leads to their latest
   * version.
   */
  List<IndexEntry> take(List<IndexEntry> due) {
    List<IndexEntry> failed = new ArrayList<>();
    List<IndexEntry> uncertain = new ArrayList<>();
    List<IndexEntry> batch = new ArrayList<>();
    long bytes = 0;
    for (IndexEntry entry : due) {
      if (entry.isUncertain()) {
        uncertain.add(entry);
        continue;
      }
      if (bytes + weight(entry) > heapBytes) {
        failed.addAll(together(batch));
        batch.clear();
        bytes = 0;
      }
      batch.add(entry);
      bytes += weight(entry);
    }
    failed.addAll(together(batch));
    failed.removeIf(this::alone);
    failed.addAll(uncertain);
    return failed;
  }

  boolean fits(IndexEntry entry) {
    if (weight(entry) > heapBytes && warned.add(entry.latest().networkId())) {
      LOG.warn(
          "The network {} gets no snapshot, as that needs about {} MiB of heap and may take {}. Questions about it replay its history. Give Java more (-Xmx), or run 'coppice snapshot'.",
          Text.quote(entry.latest().networkId()),
          weight(entry) >> 20,
          heapBytes >> 20);
    }
    return weight(entry) <= heapBytes;
  }

  /** The result waits for the broker, and then enters the snapshot. */
  Runnable write(IndexEntry entry, Recommendation latest, byte[] tree) {
    Supplier<BlobRef> blob =
        writer.write(partition, latest.networkId(), Snapshot.encode(latest, tree));
    pace.run();
    return () -> entry.snapshotTaken(blob.get(), System.currentTimeMillis());
  }

  /** One pass over the topics for all of them. Returns those that it did not work for. */
  private List<IndexEntry> together(List<IndexEntry> batch) {
    if (batch.isEmpty()) {
      return List.of();
    }
    Map<String, IndexEntry> left = new HashMap<>();
    Map<String, Network> networks = new HashMap<>();
    List<Runnable> written = new ArrayList<>();
    try (SnapshotReader snapshots = new SnapshotReader(logs.cluster(), partition);
        RecommendationScan scan = new RecommendationScan(logs.cluster(), logs.serdes(), partition);
        EventFetcher events = new EventFetcher(logs, partition)) {
      for (IndexEntry entry : batch) {
        String id = entry.latest().networkId();
        SnapshotRef ref = entry.snapshot();
        Snapshot last = ref == null ? null : snapshots.snapshot(ref);
        if (last != null && entry.spans().isEmpty()) {
          written.add(write(entry, last.recommendation(), Snapshot.encodeTree(last.network())));
          continue;
        }
        left.put(id, entry);
        if (ref == null || last != null) {
          networks.put(id, last == null ? new Network(id) : last.network());
        }
        pace.run();
      }
      scan.read(
          left.values().stream().flatMap(entry -> entry.spans().stream()).toList(),
          networks::containsKey);
      while (!networks.isEmpty()) {
        RecommendationScan.Found found = scan.take(Long.MAX_VALUE, pace);
        if (found == null) {
          break;
        }
        Recommendation r = found.recommendation();
        Network network = Objects.requireNonNull(networks.get(r.networkId()));
        IndexEntry entry = Objects.requireNonNull(left.get(r.networkId()));
        // Another network's span may reach back before this one's snapshot.
        boolean old = r.version() <= network.version();
        if (!old && events.apply(network, r, found.parts()) == null) {
          networks.remove(r.networkId());
        } else if (!old && r.version() == entry.latest().version()) {
          written.add(write(entry, r, Snapshot.encodeTree(network)));
          networks.remove(r.networkId());
          left.remove(r.networkId());
        }
      }
    } catch (RecordsDeleted gone) {
      LOG.debug("The networks that are left are tried one by one: {}", gone.getMessage());
    }
    written.forEach(Runnable::run);
    return List.copyOf(left.values());
  }

  /** As a question would get there: from an earlier snapshot, or from the start. */
  private boolean alone(IndexEntry entry) {
    try (NetworkReplay replay =
        new NetworkReplay(logs, entry.latest().networkId(), (done, total) -> pace.run())) {
      NetworkReplay.Version reached = replay.advance(entry.latest().version(), Long.MAX_VALUE);
      if (reached != null && reached.recommendation().withoutLists().equals(entry.latest())) {
        write(entry, reached.recommendation(), Snapshot.encodeTree(replay.network())).run();
        return true;
      }
    } catch (Diverged diverged) {
      if (warned.add(entry.latest().networkId())) {
        LOG.warn("A network cannot be recomputed for its snapshot. {}", diverged.getMessage());
      }
    }
    return false;
  }

  private static long weight(IndexEntry entry) {
    return NETWORK_BYTES + NODE_BYTES * entry.peakSize();
  }
}
