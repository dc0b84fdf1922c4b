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
import dev.coppice.wire.kafka.PartitionReader;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Runs one events partition through the service's own ledger, in step with what was published. So
 * it goes no further than the service has, and every state it shows is one that was committed. It
 * holds the networks, and nothing that grows with the length of the history.
 */
public final class PartitionReplay implements AutoCloseable {
  /** Told of each record after its outcome has been matched. */
  public interface Listener {
    void accepted(Network network, Recommendation recommendation, NetworkEvent lastRecord);

    default void rejected(Rejection rejection) {}

    default void passedOn(LogRecord record, byte[] key, int home) {}

    default void staged() {}
  }

  private final DeploymentTopics logs;
  private final int partition;
  private final @Nullable String only;
  private final Listener listener;
  private final Map<String, Network> networks = new HashMap<>();
  private final long committed;
  private final PartitionReader events;
  private final OutcomeMatcher matcher;
  private final Ledger ledger;
  private long reached;

  /** With {@code only}, applies and checks just that network's events. */
  public PartitionReplay(
      DeploymentTopics logs, int partition, @Nullable String only, Listener listener) {
    this.logs = logs;
    this.partition = partition;
    this.only = only;
    this.listener = listener;
    // In this order, so that whatever one of them promises, the next can show.
    committed = logs.committed(partition);
    events = logs.fromStart(logs.topics().events(), partition, only);
    try {
      matcher = new OutcomeMatcher(logs, partition, only);
    } catch (RuntimeException e) {
      events.close();
      throw e;
    }
    Recomputer host = new Recomputer();
    ledger =
        new Ledger(
            logs.layout().partitions(),
            new InMemoryPartStore(() -> follows(host.decoded.networkId())),
            host);
  }

  /**
   * Settles the next record, unless it is pending, later than {@code time}, or past the known end.
   */
  public @Nullable LogRecord step(long time) {
    ConsumerRecord<byte[], byte[]> next = events.peek();
    if (next == null
        || next.timestamp() > time
        || (next.offset() >= committed && !matcher.hasMore())) {
      return null;
    }
    events.take();
    LogRecord record =
        new LogRecord(
            new LogPosition(partition, next.offset(), Math.max(0, next.timestamp())),
            next.key(),
            next.value(),
            next.headers());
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

  public int incompleteEvents() {
    return ledger.incompleteEvents();
  }

  /** Counts the records that the service had not reached. No step may follow. */
  public long countPending() {
    byte[] key = only == null ? null : only.getBytes(UTF_8);
    long pending = 0;
    for (ConsumerRecord<byte[], byte[]> record = events.take();
        record != null;
        record = events.take()) {
      pending += key == null || record.key() == null || Arrays.equals(key, record.key()) ? 1 : 0;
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

  private boolean follows(@Nullable String networkId) {
    return only == null || networkId == null || only.equals(networkId);
  }

  private void match(Outcome outcome) {
    matcher.match(
        outcome,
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
    public NetworkEvent decode(LogRecord record, byte[] value) {
      boolean ours =
          follows(
              only == null || record.key() == null || record.key().length == 0
                  ? null
                  : new String(record.key(), UTF_8));
      if (ours && matcher.lackedSchema(record.source().offset())) {
        throw new Refusal(
            Reason.UNKNOWN_SCHEMA, "The registry did not have the schema at the time.");
      }
      decoded = logs.serdes().events().read(value, record.headers());
      return decoded;
    }

    @Override
    public @Nullable Network network(String networkId) {
      if (!follows(networkId)) {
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
    public void accepted(Network network, Recommendation recommendation) {
      match(recommendation);
      networks.putIfAbsent(recommendation.networkId(), network);
      listener.accepted(network, recommendation, decoded);
    }

    @Override
    public void rejected(byte @Nullable [] key, Rejection rejection) {
      if (follows(rejection.networkId())) {
        match(rejection);
        listener.rejected(rejection);
      }
    }

    @Override
    public void passOn(LogRecord record, byte[] key, int home) {
      if (follows(new String(key, UTF_8))) {
        listener.passedOn(record, key, home);
      }
    }

    @Override
    public void staged() {
      if (follows(decoded.networkId())) {
        listener.staged();
      }
    }
  }
}
