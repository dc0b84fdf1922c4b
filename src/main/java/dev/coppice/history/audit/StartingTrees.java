package dev.coppice.history.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.history.BatchReplay;
import dev.coppice.history.Divergence;
import dev.coppice.history.PartitionOffsets;
import dev.coppice.history.ReplayScope;
import dev.coppice.history.ReplayStart;
import dev.coppice.network.Network;
import dev.coppice.network.Outcome;
import dev.coppice.network.Recommendation;
import dev.coppice.snapshot.PartitionIndex;
import dev.coppice.snapshot.Snapshot;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.PartitionReader;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Gives an audit the trees that it did not recompute from their first events: those at its
 * checkpoint, or at the first snapshots that remain.
 */
final class StartingTrees implements ReplayStart.Networks {
  private final AuditStart start;
  private final ReplayScope scope;
  private final NetworkHeads heads;
  private final StoredIndexes indexes;
  private final IndexCheck indexCheck;
  private final SnapshotCheck snapshots;

  /** Trees that are loaded, until the replay takes them. */
  private final Map<String, Network> loaded = new HashMap<>();

  /** The networks whose trees at the checkpoint have been looked for. */
  private final Set<String> sought = new HashSet<>();

  private @Nullable BatchReplay fromIndex;

  StartingTrees(
      AuditStart start,
      ReplayScope scope,
      NetworkHeads heads,
      StoredIndexes indexes,
      IndexCheck indexCheck,
      SnapshotCheck snapshots) {
    this.start = start;
    this.scope = scope;
    this.heads = heads;
    this.indexes = indexes;
    this.indexCheck = indexCheck;
    this.snapshots = snapshots;
  }

  @Override
  public @Nullable Network before(String networkId, long offset, @Nullable Outcome outcome) {
    if (isAtCheckpoint(networkId) && !sought.contains(networkId)) {
      loadAtCheckpoint(networkId);
    }
    Network network = loaded.remove(networkId);
    if (network != null) {
      return network;
    }
    Checkpoint head = heads.of(networkId);
    OptionalLong version =
        head != null
            ? OptionalLong.of(head.version())
            : outcome instanceof Recommendation r
                ? OptionalLong.of(r.version() - 1)
                : indexCheck.versionBefore(networkId, offset);
    if (version.isEmpty()) {
      return null;
    }
    return version.getAsLong() == 0
        ? new Network(networkId)
        : fromSnapshot(networkId, version.getAsLong(), null);
  }

  /**
   * Call when a version has been taken on trust. If it has a snapshot, the audit goes on from that.
   */
  void trusted(Recommendation r) {
    loaded.remove(r.networkId());
    Network network = fromSnapshot(r.networkId(), r.version(), r);
    if (network != null) {
      loaded.put(r.networkId(), network);
    }
  }

  /** The tree of a network that the replay does not hold at the end, or null if it is not known. */
  @Nullable Network quiet(Checkpoint head) {
    Network network = loaded.remove(head.networkId());
    return network != null ? network : fromSnapshot(head.networkId(), head.version(), null);
  }

  /** The hash of a network's whole tree, if it is still as the earlier audit left it. */
  @Nullable String treeHashAtCheckpoint(String networkId) {
    return isAtCheckpoint(networkId) ? start.treeHashes().get(networkId) : null;
  }

  /**
   * Checks the snapshots that were listed after the checkpoint, of versions before it, by replaying
   * to them from an index that was checked. Returns how many versions still have unchecked ones.
   */
  long checkEarlierSnapshots() {
    long left = 0;
    Map<String, Set<Long>> versions = snapshots.unchecked();
    versions.forEach(
        (id, own) -> {
          Checkpoint head = heads.of(id);
          own.removeIf(version -> head != null && version > head.version());
        });
    while (versions.values().stream().anyMatch(own -> !own.isEmpty())) {
      Map<String, Long> round = new HashMap<>();
      versions.forEach(
          (id, own) -> own.stream().findFirst().ifPresent(version -> round.put(id, version)));
      round.forEach((id, version) -> Objects.requireNonNull(versions.get(id)).remove(version));
      left +=
          start.place() == null
              ? round.size()
              : new BatchReplay(start.logs(), start.partition(), indexes.earlier())
                  .together(
                      round,
                      real ->
                          snapshots.check(
                              Checkpoint.of(real.recommendation()),
                              () -> Snapshot.treeHash(real.network()),
                              null))
                  .size();
    }
    return left;
  }

  private boolean isAtCheckpoint(String networkId) {
    Checkpoint head = start.place() == null ? null : start.checkpoints().get(networkId);
    return head != null && head.equals(heads.of(networkId));
  }

  private @Nullable Network fromSnapshot(
      String networkId, long version, @Nullable Recommendation published) {
    Checkpoint head = heads.of(networkId);
    Snapshot snapshot =
        snapshots.trust(networkId, version, head == null ? null : head.historyHash(), published);
    if (snapshot == null) {
      return null;
    }
    Network network = snapshot.network();
    heads.set(Checkpoint.of(network.head()));
    Checkpoint pinned = start.checkpoints().get(networkId);
    if (pinned != null && pinned.version() == version) {
      checkAgainst(pinned, network);
    }
    return network;
  }

  /** The first call also loads every other network that has had an outcome since. */
  private void loadAtCheckpoint(String networkId) {
    Set<String> wanted = new HashSet<>(Set.of(networkId));
    if (fromIndex == null) {
      PartitionOffsets offsets = Objects.requireNonNull(start.place()).offsets();
      PartitionIndex index = indexes.earlier();
      if (index == null || !index.isFollowable(start.starts())) {
        index = indexes.reader().last(earlier -> earlier.events() <= offsets.events());
      }
      fromIndex =
          new BatchReplay(
              start.logs(),
              start.partition(),
              index != null || !start.starts().isCut()
                  ? index
                  : indexes.reader().first(any -> true));
      addKeys(start.logs().topics().recommendations(), offsets.recommendations(), wanted);
      addKeys(start.logs().topics().rejections(), offsets.rejections(), wanted);
    }
    Map<String, Long> versions = new HashMap<>();
    for (String id : wanted) {
      if (scope.covers(id) && isAtCheckpoint(id) && sought.add(id)) {
        versions.put(id, Objects.requireNonNull(start.checkpoints().get(id)).version());
      }
    }
    fromIndex.run(
        versions,
        found -> {
          Network network = found.network();
          Checkpoint pinned =
              Objects.requireNonNull(start.checkpoints().get(network.head().networkId()));
          checkAgainst(pinned, network);
          snapshots.check(pinned, () -> Snapshot.treeHash(network), null);
          loaded.put(pinned.networkId(), network);
        });
  }

  private void addKeys(String topic, long from, Set<String> keys) {
    Cluster cluster = start.logs().cluster();
    TopicPartition log = new TopicPartition(topic, start.partition());
    try (PartitionReader reader =
        new PartitionReader(cluster, log, Math.max(from, cluster.start(log)))) {
      for (ConsumerRecord<byte[], byte[]> record = reader.take();
          record != null;
          record = reader.take()) {
        String key = record.key() == null ? "" : new String(record.key(), UTF_8);
        if (start.checkpoints().containsKey(key)) {
          keys.add(key);
        }
      }
    }
  }

  /** A tree from a snapshot must be the one that the earlier audit had. */
  private void checkAgainst(Checkpoint pinned, Network network) {
    String id = pinned.networkId();
    long offset =
        start.place() == null ? start.starts().events() : start.place().offsets().events();
    if (!network.head().historyHash().equals(pinned.historyHash())) {
      throw start.diverged(
          network.version() < pinned.version()
              ? Divergence.Kind.CUT_OFF
              : Divergence.Kind.REWRITTEN,
          id,
          pinned.version(),
          offset,
          "historyHash",
          pinned.historyHash(),
          network.head().historyHash());
    }
    String treeHash = start.treeHashes().get(id);
    if (treeHash != null && !treeHash.equals(Snapshot.treeHash(network))) {
      throw start.diverged(
          Divergence.Kind.WRONG_SNAPSHOT,
          id,
          pinned.version(),
          offset,
          "treeHash",
          treeHash,
          Snapshot.treeHash(network));
    }
  }
}
