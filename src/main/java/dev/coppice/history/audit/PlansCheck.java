package dev.coppice.history.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.config.Topics;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.Diverged;
import dev.coppice.history.Divergence;
import dev.coppice.history.ReplayScope;
import dev.coppice.network.Network;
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

  private final NetworkHeads heads;

  /** Each network's version before the first recommendation that the audit has read. */
  private final Map<String, Long> firstVersions = new HashMap<>();

  /**
   * After a deletion, the networks whose plans are known, and the keys that entered those earlier.
   */
  private final Set<String> planned = new HashSet<>();

  private final Set<String> inherited = new HashSet<>();
  private boolean isCut;
  private final Map<String, Last> found = new HashMap<>();
  private long checkedUpTo = Long.MAX_VALUE;

  PlansCheck(AuditStart start, ReplayScope scope, NetworkHeads heads) {
    this.logs = start.logs();
    this.partition = start.partition();
    this.start = start;
    this.scope = scope;
    this.heads = heads;
  }

  /** After {@link #verify}, the first offset that it has left to a later audit. */
  long checkedUpTo() {
    return checkedUpTo;
  }

  /** After {@link #verify}, how many entries are missing from a topic whose start is deleted. */
  long deleted() {
    return Stream.concat(expected.keySet().stream(), inherited.stream())
        .filter(key -> !found.containsKey(key))
        .count();
  }

  void accepted(Recommendation r) {
    firstVersions.putIfAbsent(r.networkId(), r.version() - 1);
    for (String id : r.added()) {
      expected.put(
          Topics.planKey(r.networkId(), id),
          new PlanEntry(r.networkId(), id, r.version(), r.timestamp()));
    }
    for (String id : r.removed()) {
      expected.remove(Topics.planKey(r.networkId(), id));
      if (start.place() != null || start.isCut()) {
        left.add(Topics.planKey(r.networkId(), id));
      }
    }
  }

  /** Call at the end with each network whose tree is known. */
  void finalPlan(Network network) {
    if (start.isCut()) {
      String id = network.head().networkId();
      planned.add(id);
      network.plan().stream()
          .map(node -> Topics.planKey(id, node))
          .filter(key -> !expected.containsKey(key))
          .forEach(inherited::add);
    }
  }

  /**
   * Returns how many entries the audited plans have.
   *
   * @param published gives the latest version of each network that has moved on, as of the call
   */
  int verify(Supplier<Map<String, Long>> published) {
    TopicPartition log = new TopicPartition(logs.topics().plans(), partition);
    long from = start.place() == null ? 0 : start.place().plans();
    long first = logs.cluster().start(log);
    isCut = first > from;
    try (PartitionReader cursor = new PartitionReader(logs.cluster(), log, Math.max(first, from))) {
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
    return expected.size() + inherited.size();
  }

  private void read(PartitionReader cursor) {
    for (ConsumerRecord<byte[], byte[]> record = cursor.take();
        record != null;
        record = cursor.take()) {
      String key = record.key() == null ? "" : new String(record.key(), UTF_8);
      if (!scope.covers(networkOf(key)) || heads.of(networkOf(key)) == null) {
        continue;
      }
      Last last = last(key, record);
      if (isLater(key, last)) {
        checkedUpTo = Math.min(checkedUpTo, record.offset());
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
    return Stream.of(expected.keySet(), inherited, found.keySet())
        .flatMap(Set::stream)
        .filter(key -> !isRight(key, published))
        .min(Comparator.naturalOrder());
  }

  private boolean isRight(String key, Map<String, Long> published) {
    Last last = found.get(key);
    String networkId = networkOf(key);
    if (last == null) {
      return isCut;
    }
    if (isLater(key, last)) {
      return last.version() <= published.getOrDefault(networkId, 0L);
    }
    PlanEntry entry = last.entry();
    if (entry == null || expected.containsKey(key) || !start.isCut()) {
      return entry != null && entry.equals(expected.get(key));
    }
    // It entered the plan in the deleted part of the history.
    return Topics.planKey(entry.networkId(), entry.nodeId()).equals(key)
        && entry.version() <= firstVersions.getOrDefault(networkId, version(networkId))
        && (planned.contains(networkId) ? inherited.contains(key) : !left.contains(key));
  }

  private boolean isLater(String key, Last last) {
    return last.version() > version(networkOf(key));
  }

  private long version(String networkId) {
    Checkpoint head = heads.of(networkId);
    return head == null ? 0 : head.version();
  }

  private Diverged diverged(String key, long end) {
    Last last = found.get(key);
    return new Diverged(
        new Divergence(
            Divergence.Kind.STALE_PLAN_ENTRY,
            networkOf(key),
            version(networkOf(key)) == 0 ? null : version(networkOf(key)),
            logs.topics().plans(),
            partition,
            last == null ? end : last.offset(),
            null,
            inherited.contains(key)
                ? "an entry for " + Text.quote(key)
                : describe(key, expected.get(key)),
            describe(key, last == null ? null : last.entry())));
  }

  private static String describe(String key, @Nullable PlanEntry entry) {
    return entry == null ? "no entry for " + Text.quote(key) : entry + " for " + Text.quote(key);
  }

  private static String networkOf(String key) {
    return key.substring(0, Math.max(0, key.indexOf('/')));
  }
}
