package dev.coppice.history;

import dev.coppice.ledger.LogRecord;
import dev.coppice.ledger.WholeEvent;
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
import dev.coppice.wire.kafka.PartPlace;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.kafka.RecordsDeleted;
import dev.coppice.wire.serde.HistoryValues;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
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

  /**
   * An accepted event.
   *
   * @param last the record that completed it
   */
  public record Fetched(WholeEvent whole, NetworkEvent last, LogPosition source) {}

  private final DeploymentTopics logs;
  private final TopicPartition log;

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
    Fetched event = published.version() == network.version() + 1 ? fetch(published, parts) : null;
    if (event == null) {
      return null;
    }
    Rules rules =
        new Rules(
            DeploymentTopics.rules(published.rulesVersion()),
            Limits.MOST_NODES,
            published.nodes() == null ? -1 : Integer.MAX_VALUE);
    try {
      return network
              .apply(
                  event.whole().header(),
                  event.whole().changes(),
                  event.source(),
                  rules,
                  NodeSink.NONE)
              .equals(published)
          ? event.last()
          : null;
    } catch (Refusal refusal) {
      return null;
    }
  }

  /**
   * The event that a recommendation names, or null if those records make none.
   *
   * @throws RecordsDeleted if the event is no longer in the log
   */
  public @Nullable Fetched fetch(Recommendation published, List<PartPlace> parts) {
    PartPlace end =
        new PartPlace(published.sourceOffset(), DeploymentTopics.rules(published.rulesVersion()));
    try {
      if (!parts.isEmpty()) {
        Fetched joined = join(parts);
        return joined.source().offset() == end.offset() ? joined : null;
      }
      WholeEvent.Part last = read(end);
      NetworkEvent event = last.event();
      return event.parts() == null || event.parts() <= 1
          ? new Fetched(new WholeEvent(event, event.changes()), event, last.record().source())
          : join(search(event, end.offset(), end.rules()));
    } catch (Refusal refusal) {
      return null;
    }
  }

  /** The record at an offset, for a ledger to stage again. */
  public @Nullable ConsumerRecord<byte[], byte[]> recordAt(long offset) {
    return reader(offset).recordAt(offset);
  }

  @Override
  public void close() {
    if (reader != null) {
      reader.close();
    }
  }

  /** Reads each part once and in the order of the log, since each step back costs a new fetch. */
  private Fetched join(List<PartPlace> parts) {
    List<PartPlace> inOrder =
        parts.stream().sorted(Comparator.comparingLong(PartPlace::offset)).toList();
    WholeEvent.Joiner joiner = new WholeEvent.Joiner();
    inOrder.subList(0, inOrder.size() - 1).forEach(place -> joiner.add(read(place)));
    WholeEvent.Part last = read(inOrder.get(inOrder.size() - 1));
    return new Fetched(joiner.finish(last), last.event(), last.record().source());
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

  private WholeEvent.Part read(PartPlace place) {
    ConsumerRecord<byte[], byte[]> record = recordAt(place.offset());
    if (record == null || record.value() == null) {
      throw missing();
    }
    return new WholeEvent.Part(
        LogRecord.of(record),
        HistoryValues.readEvent(logs.serdes(), record.value(), record.headers(), place.rules()),
        place.rules());
  }

  private PartitionReader reader(long from) {
    if (reader == null) {
      reader = new PartitionReader(logs.cluster(), log, Math.max(0, from));
    }
    return reader;
  }

  private static Refusal missing() {
    return new Refusal(Reason.INVALID_PARTS, "A part of the event is not in the log.");
  }
}
