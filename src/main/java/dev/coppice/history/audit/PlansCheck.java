package dev.coppice.history.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.config.Topics;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.Diverged;
import dev.coppice.history.Divergence;
import dev.coppice.history.ReplayScope;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.PlanEntry;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import dev.coppice.wire.avro.PlanEntryCodec;
import dev.coppice.wire.kafka.HeaderText;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.serde.HistoryValues;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Checks one partition of the plans topic against the audited plans. A running service may have
 * moved on, and compaction may have dropped what it overwrote, so a key that a later, published
 * version has touched is left to the next audit.
 */
final class PlansCheck {
  /** A key's last record; the entry is null for a tombstone. */
  private record Last(@Nullable PlanEntry entry, long version, long offset) {}

  private final DeploymentTopics logs;
  private final int partition;
  private final ReplayScope scope;
  private final AuditStart start;
  private final Map<String, PlanEntry> expected = new HashMap<>();

  /** In an audit that starts in the middle, the keys that have left their plans since. */
  private final Set<String> left = new HashSet<>();

  private final Map<String, Long> audited = new HashMap<>();
  private final Map<String, Last> found = new HashMap<>();
  private long checkedUpTo = Long.MAX_VALUE;

  PlansCheck(AuditStart start, ReplayScope scope) {
    this.logs = start.logs();
    this.partition = start.partition();
    this.start = start;
    this.scope = scope;
    start.networks().forEach((id, network) -> audited.put(id, network.version()));
  }

  /** After {@link #verify}, the first offset that it has left to a later audit. */
  long checkedUpTo() {
    return checkedUpTo;
  }

  void accepted(Recommendation r) {
    audited.put(r.networkId(), r.version());
    for (String id : r.added()) {
      expected.put(
          Topics.planKey(r.networkId(), id),
          new PlanEntry(r.networkId(), id, r.version(), r.timestamp()));
    }
    for (String id : r.removed()) {
      expected.remove(Topics.planKey(r.networkId(), id));
      if (start.place() != null) {
        left.add(Topics.planKey(r.networkId(), id));
      }
    }
  }

  /**
   * Returns how many entries the audited plans have.
   *
   * @param published gives the latest version of each network that has moved on, as of the call
   */
  int verify(Supplier<Map<String, Long>> published) {
    TopicPartition log = new TopicPartition(logs.topics().plans(), partition);
    try (PartitionReader cursor =
        new PartitionReader(
            logs.cluster(),
            log,
            Math.max(
                logs.cluster().start(log), start.place() == null ? 0 : start.place().plans()))) {
      // All records of the audited versions must be read, or the next audit would meet them.
      cursor.settle();
      read(cursor);
      if (firstStale(published.get()).isPresent()) {
        cursor.settle();
        read(cursor);
        Optional<String> stale = firstStale(published.get());
        if (stale.isPresent()) {
          throw diverged(stale.get(), cursor.knownEnd());
        }
      }
      checkedUpTo = Math.min(checkedUpTo, cursor.knownEnd());
    }
    return expected.size();
  }

  private void read(PartitionReader cursor) {
    for (ConsumerRecord<byte[], byte[]> record = cursor.take();
        record != null;
        record = cursor.take()) {
      String key = record.key() == null ? "" : new String(record.key(), UTF_8);
      if (!scope.covers(networkOf(key))) {
        continue;
      }
      Last last = last(key, record);
      if (isLater(key, last)) {
        checkedUpTo = Math.min(checkedUpTo, record.offset());
      }
      if (start.isCut() && last.version() <= start.version(networkOf(key))) {
        continue;
      }
      if (last.entry() == null
          && !isLater(key, last)
          && (start.place() == null || left.contains(key))) {
        found.remove(key);
      } else {
        found.put(key, last);
      }
    }
  }

  private Last last(String key, ConsumerRecord<byte[], byte[]> record) {
    if (record.value() == null) {
      String version = HeaderText.of(record.headers(), Topics.VERSION_HEADER);
      return new Last(
          null, version.matches("[0-9]{1,18}") ? Long.parseLong(version) : 0, record.offset());
    }
    try {
      PlanEntry entry =
          HistoryValues.readOutcome(logs.serdes().plans(), PlanEntryCodec.INSTANCE, record);
      return new Last(entry, entry.version(), record.offset());
    } catch (Refusal refusal) {
      throw new Diverged(
          new Divergence(
              Divergence.Kind.STALE_PLAN_ENTRY,
              networkOf(key),
              null,
              record.topic(),
              partition,
              record.offset(),
              null,
              "an entry for " + Text.quote(key),
              refusal.getMessage()));
    }
  }

  private Optional<String> firstStale(Map<String, Long> published) {
    return Stream.concat(expected.keySet().stream(), found.keySet().stream())
        .filter(
            key -> {
              Last last = found.get(key);
              boolean overtaken =
                  last != null
                      && isLater(key, last)
                      && last.version() <= published.getOrDefault(networkOf(key), 0L);
              boolean strayTombstone =
                  last != null
                      && last.entry() == null
                      && start.place() != null
                      && !left.contains(key);
              return !overtaken
                  && (strayTombstone
                      || !Objects.equals(expected.get(key), last == null ? null : last.entry()));
            })
        .min(Comparator.naturalOrder());
  }

  private boolean isLater(String key, Last last) {
    return last.version() > audited.getOrDefault(networkOf(key), 0L);
  }

  private Diverged diverged(String key, long end) {
    Last last = found.get(key);
    return new Diverged(
        new Divergence(
            Divergence.Kind.STALE_PLAN_ENTRY,
            networkOf(key),
            audited.get(networkOf(key)),
            logs.topics().plans(),
            partition,
            last == null ? end : last.offset(),
            null,
            describe(key, expected.get(key)),
            describe(key, last == null ? null : last.entry())));
  }

  private static String describe(String key, @Nullable PlanEntry entry) {
    return entry == null ? "no entry for " + Text.quote(key) : entry + " for " + Text.quote(key);
  }

  private static String networkOf(String key) {
    return key.substring(0, Math.max(0, key.indexOf('/')));
  }
}
