package dev.coppice.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.ledger.InMemoryPartStore;
import dev.coppice.ledger.Ledger;
import dev.coppice.ledger.LedgerHost;
import dev.coppice.ledger.LogRecord;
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
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
  private long reached;
  private long reading;

  /** Starts at the first record. */
  public PartitionReplay(
      DeploymentTopics logs, int partition, ReplayScope scope, Listener listener) {
    this.logs = logs;
    this.partition = partition;
    this.scope = scope;
    this.listener = listener;
    // The offset is read first, so that the readers' known ends include all that it covers.
    committed = logs.committed(partition);
    events = logs.from(logs.topics().events(), partition, 0, scope.only());
    try {
      matcher = new OutcomeMatcher(logs, partition, PartitionOffsets.START, scope);
    } catch (RuntimeException e) {
      events.close();
      throw e;
    }
    Recomputer host = new Recomputer();
    ledger =
        new Ledger(
            logs.layout().partitions(),
            new InMemoryPartStore(() -> scope.covers(host.decoded.networkId())),
            host);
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

  public List<PartPlace> waitingParts() {
    return ledger.waitingParts();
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
    private NetworkEvent decoded = NetworkEvent.of("");

    @Override
    public NetworkEvent decode(LogRecord record, byte[] value, RulesVersion rules) {
      listener.judging(reading, rules);
      if (matcher.lackedSchema(reading)) {
        throw new Refusal(
            Reason.UNKNOWN_SCHEMA, "The registry did not have the schema at the time.");
      }
      decoded = logs.readEvent(value, record.headers(), rules);
      return decoded;
    }

    @Override
    public @Nullable Network network(String networkId) {
      if (!scope.covers(networkId)) {
        return null;
      }
      Network network = networks.get(networkId);
      return network != null ? network : new Network(networkId);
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
      listener.accepted(network, recommendation, decoded, parts);
    }

    @Override
    public void rejected(byte @Nullable [] key, Rejection rejection) {
      if (scope.covers(rejection.networkId())) {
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
