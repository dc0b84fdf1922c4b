package dev.coppice.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.ledger.InMemoryPartStore;
import dev.coppice.ledger.Ledger;
import dev.coppice.ledger.LedgerHost;
import dev.coppice.ledger.LedgerState;
import dev.coppice.ledger.LogRecord;
import dev.coppice.ledger.PartStore;
import dev.coppice.ledger.WholeEvent;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Outcome;
import dev.coppice.network.Reason;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.LogPosition;
import dev.coppice.network.model.NodeSink;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Rules;
import dev.coppice.network.model.RulesVersion;
import dev.coppice.wire.kafka.PartPlace;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.kafka.RecordsDeleted;
import dev.coppice.wire.outcomes.Published;
import dev.coppice.wire.serde.HistoryValues;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Runs one events partition through the service's own ledger, in step with what was published. It
 * stops where the service has, so every state that it shows was committed. Its memory holds the
 * networks, and does not grow with the length of the history.
 *
 * <p>Where something has been deleted, it checks what the rest allows, and tells its listener what
 * it could not.
 */
public final class PartitionReplay implements AutoCloseable {
  /** Told of each record after its outcome has been matched. */
  public interface Listener {
    /** {@code parts} is empty for an event of one record. */
    void accepted(
        Network network, Published published, NetworkEvent lastRecord, List<PartPlace> parts);

    default void rejected(Rejection rejection) {}

    default void passedOn(LogRecord record, byte[] key, int home) {}

    default void staged() {}

    /**
     * A recommendation could not be recomputed, as the tree before it is not known.
     *
     * @param event null if some of it has been deleted
     */
    default void trusted(Published recommendation, @Nullable WholeEvent event) {}

    /** A rejection could not be recomputed, as its event is deleted or the tree is not known. */
    default void trustedRejection() {}

    /**
     * A part's rejection, or its lack of an outcome, was taken on trust, as the parts before it are
     * not known.
     */
    default void trustedPart() {}

    /** An event has no outcome to be held against, and that may have been deleted. */
    default void unchecked() {}

    /** The next record is about to be judged by these rules. */
    default void judging(long offset, RulesVersion rules) {}
  }

  /**
   * For a record whose outcome and receipt are deleted. They only have to tell which network it is
   * for.
   */
  private static final Rules ANY_RULES = new Rules(Limits.MOST_NODES, -1);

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
  private final Recomputer host = new Recomputer();
  private long reached;

  /** While the waiting parts are not known: the latest time at which one may have arrived. */
  private long lastUnknownPart = -1;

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
    PartStore parts =
        new InMemoryPartStore(() -> host.decoded == null || scope.covers(host.decoded.networkId()));
    // The offset is read first, so that the readers' known ends include all that it covers.
    committed = logs.committed(partition);
    events = logs.from(logs.topics().events(), partition, reached, scope.only());
    try {
      Objects.requireNonNullElse(start.ledger(), LedgerState.EMPTY)
          .restore(parts, partition, this::readAgain);
      matcher = new OutcomeMatcher(logs, partition, start, scope, listener);
    } catch (RuntimeException e) {
      events.close();
      fetcher.close();
      throw e;
    }
    matcher.knowPartsFrom(start.ledger() == null ? Long.MAX_VALUE : 0);
    ledger = new Ledger(logs.layout().partitions(), parts, host);
  }

  /**
   * Before the first step, takes the recommendations whose events have been deleted.
   *
   * @param reaching told the offset of each one's event first
   */
  public void passDeletedEvents(LongConsumer reaching) {
    OutcomeQueue queue = matcher.recommendations();
    long last = -1;
    for (Published next; start.isCut() && (next = queue.reader().peek()) != null; ) {
      long offset = next.outcome().sourceOffset();
      if (offset <= last || offset >= reached) {
        return;
      }
      last = offset;
      reaching.accept(offset);
      queue.take();
      if (scope.covers(next.outcome().networkId())) {
        listener.trusted(next, null);
      }
    }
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
    LogRecord record = LogRecord.of(next);
    if (!matcher.knowsParts()) {
      waitOutUnknownParts(record.source());
    }
    host.begin(record);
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

  /** The networks that it has recomputed, by id. */
  public Map<String, Network> networks() {
    return Collections.unmodifiableMap(networks);
  }

  /** Null if the waiting parts are not known. */
  public @Nullable LedgerState ledgerState() {
    return matcher.knowsParts() ? ledger.state() : null;
  }

  /**
   * Where a later replay would go on from. Call it before {@link #countPending} and {@link #drain}.
   */
  public PartitionOffsets offsets() {
    return matcher.offsets(nextOffset());
  }

  /** The offset of the next record, or the known end if there is none. */
  public long nextOffset() {
    return events.offset();
  }

  /**
   * Where the first recommendation lies whose event is not before {@code event}, or else the end of
   * the topic. Open transactions are waited for if that would be less than {@code expected}.
   */
  public long nextRecommendation(long event, long expected) {
    OutcomeQueue queue = matcher.recommendations();
    if (queue.peekFrom(event) == null && queue.reader().nextOffset() < expected) {
      queue.peekSettled(event);
    }
    return queue.reader().nextOffset();
  }

  /** Something else shows that no recommendation of the events still to come has been deleted. */
  public void noRecommendationLostFromHere() {
    matcher.recommendations().noneLostFromHere();
  }

  public int incompleteEvents() {
    return matcher.knowsParts() ? ledger.incompleteEvents() : 0;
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
        reached,
        offset -> {
          if (offset >= events.knownEnd()) {
            events.catchUp();
          }
          events.seek(Math.min(offset, events.knownEnd()));
          if (events.peek() == null) {
            events.settle();
            events.seek(Math.min(offset, events.knownEnd()));
          }
          return events.peek() == null ? -1 : events.offset();
        });
  }

  @Override
  public void close() {
    events.close();
    matcher.close();
    fetcher.close();
  }

  /** A ledger forgets all of a part after an hour, so that long without any leaves it empty. */
  private void waitOutUnknownParts(LogPosition record) {
    if (lastUnknownPart < 0) {
      lastUnknownPart = record.timestamp();
    } else if (record.timestamp() - lastUnknownPart > Limits.STAGED_MILLIS) {
      matcher.knowPartsFrom(record.offset());
    }
  }

  private NetworkEvent readAgain(LedgerState.Part part) {
    ConsumerRecord<byte[], byte[]> record = fetcher.recordAt(part.offset());
    if (record == null || record.value() == null) {
      throw logs.deleted(
          new TopicPartition(logs.topics().events(), partition), part.offset(), scope.only());
    }
    return HistoryValues.readEvent(logs.serdes(), record.value(), record.headers(), part.rules());
  }

  private @Nullable String nextEventId() {
    ConsumerRecord<byte[], byte[]> next = events.peek();
    try {
      return next == null || next.value() == null
          ? null
          : logs.serdes().events().read(next.value(), next.headers()).eventId();
    } catch (Refusal undecodable) {
      return null;
    }
  }

  private final class Recomputer implements LedgerHost {
    private @Nullable NetworkEvent decoded;
    private LogPosition source = LogPosition.NONE;
    private byte @Nullable [] value;
    private boolean rulesAreLost;

    void begin(LogRecord record) {
      source = record.source();
      value = record.value();
      rulesAreLost = false;
    }

    @Override
    public Rules rules(LogPosition event) {
      Rules rules = matcher.rulesAt(event.offset());
      rulesAreLost = rules == null;
      return Objects.requireNonNullElse(rules, ANY_RULES);
    }

    @Override
    public NetworkEvent decode(LogRecord record, byte[] bytes, RulesVersion rules) {
      listener.judging(source.offset(), rules);
      if (matcher.lackedSchema(source.offset())) {
        throw new Refusal(
            Reason.UNKNOWN_SCHEMA, "The registry did not have the schema at the time.");
      }
      // A deleted rejection may have been for a schema that the registry never had.
      decoded =
          rulesAreLost
              ? logs.serdes().events().read(bytes, record.headers(), rules)
              : HistoryValues.readEvent(logs.serdes(), bytes, record.headers(), rules);
      return decoded;
    }

    @Override
    public @Nullable Network network(String networkId) {
      if (!scope.covers(networkId)) {
        return null;
      }
      if (matcher.mayHaveLost(source.offset())) {
        listener.unchecked();
        return null;
      }
      Published published = matcher.publishedAt(source.offset());
      Outcome outcome = published == null ? null : published.outcome();
      Network network = networks.get(networkId);
      if (network == null
          && (outcome instanceof Recommendation || !matcher.recommendations().mayHaveLost())) {
        network = start.networks().before(networkId, source.offset(), outcome);
      }
      if (network == null) {
        trust(published);
      } else if (network.version() > 0) {
        networks.put(networkId, network);
      }
      return network;
    }

    @Override
    public boolean settlesPart(LogPosition record) {
      if (rulesAreLost) {
        matcher.knowPartsFrom(Long.MAX_VALUE);
      }
      if (matcher.knowsParts()) {
        return false;
      }
      lastUnknownPart = Math.max(lastUnknownPart, record.timestamp());
      String networkId = Objects.requireNonNull(decoded).networkId();
      Published published = scope.covers(networkId) ? matcher.publishedAt(record.offset()) : null;
      if (published == null) {
        staged(networkId);
        if (scope.covers(networkId)) {
          // It may have completed an event, whose outcome would then be missing.
          listener.trustedPart();
        }
      } else if (published.outcome() instanceof Rejection r) {
        match(asOfThisRecord(r));
        listener.trustedPart();
      } else {
        Network network = network(networkId);
        if (network != null) {
          recompute(network, published);
        }
      }
      return true;
    }

    @Override
    public NodeSink sink() {
      return NodeSink.NONE;
    }

    @Override
    public void accepted(Network network, Recommendation recommendation, List<PartPlace> parts) {
      Published published = Objects.requireNonNull(match(recommendation));
      if (!published.parts().isEmpty() && !published.parts().equals(parts)) {
        throw wrongParts(recommendation);
      }
      networks.putIfAbsent(recommendation.networkId(), network);
      listener.accepted(network, published, Objects.requireNonNull(decoded), parts);
    }

    @Override
    public void rejected(byte @Nullable [] key, Rejection rejection) {
      if (!scope.covers(rejection.networkId())) {
        return;
      }
      if (match(rejection) != null) {
        listener.rejected(rejection);
      } else if (!OutcomeQueue.isAbandonment(rejection)) {
        listener.unchecked();
      }
    }

    @Override
    public void passOn(LogRecord record, byte[] key, int home) {
      if (!scope.covers(new String(key, UTF_8))) {
        return;
      }
      if (rulesAreLost && matcher.mayHaveLost(source.offset())) {
        listener.unchecked();
      } else {
        listener.passedOn(record, key, home);
      }
    }

    @Override
    public void staged(String networkId) {
      if (scope.covers(networkId)) {
        listener.staged();
      }
    }

    /** Applies an accepted event from its own parts alone. */
    private void recompute(Network network, Published published) {
      Recommendation r = published.recommendation();
      try {
        if (fetcher.apply(network, r, published.parts()) == null) {
          throw wrongParts(r);
        }
      } catch (RecordsDeleted gone) {
        networks.remove(network.head().networkId());
        trust(published);
        return;
      }
      accepted(network, r, published.parts());
    }

    /** With no tree to recompute it from, the outcome must still be there, and be this event's. */
    private void trust(@Nullable Published published) {
      if (published == null) {
        throw matcher.unmatched(
            asOfThisRecord(new Rejection("", "", null, null, 0, 0, 0, null, null, 1)),
            source.offset());
      }
      if (published.outcome() instanceof Rejection r) {
        match(asOfThisRecord(r));
        listener.trustedRejection();
        return;
      }
      Recommendation r = published.recommendation();
      NetworkEvent event = Objects.requireNonNull(decoded);
      match(
          new Recommendation(
              event.networkId(),
              r.version(),
              event.eventId(),
              partition,
              source.offset(),
              source.timestamp(),
              r.objective(),
              r.profit(),
              r.cost(),
              r.ratio(),
              r.planSize(),
              r.networkSize(),
              r.added(),
              r.removed(),
              r.nodes(),
              1,
              1,
              r.historyHash(),
              r.rulesVersion()));
      listener.trusted(published, wholeEvent(event, published));
    }

    private @Nullable WholeEvent wholeEvent(NetworkEvent last, Published published) {
      if (last.parts() == null || last.parts() <= 1) {
        return new WholeEvent(last, last.changes());
      }
      try {
        EventFetcher.Fetched fetched = fetcher.fetch(published.recommendation(), published.parts());
        if (fetched == null) {
          throw wrongParts(published.recommendation());
        }
        return fetched.whole();
      } catch (RecordsDeleted gone) {
        return null;
      }
    }

    /** The same verdict, with all that follows from the record itself. */
    private Rejection asOfThisRecord(Rejection verdict) {
      NetworkEvent event = Objects.requireNonNull(decoded);
      Rejection own =
          new Refusal(Reason.INVALID_PARTS, "")
              .toRejection(event.networkId(), event.eventId(), source, value, RulesVersion.CURRENT);
      return new Rejection(
          verdict.reason(),
          verdict.message(),
          own.networkId(),
          own.eventId(),
          partition,
          source.offset(),
          source.timestamp(),
          own.original(),
          verdict.limit(),
          verdict.rulesVersion());
    }

    private @Nullable Published match(Outcome outcome) {
      return matcher.match(outcome, source.offset(), PartitionReplay.this::nextEventId);
    }

    private Diverged wrongParts(Recommendation r) {
      return new Diverged(
          new Divergence(
              Divergence.Kind.WRONG_OUTCOME,
              r.networkId(),
              r.version(),
              logs.topics().events(),
              partition,
              source.offset(),
              null,
              "what the event's parts give",
              "another recommendation, or one that names other parts"));
    }
  }
}
