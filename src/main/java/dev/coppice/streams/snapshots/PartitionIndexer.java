package dev.coppice.streams.snapshots;

import dev.coppice.network.Network;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.LogPosition;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.network.model.Text;
import dev.coppice.snapshot.IndexEntry;
import dev.coppice.snapshot.IndexRecord;
import dev.coppice.snapshot.PartitionIndex;
import dev.coppice.snapshot.RecoveredIndex;
import dev.coppice.snapshot.Snapshot;
import dev.coppice.snapshot.SnapshotRef;
import dev.coppice.snapshot.SnapshotWriter;
import dev.coppice.wire.outcomes.Span;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one writer of a partition's snapshots and indexes. It runs in the partition's task, between
 * two events, and writes in the task's transactions. So it cannot fall behind, and a task that has
 * lost its partition cannot write.
 *
 * <p>It stores an index after each few hundred kilobytes of events and recommendations. With it
 * goes a snapshot of each network that {@linkplain IndexEntry#isDue is due}. Once a second it also
 * replaces what retention has taken, and works on any request for snapshots of all networks. Not
 * thread-safe.
 */
public final class PartitionIndexer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PartitionIndexer.class);

  /** While events come fast, an index is stored after this many bytes of work. */
  private static final long BATCH_WORK = 256 << 10;

  /** Past this, events wait for the last index to be stored. */
  private static final long MAX_BATCH_WORK = 8 * BATCH_WORK;

  /** While the index is being recovered, a longer batch is dropped, and read from the log later. */
  private static final int MAX_UNINDEXED = 50_000;

  private static final Duration START_PATIENCE = Duration.ofSeconds(2);

  /** What the indexer asks of its task. */
  public interface Task {
    Network network(String networkId);

    /** Of every network. */
    List<NetworkHead> heads();

    /** The last record settled, and the latest time of any. */
    LogPosition progress();

    /** The offset of the first part that waits for the rest of its event, if any does. */
    OptionalLong firstWaitingPart();

    /** The networks whose stored chunks may hold nodes that have since been changed or removed. */
    List<String> withOutdatedChunks();

    void rewriteChunks(String networkId);

    /** Whether the transaction has room for work that could also be done later. */
    boolean hasTime();
  }

  /**
   * What an accepted event has put in the logs.
   *
   * @param first the receipt for the recommendation's first record
   * @param firstEvent the offset of the event's first record
   */
  public record Sent(
      Future<RecordMetadata> first,
      Future<RecordMetadata> last,
      long bytes,
      long eventBytes,
      long firstEvent) {}

  private final SnapshotWatch watch;
  private final int partition;
  private final Task task;
  private final SnapshotWriter writer;
  private final LatestRecommendations recommendations;

  /** Networks that the index lacks, or has at another version than the task's state. */
  private final Set<String> unlisted = new HashSet<>();

  /**
   * Networks whose snapshots a request waits for. Each is taken before the network next changes.
   */
  private final Set<String> requested = new LinkedHashSet<>();

  /** Networks whose chunks a request waits for too, so that it erases old labels from them. */
  private final Queue<String> toRewrite = new ArrayDeque<>();

  private @Nullable IndexRecovery recovery;
  private @Nullable IndexLog log;
  private IndexRecord.@Nullable Answer answer;
  private IndexBatch batch;
  private @Nullable Future<RecordMetadata> lastSent;
  private long lastRequest = SnapshotWatch.NO_REQUEST;
  private long workSinceTick;
  private long offsetAtTick = -1;
  private boolean hasShrunk;

  public PartitionIndexer(SnapshotWatch watch, int partition, Task task, SnapshotWriter.Sink sink) {
    this.watch = watch;
    this.partition = partition;
    this.task = task;
    writer = new SnapshotWriter(watch.cluster(), sink);
    recommendations = new LatestRecommendations(watch, partition);
    batch = new IndexBatch(watch.cluster());
    watch.started(partition, this);
    if (watch.isAutomatic()) {
      recovery = new IndexRecovery(watch, partition);
      recovery.await(START_PATIENCE);
    }
  }

  /** Call before an event is applied to this network. */
  public void beforeEdit(Network network) {
    if (!requested.isEmpty() && log != null && requested.contains(network.head().networkId())) {
      takeSnapshot(log.index(), network);
    }
  }

  public void accepted(Recommendation result, Sent sent) {
    lastSent = sent.last();
    if (log == null && recovery == null) {
      return;
    }
    batch.add(result, sent);
    workSinceTick += sent.bytes() + sent.eventBytes();
    hasShrunk |= log != null && hasShrunk(log.index(), result);
  }

  /** Call before each record. */
  public void beforeRecord() {
    IndexLog open = log != null ? log : recover();
    if (open != null
        && open.advance(batch.work() >= MAX_BATCH_WORK)
        && (batch.work() >= BATCH_WORK || hasShrunk)) {
      closeBatch(open, true, 0);
    }
  }

  /** Call about once a second. */
  public void tick() {
    SnapshotWatch.News news = watch.news(partition);
    boolean asked = news != null && news.request() > lastRequest;
    if (asked && log == null && recovery == null) {
      awaitSent();
      recovery = new IndexRecovery(watch, partition);
    }
    boolean idle = task.progress().offset() == offsetAtTick;
    boolean busy = workSinceTick >= BATCH_WORK && batch.size() != 1;
    offsetAtTick = task.progress().offset();
    workSinceTick = 0;
    IndexLog open = log != null ? log : recover();
    if (open == null || !task.hasTime()) {
      return;
    }
    boolean urgent = asked || answer != null;
    if (!open.advance(idle || busy || urgent)) {
      return;
    }
    if (news != null && asked) {
      begin(open, news.request());
    }
    boolean outdated =
        news != null
            && (open.needsRenewal(news)
                || !open.index().isFollowable(news.starts())
                || batch.firstEvent() < news.starts().events());
    takeWantedSnapshots(open.index(), news, busy);
    // The index may have learnt of a network's growth only after that network shrank again.
    hasShrunk |=
        batch.networks().values().stream()
            .anyMatch(recent -> hasShrunk(open.index(), recent.latest));
    if (outdated
        || answer != null
        || hasShrunk
        || batch.hasSnapshots()
        || open.isWorthStoring(batch)) {
      // Retention may have taken markers that lay after the last record.
      closeBatch(open, busy, news != null && idle ? news.starts().events() : 0);
      open.advance(idle || urgent);
    }
    while (!toRewrite.isEmpty() && task.hasTime()) {
      task.rewriteChunks(toRewrite.remove());
    }
    if (answer != null && requested.isEmpty() && toRewrite.isEmpty()) {
      var unused = writer.write(answer);
      answer = null;
      log = watch.isAutomatic() ? log : null;
    }
    if (requested.isEmpty()) {
      recommendations.close();
    }
  }

  @Override
  public void close() {
    watch.stopped(partition, this);
    recommendations.close();
    if (recovery != null) {
      recovery.cancel();
    }
  }

  private @Nullable IndexLog recover() {
    if (recovery == null) {
      return null;
    }
    RecoveredIndex recovered = recovery.poll(index -> differing(index).isEmpty());
    if (recovered == null) {
      if (batch.size() > MAX_UNINDEXED) {
        awaitSent();
        batch = new IndexBatch(watch.cluster());
        recovery.fellBehind();
      }
      return null;
    }
    recovery = null;
    PartitionIndex index = recovered.index();
    for (String id : differing(index)) {
      unlisted.add(id);
      IndexEntry entry = index.entry(id);
      if (entry != null) {
        entry.missed(new Span(entry.published() + 1, index.recommendations()));
      }
    }
    index.setComplete(unlisted.isEmpty());
    log = new IndexLog(watch.cluster(), writer, recovered);
    return log;
  }

  /** A recovery reads what no batch holds from the log, so that must have reached the broker. */
  private void awaitSent() {
    if (lastSent != null) {
      watch.cluster().await(lastSent);
    }
  }

  private static boolean hasShrunk(PartitionIndex index, Recommendation latest) {
    IndexEntry entry = index.entry(latest.networkId());
    return entry != null && entry.hasShrunkTo(latest.networkSize());
  }

  /** The networks that the index and the batch together do not have as the task's state does. */
  private List<String> differing(PartitionIndex index) {
    return task.heads().stream()
        .filter(
            head ->
                !batch.networks().containsKey(head.networkId())
                    && !isListed(index.entry(head.networkId()), head))
        .map(NetworkHead::networkId)
        .toList();
  }

  private static boolean isListed(@Nullable IndexEntry entry, NetworkHead head) {
    return entry != null && entry.latest().historyHash().equals(head.historyHash());
  }

  /** Fixes the moment that all of a request's snapshots will be of. */
  private void begin(IndexLog open, long floor) {
    lastRequest = floor;
    if (batch.size() > 0) {
      closeBatch(open, true, 0);
      open.advance(true);
    }
    PartitionIndex index = open.index();
    requested.clear();
    index.entries().stream()
        .filter(
            entry ->
                entry.snapshot() == null
                    || entry.snapshot().blob().firstOffset() < floor
                    || !entry.spans().isEmpty())
        .sorted(Comparator.comparingLong(IndexEntry::published))
        .forEach(entry -> requested.add(entry.latest().networkId()));
    requested.addAll(unlisted);
    toRewrite.clear();
    toRewrite.addAll(task.withOutdatedChunks());
    long next = task.progress().offset() + 1;
    int networks =
        index.entries().size()
            + (int) unlisted.stream().filter(id -> index.entry(id) == null).count();
    answer =
        new IndexRecord.Answer(
            floor, task.firstWaitingPart().orElse(next), index.recommendations(), networks);
    open.storeWholeNext();
  }

  private void takeWantedSnapshots(
      PartitionIndex index, SnapshotWatch.@Nullable News news, boolean busy) {
    Set<String> wanted = new LinkedHashSet<>(requested);
    wanted.addAll(unlisted);
    index.entries().stream()
        .filter(
            entry ->
                (news != null && isAtRisk(entry, news))
                    || (!busy
                        && !batch.networks().containsKey(entry.latest().networkId())
                        && IndexEntry.isDue(entry, entry.latest().networkSize(), 0, false)))
        .sorted(Comparator.comparingLong(IndexEntry::published))
        .forEach(entry -> wanted.add(entry.latest().networkId()));
    for (Iterator<String> ids = wanted.iterator(); ids.hasNext() && task.hasTime(); ) {
      String id = ids.next();
      IndexBatch.Recent recent = batch.networks().get(id);
      if (recent == null || !recent.hasSnapshot) {
        takeSnapshot(index, task.network(id));
      }
    }
  }

  private static boolean isAtRisk(IndexEntry entry, SnapshotWatch.News news) {
    SnapshotRef ref = entry.snapshot();
    return !entry.isRestorable(news.starts())
        || (ref == null ? 0 : ref.writtenAt()) < news.refreshBefore();
  }

  private void closeBatch(IndexLog open, boolean busy, long eventsStart) {
    PartitionIndex index = open.index();
    for (Map.Entry<String, IndexBatch.Recent> network : List.copyOf(batch.networks().entrySet())) {
      IndexBatch.Recent recent = network.getValue();
      if (!recent.hasSnapshot
          && IndexEntry.isDue(
              index.entry(network.getKey()), recent.latest.networkSize(), recent.work, busy)) {
        takeSnapshot(index, task.network(network.getKey()));
      }
    }
    if (!unlisted.isEmpty() || !index.isComplete()) {
      unlisted.removeAll(batch.networks().keySet());
      index.setComplete(unlisted.isEmpty());
    }
    SnapshotWatch.News news = watch.news(partition);
    open.store(
        batch,
        Math.max(task.progress().offset() + 1, eventsStart),
        news == null || batch.work() > 0 ? 0 : news.starts().recommendations());
    batch = new IndexBatch(watch.cluster());
    hasShrunk = false;
  }

  /** The index must have the network's last recommendation, unless the batch does or none can. */
  private void takeSnapshot(PartitionIndex index, Network network) {
    String id = network.head().networkId();
    requested.remove(id);
    if (network.version() == 0) {
      LOG.debug("The index names {}, which has had no event.", Text.quote(id));
      return;
    }
    IndexBatch.Recent recent = batch.networks().get(id);
    IndexEntry entry = index.entry(id);
    Recommendation latest =
        recent != null
            ? recent.latest
            : entry != null && isListed(entry, network.head())
                ? recommendations.of(entry)
                : network.restated(new LogPosition(partition, -1, task.progress().timestamp()));
    batch.add(latest, writer.write(new Snapshot(latest, network)));
  }
}
