package dev.coppice.history.audit;

import dev.coppice.config.Topics;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.Diverged;
import dev.coppice.history.Divergence;
import dev.coppice.history.NetworkReplay;
import dev.coppice.history.PartitionOffsets;
import dev.coppice.history.Progress;
import dev.coppice.history.ReplayStart;
import dev.coppice.network.Network;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Refusal;
import dev.coppice.snapshot.IndexEntry;
import dev.coppice.snapshot.LogStarts;
import dev.coppice.snapshot.PartitionIndex;
import dev.coppice.snapshot.Snapshot;
import dev.coppice.snapshot.SnapshotReader;
import dev.coppice.wire.avro.RejectionCodec;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.serde.HistoryValues;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Where the audit of one partition begins: at its first record, at a checkpoint, or at the first
 * snapshots that remain.
 *
 * @param place null for the first record
 * @param networks each one's version and hash there
 * @param treeHashes what a checkpoint says of each one's state. Without one, snapshots are trusted.
 */
record AuditStart(
    DeploymentTopics logs,
    int partition,
    ResumePoint.@Nullable Partition place,
    Map<String, Checkpoint> networks,
    Map<String, String> treeHashes,
    boolean resumed) {

  static AuditStart resuming(
      DeploymentTopics logs, int partition, ResumePoint point, List<Checkpoint> earlier) {
    ResumePoint.Partition place = point.partitions().get(partition);
    Map.of(
            logs.topics().events(),
            place.offsets().events(),
            logs.topics().recommendations(),
            place.offsets().recommendations(),
            logs.topics().rejections(),
            place.offsets().rejections())
        .forEach(
            (topic, offset) -> {
              long end = logs.cluster().end(new TopicPartition(topic, partition));
              if (end < offset) {
                throw new Diverged(
                    new Divergence(
                        Divergence.Kind.CUT_OFF,
                        null,
                        null,
                        topic,
                        partition,
                        end,
                        null,
                        "a log that reaches offset " + offset,
                        "a log that ends at offset " + end));
              }
            });
    return new AuditStart(
        logs,
        partition,
        place,
        byId(
            earlier.stream()
                .filter(c -> Topics.home(c.networkId(), logs.layout().partitions()) == partition)),
        point.treeHashes(),
        true);
  }

  /**
   * The first record, or if that has been deleted, the first index from which the most can be
   * checked.
   */
  static AuditStart earliest(DeploymentTopics logs, int partition) {
    LogStarts starts = LogStarts.of(logs.cluster(), partition);
    TopicPartition rejections = new TopicPartition(logs.topics().rejections(), partition);
    long rejectionsStart = logs.cluster().start(rejections);
    PartitionIndex index = null;
    if (starts.isCut() || rejectionsStart > 0) {
      long rejectedFrom =
          rejectionsStart == 0 ? 0 : firstRejected(logs, rejections, rejectionsStart);
      try (SnapshotReader snapshots = new SnapshotReader(logs.cluster(), partition)) {
        PartitionIndex latest = snapshots.latest();
        long from = latest == null ? 0 : Math.min(rejectedFrom, latest.events());
        index =
            snapshots.first(
                i ->
                    i.isFollowable(starts)
                        && i.events() >= from
                        && i.entries().stream().allMatch(entry -> entry.isRestorable(starts)));
        index =
            index != null
                    || latest == null
                    || !latest.isFollowable(starts)
                    || latest.entries().stream().noneMatch(entry -> entry.isRestorable(starts))
                ? index
                : latest;
      }
    }
    if (index == null) {
      return new AuditStart(logs, partition, null, Map.of(), Map.of(), false);
    }
    Map<Boolean, List<Recommendation>> restorable =
        index.entries().stream()
            .collect(
                Collectors.partitioningBy(
                    entry -> entry.isRestorable(starts),
                    Collectors.mapping(IndexEntry::latest, Collectors.toList())));
    Set<String> skipped =
        restorable.getOrDefault(false, List.of()).stream()
            .map(Recommendation::networkId)
            .collect(Collectors.toSet());
    return new AuditStart(
        logs,
        partition,
        new ResumePoint.Partition(
            new PartitionOffsets(index.events(), index.recommendations(), rejectionsStart, 0),
            null,
            0,
            0,
            Map.of(),
            skipped),
        byId(
            restorable.getOrDefault(true, List.of()).stream()
                .map(r -> new Checkpoint(r.networkId(), r.version(), r.historyHash()))),
        Map.of(),
        false);
  }

  /** Whether records before the start have been deleted, so that nothing vouches for them. */
  boolean isCut() {
    return place != null && !resumed;
  }

  Set<String> skipped() {
    return place == null ? Set.of() : place.skipped();
  }

  long version(String networkId) {
    Checkpoint start = networks.get(networkId);
    return start == null ? 0 : start.version();
  }

  ReplayStart replayStart() {
    return place == null
        ? ReplayStart.FIRST_RECORD
        : new ReplayStart(place.offsets(), place.ledger(), this::load);
  }

  /**
   * A network as it stood at the start. What a snapshot gives must have the checkpoint's tree hash.
   */
  Network load(String networkId) {
    Checkpoint start = networks.get(networkId);
    if (start == null) {
      return new Network(networkId);
    }
    try (NetworkReplay replay = new NetworkReplay(logs, networkId, Progress.NONE)) {
      replay.advance(start.version(), Long.MAX_VALUE);
      Network network = replay.network();
      boolean sameHistory = network.head().historyHash().equals(start.historyHash());
      String treeHash = treeHashes.get(networkId);
      if (sameHistory && (treeHash == null || treeHash.equals(Snapshot.treeHash(network)))) {
        return network;
      }
      Divergence.Kind kind =
          sameHistory
              ? Divergence.Kind.WRONG_SNAPSHOT
              : network.version() < start.version()
                  ? Divergence.Kind.CUT_OFF
                  : Divergence.Kind.REWRITTEN;
      throw new Diverged(
          new Divergence(
              kind,
              networkId,
              start.version(),
              logs.topics().events(),
              partition,
              Objects.requireNonNull(place).offsets().events(),
              sameHistory ? "treeHash" : "historyHash",
              sameHistory ? String.valueOf(treeHash) : start.historyHash(),
              sameHistory ? Snapshot.treeHash(network) : network.head().historyHash()));
    }
  }

  /**
   * The offset of the first event whose rejection remains. Those of earlier ones may have been
   * deleted.
   */
  private static long firstRejected(DeploymentTopics logs, TopicPartition log, long start) {
    try (PartitionReader reader = new PartitionReader(logs.cluster(), log, start)) {
      ConsumerRecord<byte[], byte[]> first = reader.peek();
      return first == null
          ? Long.MAX_VALUE
          : HistoryValues.readOutcome(logs.serdes().rejections(), RejectionCodec.INSTANCE, first)
              .sourceOffset();
    } catch (Refusal junk) {
      return Long.MAX_VALUE;
    }
  }

  private static Map<String, Checkpoint> byId(Stream<Checkpoint> networks) {
    return networks.collect(
        Collectors.toMap(Checkpoint::networkId, Function.identity(), (first, same) -> first));
  }
}
