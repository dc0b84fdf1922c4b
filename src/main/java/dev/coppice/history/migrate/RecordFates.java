package dev.coppice.history.migrate;

import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.PartitionReplay;
import dev.coppice.history.ReplayScope;
import dev.coppice.history.ReplayStart;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Reason;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.RulesVersion;
import dev.coppice.wire.kafka.MigratedHeader;
import dev.coppice.wire.kafka.PartPlace;
import dev.coppice.wire.outcomes.Published;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** What the old deployment made of each record of one partition, learnt by replaying it. */
final class RecordFates implements PartitionReplay.Listener {
  private final NavigableMap<Long, RulesVersion> rulesFrom = new TreeMap<>();
  private final Map<Long, Rejection> rejections = new HashMap<>();
  private final Set<Long> unusedParts = new HashSet<>();
  private long judging;
  private long settled;
  private int peakNodes;

  private RecordFates() {}

  /** For a partition that the service never read. */
  static RecordFates none() {
    return new RecordFates();
  }

  static RecordFates of(DeploymentTopics logs, int partition) {
    // A replay would go on without these, but a copy must carry the fate of every record.
    for (String topic : List.of(logs.topics().rejections(), logs.topics().receipts())) {
      TopicPartition log = new TopicPartition(topic, partition);
      if (logs.cluster().partitions(topic).isPresent() && logs.cluster().start(log) > 0) {
        throw logs.deleted(log, 0, null);
      }
    }
    RecordFates fates = new RecordFates();
    try (PartitionReplay replay =
        new PartitionReplay(
            logs, partition, new ReplayScope(null, false), ReplayStart.FIRST_RECORD, fates)) {
      while (replay.step(Long.MAX_VALUE) != null) {
        fates.settled = replay.reached();
      }
      Objects.requireNonNull(replay.ledgerState()).parts().stream()
          .filter(part -> !part.refused())
          .forEach(part -> fates.unusedParts.remove(part.offset()));
    }
    return fates;
  }

  /** The offset after the last record that the service settled. */
  long settled() {
    return settled;
  }

  /** The most nodes that a network had after any event. */
  int peakNodes() {
    return peakNodes;
  }

  boolean isRejected(long offset) {
    return rejections.containsKey(offset);
  }

  /** The rules that read a record, or those that will. */
  RulesVersion rules(long offset) {
    Map.Entry<Long, RulesVersion> latest = offset < settled ? rulesFrom.floorEntry(offset) : null;
    return latest == null ? RulesVersion.CURRENT : latest.getValue();
  }

  /** The header for a record's copy, or null if the record is left to the new service. */
  @Nullable MigratedHeader header(ConsumerRecord<byte[], byte[]> record) {
    long offset = record.offset();
    if (offset >= settled) {
      return null;
    }
    Rejection r = rejections.get(offset);
    if (r != null) {
      return new MigratedHeader(
          Objects.requireNonNull(RulesVersion.of(r.rulesVersion())),
          MigratedHeader.Fate.REJECTED,
          new MigratedHeader.Rejected(
              Reason.valueOf(r.reason()), r.message(), r.networkId(), r.eventId(), r.limit()));
    }
    MigratedHeader earlier = MigratedHeader.of(record.headers());
    return earlier != null && earlier.fate() == MigratedHeader.Fate.UNUSED
        ? earlier
        : new MigratedHeader(
            rules(offset),
            unusedParts.contains(offset) ? MigratedHeader.Fate.UNUSED : MigratedHeader.Fate.USED,
            null);
  }

  @Override
  public void judging(long offset, RulesVersion rules) {
    judging = offset;
    if (rulesFrom.isEmpty() || rulesFrom.lastEntry().getValue() != rules) {
      rulesFrom.put(offset, rules);
    }
  }

  @Override
  public void staged() {
    // One that an earlier migration marked as unused is never decoded, and keeps that mark.
    if (judging >= settled) {
      unusedParts.add(judging);
    }
  }

  @Override
  public void accepted(
      Network network, Published published, NetworkEvent lastRecord, List<PartPlace> parts) {
    parts.forEach(part -> unusedParts.remove(part.offset()));
    peakNodes = Math.max(peakNodes, network.size());
  }

  @Override
  public void rejected(Rejection r) {
    rejections.put(
        r.sourceOffset(),
        new Rejection(
            r.reason(),
            r.message(),
            r.networkId(),
            r.eventId(),
            0,
            0,
            0,
            null,
            r.limit(),
            r.rulesVersion()));
  }
}
