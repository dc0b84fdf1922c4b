package dev.coppice.history;

import dev.coppice.network.Change;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Reason;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.LogPosition;
import dev.coppice.network.model.NodeSink;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Rules;
import dev.coppice.network.model.RulesVersion;
import dev.coppice.wire.avro.EventParts;
import dev.coppice.wire.kafka.PartPlace;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.kafka.RecordsDeleted;
import dev.coppice.wire.serde.HistoryValues;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Recomputes one published version from its own event alone, which it fetches by the offset that
 * the recommendation gives. So the records of other networks, and rejected ones, cost nothing. Not
 * thread-safe.
 */
public final class EventFetcher implements AutoCloseable {
  private static final long FIRST_WINDOW = 64;

  /** So much of an event in parts is fetched ahead, and kept while it is applied. */
  private static final long KEPT_BYTES = 16 << 20;

  private final DeploymentTopics logs;
  private final TopicPartition log;
  private final Map<Long, ConsumerRecord<byte[], byte[]>> kept = new HashMap<>();
  private @Nullable PartitionReader reader;

  public EventFetcher(DeploymentTopics logs, int partition) {
    this.logs = logs;
    this.log = new TopicPartition(logs.topics().events(), partition);
  }

  /**
   * Applies the event of a network's next version.
   *
   * @param parts where the event's parts lie, if the recommendation says
   * @return the event's last record, or null if it does not give what was published. Then discard
   *     the network.
   * @throws RecordsDeleted if the event is no longer in the log
   */
  public @Nullable NetworkEvent apply(
      Network network, Recommendation published, List<PartPlace> parts) {
    RulesVersion version = DeploymentTopics.rules(published.rulesVersion());
    Rules rules =
        new Rules(version, Limits.MOST_NODES, published.nodes() == null ? -1 : Integer.MAX_VALUE);
    keep(parts);
    ConsumerRecord<byte[], byte[]> record = recordAt(published.sourceOffset());
    if (record == null || published.version() != network.version() + 1) {
      return null;
    }
    try {
      NetworkEvent last = decode(record, version);
      LogPosition source =
          new LogPosition(log.partition(), record.offset(), Math.max(0, record.timestamp()));
      BiFunction<NetworkEvent, Iterable<Change>, Recommendation> apply =
          (header, changes) -> network.apply(header, changes, source, rules, NodeSink.NONE);
      if (last.parts() == null || last.parts() <= 1) {
        return apply.apply(last, last.changes()).equals(published) ? last : null;
      }
      List<PartPlace> places = parts.isEmpty() ? search(last, record.offset(), version) : parts;
      if (parts.isEmpty()) {
        keep(places);
      }
      return applyParts(places, headerOf(last), apply).equals(published) ? last : null;
    } catch (Refusal refusal) {
      return null;
    }
  }

  /** The record at an offset, for a ledger to stage again. */
  public @Nullable ConsumerRecord<byte[], byte[]> recordAt(long offset) {
    ConsumerRecord<byte[], byte[]> known = kept.isEmpty() ? null : kept.get(offset);
    return known != null ? known : reader(offset).recordAt(offset);
  }

  @Override
  public void close() {
    if (reader != null) {
      reader.close();
    }
  }

  /**
   * Most producers repeat an event's own fields in every part, and then one pass over the parts is
   * enough. Otherwise that pass is undone, and the fields are gathered first.
   */
  private Recommendation applyParts(
      List<PartPlace> places,
      NetworkEvent lastHeader,
      BiFunction<NetworkEvent, Iterable<Change>, Recommendation> apply) {
    try {
      return apply.apply(lastHeader, changes(places, lastHeader::equals));
    } catch (Refusal refusal) {
      List<NetworkEvent> headers = places.stream().map(place -> headerOf(part(place))).toList();
      return apply.apply(EventParts.joinHeaders(headers), changes(places, header -> true));
    }
  }

  private Iterable<Change> changes(List<PartPlace> places, Predicate<NetworkEvent> header) {
    // The count of changes serves only the node limit, which an accepted event has met.
    return EventParts.joinChanges(
        places.size(),
        0,
        number -> {
          NetworkEvent part = part(places.get(number));
          if (!header.test(headerOf(part))) {
            throw new Refusal(Reason.INVALID_PARTS, "The parts differ in the event's own fields.");
          }
          return part.changes();
        });
  }

  private static NetworkEvent headerOf(NetworkEvent part) {
    return part.asPart(null, null, List.of());
  }

  /** Fetches parts in the order of the log, since each step back costs a new fetch. */
  private void keep(List<PartPlace> parts) {
    kept.clear();
    long bytes = 0;
    for (long offset : parts.stream().mapToLong(PartPlace::offset).sorted().toArray()) {
      ConsumerRecord<byte[], byte[]> record = bytes < KEPT_BYTES ? recordAt(offset) : null;
      if (record != null) {
        kept.put(offset, record);
        bytes += record.serializedValueSize();
      }
    }
  }

  /**
   * The first release does not say where the parts lie. Each is the last of its number before the
   * end.
   */
  private List<PartPlace> search(NetworkEvent last, long end, RulesVersion rules) {
    Map<Integer, PartPlace> found = new TreeMap<>();
    long start = logs.cluster().start(log);
    for (long to = end + 1, window = FIRST_WINDOW;
        found.size() < Objects.requireNonNull(last.parts());
        window *= 2) {
      if (to <= start) {
        throw start > 0 ? new RecordsDeleted(log, start - 1) : missing();
      }
      long from = Math.max(start, to - window);
      Map<Integer, PartPlace> inWindow = new HashMap<>();
      PartitionReader open = reader(from);
      open.seek(from);
      for (ConsumerRecord<byte[], byte[]> record = open.take();
          record != null && record.offset() < to;
          record = open.take()) {
        Integer number = partNumber(record, last, rules);
        if (number != null) {
          inWindow.put(number, new PartPlace(record.offset(), rules));
        }
      }
      inWindow.forEach(found::putIfAbsent);
      to = from;
    }
    return List.copyOf(found.values());
  }

  private @Nullable Integer partNumber(
      ConsumerRecord<byte[], byte[]> record, NetworkEvent last, RulesVersion rules) {
    if (record.value() == null
        || !new ReplayScope(last.networkId(), false).coversKey(record.key())) {
      return null;
    }
    try {
      NetworkEvent other = logs.serdes().events().read(record.value(), record.headers(), rules);
      return other.networkId().equals(last.networkId())
              && Objects.equals(other.eventId(), last.eventId())
              && Objects.equals(other.parts(), last.parts())
          ? other.part()
          : null;
    } catch (Refusal rejected) {
      return null;
    }
  }

  private NetworkEvent part(PartPlace place) {
    ConsumerRecord<byte[], byte[]> record = recordAt(place.offset());
    if (record == null) {
      throw missing();
    }
    return decode(record, place.rules());
  }

  private NetworkEvent decode(ConsumerRecord<byte[], byte[]> record, RulesVersion rules) {
    return HistoryValues.readEvent(
        logs.serdes(),
        Objects.requireNonNullElse(record.value(), new byte[0]),
        record.headers(),
        rules);
  }

  private PartitionReader reader(long from) {
    if (reader == null) {
      reader = new PartitionReader(logs.cluster(), log, from);
    }
    return reader;
  }

  private static Refusal missing() {
    return new Refusal(Reason.INVALID_PARTS, "A part of the event is not in the log.");
  }
}
