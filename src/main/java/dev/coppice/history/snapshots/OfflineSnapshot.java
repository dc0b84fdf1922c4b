package dev.coppice.history.snapshots;

import dev.coppice.config.SetupException;
import dev.coppice.history.BatchReplay;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.network.Recommendation;
import dev.coppice.snapshot.IndexEntry;
import dev.coppice.snapshot.IndexRecord;
import dev.coppice.snapshot.PartitionIndex;
import dev.coppice.snapshot.RecoveredIndex;
import dev.coppice.snapshot.SnapshotWriter;
import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.stores.StoredProgress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Snapshots every network of one partition from the topics alone, while the service is stopped. */
final class OfflineSnapshot {
  /** The heap of a network while it is restored, solved and encoded. */
  private static final long NODE_BYTES = 400;

  private static final long NETWORK_BYTES = 8000;

  private final DeploymentTopics logs;
  private final int partition;
  private final SnapshotWriter writer;
  private final long nextEvent;
  private final long firstNeeded;
  private final PartitionIndex index;

  OfflineSnapshot(DeploymentTopics logs, int partition, SnapshotWriter writer) {
    this.logs = logs;
    this.partition = partition;
    this.writer = writer;
    Cluster cluster = logs.cluster();
    try {
      nextEvent = StoredProgress.nextEvent(cluster, logs.layout(), partition);
      firstNeeded =
          StoredProgress.firstWaitingPart(cluster, logs.layout(), partition).orElse(nextEvent);
    } catch (Outage e) {
      if (e.getCause() instanceof AuthorizationException
          || e.getCause() instanceof UnknownTopicOrPartitionException) {
        throw new SetupException(
            "Cannot read the service's changelogs, which say what it still needs. Use the service's credentials, or start the service and run this again.",
            e);
      }
      throw e;
    }
    RecoveredIndex recovered = RecoveredIndex.read(cluster, logs.serdes(), partition, false);
    if (recovered.skipped() != null || !recovered.index().isComplete()) {
      throw new SetupException(
          "Recommendations of partition "
              + partition
              + " were deleted before any index saw them, so only the service knows its networks. Start the service, and run this again.");
    }
    index = recovered.index();
  }

  /** Returns the networks whose history no longer leads to their latest version. */
  List<String> writeSnapshots() {
    List<String> failed = new ArrayList<>();
    Map<String, Long> versions = new HashMap<>();
    long bytes = 0;
    for (IndexEntry entry : List.copyOf(index.entries())) {
      long weight = NETWORK_BYTES + NODE_BYTES * entry.peakSize();
      if (bytes + weight > Runtime.getRuntime().maxMemory() / 2) {
        failed.addAll(write(versions));
        versions.clear();
        bytes = 0;
      }
      if (entry.isUncertain()) {
        failed.add(entry.latest().networkId());
      } else {
        versions.put(entry.latest().networkId(), entry.latest().version());
        bytes += weight;
      }
    }
    failed.addAll(write(versions));
    return failed;
  }

  IndexRecord.Answer writeIndex(long floor) {
    index.passTo(0, nextEvent);
    logs.cluster()
        .await(writer.write(new IndexRecord.Whole(index.events(), writer.write(index).await())));
    return new IndexRecord.Answer(
        floor, firstNeeded, index.recommendations(), index.entries().size());
  }

  private Set<String> write(Map<String, Long> versions) {
    Set<String> failed = new TreeSet<>(versions.keySet());
    List<Runnable> entering = new ArrayList<>();
    new BatchReplay(logs, partition, index)
        .run(
            versions,
            snapshot -> {
              Recommendation latest = snapshot.recommendation().withoutLists();
              IndexEntry entry = index.entry(latest.networkId());
              if (entry != null && entry.latest().equals(latest)) {
                SnapshotWriter.Pending blob = writer.write(snapshot);
                entering.add(
                    () -> index.snapshotTaken(latest, blob.await(), System.currentTimeMillis()));
                failed.remove(latest.networkId());
              }
            });
    entering.forEach(Runnable::run);
    return failed;
  }
}
