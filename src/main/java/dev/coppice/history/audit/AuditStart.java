package dev.coppice.history.audit;

import dev.coppice.config.Topics;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.Diverged;
import dev.coppice.history.Divergence;
import dev.coppice.history.PartitionOffsets;
import dev.coppice.history.ReplayStart;
import dev.coppice.ledger.LedgerState;
import dev.coppice.network.model.Text;
import dev.coppice.snapshot.Damaged;
import dev.coppice.snapshot.LogStarts;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Where the audit of one partition begins: at its first record, at a checkpoint, or at the first
 * record that remains.
 *
 * @param place where the earlier audit ended, or null unless this one goes on from there
 * @param checkpoints each network's version and hash at the earlier audit
 * @param treeHashes what that audit says of each one's whole state
 */
record AuditStart(
    DeploymentTopics logs,
    int partition,
    LogStarts starts,
    ResumePoint.@Nullable Partition place,
    Map<String, Checkpoint> checkpoints,
    Map<String, String> treeHashes) {
  /**
   * All that remains is audited if the place to resume from has been deleted, or if the earlier
   * audit had to leave out a network, which may have a snapshot by now.
   */
  static AuditStart of(
      DeploymentTopics logs, int partition, List<Checkpoint> earlier, @Nullable ResumePoint point) {
    LogStarts starts = LogStarts.of(logs.cluster(), partition);
    Map<String, Checkpoint> own = new TreeMap<>(Text.ORDER);
    earlier.stream()
        .filter(c -> Topics.home(c.networkId(), logs.layout().partitions()) == partition)
        .forEach(c -> own.putIfAbsent(c.networkId(), c));
    if (point == null) {
      return new AuditStart(logs, partition, starts, null, own, Map.of());
    }
    ResumePoint.Partition place = point.partitions().get(partition);
    PartitionOffsets offsets = place.offsets();
    checkReaches(logs, new TopicPartition(logs.topics().events(), partition), offsets.events());
    checkReaches(
        logs,
        new TopicPartition(logs.topics().recommendations(), partition),
        offsets.recommendations());
    checkReaches(
        logs, new TopicPartition(logs.topics().rejections(), partition), offsets.rejections());
    boolean remains =
        starts.events() <= offsets.events()
            && starts.recommendations() <= offsets.recommendations();
    boolean leftOut =
        point.only() == null
            ? place.incomplete() || !place.skipped().isEmpty()
            : place.skipped().contains(point.only());
    return new AuditStart(
        logs, partition, starts, remains && !leftOut ? place : null, own, point.treeHashes());
  }

  /** Whether records before the start have been deleted, so that nothing vouches for them. */
  boolean isCut() {
    return place == null && starts.isCut();
  }

  /** The first offset of the recommendations that the audit reads. */
  long firstRecommendation() {
    return place == null ? starts.recommendations() : place.offsets().recommendations();
  }

  ReplayStart replayStart(ReplayStart.Networks networks) {
    if (place == null) {
      return new ReplayStart(
          new PartitionOffsets(starts.events(), 0, 0, 0),
          starts.events() == 0 ? LedgerState.EMPTY : null,
          networks,
          isCut());
    }
    LedgerState ledger = place.ledger();
    boolean partsRemain =
        ledger != null
            && ledger.parts().stream().allMatch(part -> part.offset() >= starts.events());
    return new ReplayStart(place.offsets(), partsRemain ? ledger : null, networks, false);
  }

  Diverged diverged(
      Divergence.Kind kind,
      String networkId,
      long version,
      long offset,
      @Nullable String field,
      String expected,
      String found) {
    return new Diverged(
        new Divergence(
            kind,
            networkId,
            version,
            logs.topics().events(),
            partition,
            offset,
            field,
            expected,
            found));
  }

  /** {@code offset} is that of the record in the index topic. */
  Diverged wrongIndex(
      long offset, @Nullable String networkId, @Nullable Long version, String found) {
    return new Diverged(
        new Divergence(
            Divergence.Kind.WRONG_SNAPSHOT,
            networkId,
            version,
            logs.topics().index(),
            partition,
            offset,
            null,
            "what the events give",
            found));
  }

  /** Reads a snapshot or an index, with any damage turned into a finding. */
  <T extends @Nullable Object> T undamaged(
      long offset, @Nullable String networkId, @Nullable Long version, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (Damaged damaged) {
      throw wrongIndex(
          offset,
          networkId,
          version,
          "a snapshot or index that is damaged: " + damaged.getMessage());
    }
  }

  private static void checkReaches(DeploymentTopics logs, TopicPartition log, long offset) {
    long end = logs.cluster().end(log);
    if (end < offset) {
      throw new Diverged(
          new Divergence(
              Divergence.Kind.CUT_OFF,
              null,
              null,
              log.topic(),
              log.partition(),
              end,
              null,
              "a log that reaches offset " + offset,
              "a log that ends at offset " + end));
    }
  }
}
