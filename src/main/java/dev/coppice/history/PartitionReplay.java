package dev.coppice.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.ledger.InMemoryPartStore;
import dev.coppice.ledger.Ledger;
import dev.coppice.ledger.LedgerHost;
import dev.coppice.ledger.LedgerState;
import dev.coppice.ledger.LogRecord;
import dev.coppice.ledger.PartStore;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Outcome;
import dev.coppice.network.Reason;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.LogPosition;
import dev.coppice.network.model.NodeSink;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Rules;
import dev.coppice.network.model.RulesVersion;
import dev.coppice.wire.kafka.PartPlace;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.serde.HistoryValues;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Runs one events partition through the service's own ledger, in step with what was published. It
 * stops where the service has, so every state that it shows was committed. Its memory holds the
 * networks, and does not grow with the length of the history.
 */
public final class PartitionReplay implements AutoCloseable {
  /** Told of each record after its outcome has been matched. */
  public interface Listener {
    /** {@code parts} is empty for an event of one record. */
    void accepted(
        Network network,
        Recommendation recommendation,
        NetworkEvent lastRecord,
        List<PartPlace> parts);

    default void rejected(Rejection rejection) {}

    default void passedOn(LogRecord record, byte[] key, int home) {}

    default void staged() {}

    /** The rejection of a part was taken on trust, as the parts before it are not known. */
    default void trusted() {}

    /** The next record is about to be judged by these rules. */
    default void judging(long offset, RulesVersion rules) {}
  }

  private final DeploymentTopics logs;
  private final int partition;
  private final ReplayScope scope;
  private final Listener listener;
  private final Map<String, Network> networks = new HashMap<>();
  private final long committed;
  private final PartitionReader events;
  private final OutcomeMatcher matcher;
  private final Ledger ledger;
  private final ReplayStart start;
  private final EventFetcher fetcher;
  private long reached;
  private long reading;

  public PartitionReplay(
      DeploymentTopics logs,
      int partition,
      ReplayScope scope,
      ReplayStart start,
      Listener listener) {
    this.logs = logs;
    this.partition = partition;
    this.scope = scope;
    this.start = start;
    this.listener = listener;
    reached = start.offsets().events();
    fetcher = new EventFetcher(logs, partition);
    Recomputer host = new Recomputer();
    PartStore parts =
        new InMemoryPartStore(() -> host.decoded == null || scope.covers(host.decoded.networkId()));
    // The offset is read first, so that the readers' known ends include all that it covers.
    committed = logs.committed(partition);
    events = logs.from(logs.topics().events(), partition, reached, scope.only());
    try {
      Objects.requireNonNullElse(start.ledger(), LedgerState.EMPTY)
          .restore(parts, partition, this::readAgain);
      matcher = new OutcomeMatcher(logs, partition, start, scope);
    } catch (RuntimeException e) {
      events.close();
      fetcher.close();
      throw e;
    }
    ledger = new Ledger(logs.layout().partitions(), parts, host);
  }

  /**
   * Settles the next record, unless it is pending, later than {@code time}, or past the known end.
   */
  public @Nullable LogRecord step(long time) {
    ConsumerRecord<byte[], byte[]> next = events.peek();
    if (next == null
        || next.timestamp() > time
        || (next.offset() >= committed && !matcher.hasMore(next.offset()))) {
      return null;
    }
    events.take();
    LogRecord record =
        new LogRecord(
            new LogPosition(partition, next.offset(), Math.max(0, next.timestamp())),
            next.key(),
            next.value(),
            next.headers());
    reading = next.offset();
    ledger.process(record);
    reached = next.offset() + 1;
    return record;
  }

  /** Extends the known end to the events that have arrived since. */
  void catchUp() {
    events.catchUp();
  }

  /** The offset after the last record settled. */
  public long reached() {
    return reached;
  }

  public long knownEnd() {
    return events.knownEnd();
  }

  public Collection<Network> networks() {
    return networks.values();
  }

  public LedgerState ledgerState() {
    return ledger.state();
  }

  /** Where a later replay would go on from. Call it before {@link #drain}. */
  public PartitionOffsets offsets() {
    return matcher.offsets(reached);
  }

  /** The offset of the next record, or the known end if there is none. */
  public long nextOffset() {
    return events.offset();
  }

  public int incompleteEvents() {
    return ledger.incompleteEvents();
  }

  /** Counts the records that the service had not reached. No step may follow. */
  public long countPending() {

    long pending = 0;
    for (ConsumerRecord<byte[], byte[]> record = events.take();
        record != null;
        record = events.take()) {
      pending += scope.coversKey(record.key()) ? 1 : 0;
    }
    return pending;
  }

  /** See {@link OutcomeMatcher#drain}. No step may follow. */
  public Map<String, Long> drain() {
    return matcher.drain(
        reached, () -> logs.cluster().end(new TopicPartition(logs.topics().events(), partition)));
  }

  @Override
  public void close() {
    events.close();
    matcher.close();
    fetcher.close();
  }

  private NetworkEvent readAgain(LedgerState.Part part) {
    TopicPartition log = new TopicPartition(logs.topics().events(), partition);
    ConsumerRecord<byte[], byte[]> record =
        part.offset() < logs.cluster().start(log) ? null : fetcher.recordAt(part.offset());
    if (record == null || record.value() == null) {
      throw logs.deleted(log, part.offset(), scope.only());
    }
    return HistoryValues.readEvent(logs.serdes(), record.value(), record.headers(), part.rules());
  }

  private void match(Outcome outcome) {
    matcher.match(
        outcome,
        reading,
        () -> {
          ConsumerRecord<byte[], byte[]> next = events.peek();
          try {
            return next == null || next.value() == null
                ? null
                : logs.serdes().events().read(next.value(), next.headers()).eventId();
          } catch (Refusal undecodable) {
            return null;
          }
        });
  }

  private final class Recomputer implements LedgerHost {
    private @Nullable NetworkEvent decoded;

    @Override
    public NetworkEvent decode(LogRecord record, byte[] value, RulesVersion rules) {
      listener.judging(reading, rules);
      if (matcher.lackedSchema(reading)) {
        throw new Refusal(
            Reason.UNKNOWN_SCHEMA, "The registry did not have the schema at the time.");
      }
      decoded = HistoryValues.readEvent(logs.serdes(), value, record.headers(), rules);
      return decoded;
    }

    @Override
    public @Nullable Network network(String networkId) {
      if (!scope.covers(networkId)) {
        return null;
      }
      Network network = networks.get(networkId);
      if (network == null) {
        network = start.networks().apply(networkId);
        if (network.version() > 0) {
          networks.put(networkId, network);
        }
      }
      return network;
    }

    @Override
    public boolean settlesPart(LogPosition record) {
      if (start.ledger() != null) {
        return false;
      }
      String networkId = Objects.requireNonNull(decoded).networkId();
      Network network = network(networkId);
      Outcome published = network == null ? null : matcher.publishedAt(record.offset());
      if (network != null && published instanceof Recommendation r) {
        List<PartPlace> parts = matcher.places();
        if (fetcher.apply(network, r, parts) == null) {
          throw new Diverged(
              new Divergence(
                  Divergence.Kind.WRONG_OUTCOME,
                  networkId,
                  r.version(),
                  logs.topics().events(),
                  partition,
                  record.offset(),
                  null,
                  "what the event's parts give",
                  "another recommendation"));
        }
        accepted(network, r, parts);
      } else if (published != null) {
        match(published);
        listener.trusted();
      } else {
        staged(networkId);
      }
      return true;
    }

    @Override
    public Rules rules(LogPosition event) {
      return matcher.rulesAt(event.offset());
    }

    @Override
    public NodeSink sink() {
      return NodeSink.NONE;
    }

    @Override
    public void accepted(Network network, Recommendation recommendation, List<PartPlace> parts) {
      match(recommendation);
      networks.putIfAbsent(recommendation.networkId(), network);
      listener.accepted(network, recommendation, Objects.requireNonNull(decoded), parts);
    }

    @Override
    public void rejected(byte @Nullable [] key, Rejection rejection) {
      if (scope.covers(rejection.networkId()) && !start.passesOver(rejection)) {
        match(rejection);
        listener.rejected(rejection);
      }
    }

    @Override
    public void passOn(LogRecord record, byte[] key, int home) {
      if (scope.covers(new String(key, UTF_8))) {
        listener.passedOn(record, key, home);
      }
    }

    @Override
    public void staged(String networkId) {
      if (scope.covers(networkId)) {
        listener.staged();
      }
    }
  }
}
