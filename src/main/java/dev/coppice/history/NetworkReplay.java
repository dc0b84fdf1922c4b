package dev.coppice.history;

import dev.coppice.config.Topics;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Recommendation;
import dev.coppice.snapshot.LogStarts;
import dev.coppice.snapshot.PartitionIndex;
import dev.coppice.snapshot.Snapshot;
import dev.coppice.snapshot.SnapshotReader;
import dev.coppice.snapshot.StartingPoint;
import dev.coppice.snapshot.VersionLimit;
import dev.coppice.wire.kafka.RecordsDeleted;
import dev.coppice.wire.outcomes.OutcomeReader;
import dev.coppice.wire.outcomes.Published;
import dev.coppice.wire.outcomes.Span;
import java.util.List;
import java.util.function.IntConsumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * One network at any version: the one place that commands and views get it from. It starts from the
 * nearest snapshot, and recomputes each later version from its event. If one is not as published,
 * it starts over from the first record with the service's own ledger, which then gives the right
 * answer or throws {@link Diverged}. Not thread-safe.
 */
public final class NetworkReplay implements AutoCloseable {
  /**
   * One version of the network.
   *
   * @param event the event responsible; of one sent in parts, the part that completed it; null for
   *     a version that was loaded from a snapshot
   */
  public record Version(Recommendation recommendation, @Nullable NetworkEvent event) {}

  /** With fewer records than this left to scan, looking for a snapshot would gain nothing. */
  private static final long NEAR_RECORDS = 5000;

  private static final int PROGRESS_STEP = 4096;

  private final DeploymentTopics logs;
  private final String networkId;
  private final int partition;
  private final Progress progress;
  private final IntConsumer size;
  private final OutcomeReader scan;
  private final EventFetcher events;
  private Network network;
  private @Nullable Version latest;
  private @Nullable VersionLimit target;
  private @Nullable VersionLimit skippedTo;
  private @Nullable PartitionReplay fromStart;
  private boolean started;

  /** Whether later versions may have been deleted, and none has been met since the last search. */
  private boolean mayBeLost;

  private long records;

  /** The version at which a deletion last sent it looking for a snapshot. */
  private long rescuedAt = -1;

  /**
   * Starts before version 1, and will go as far as what is published now.
   *
   * @param progress called between records, so it may throw to pause the replay
   */
  public NetworkReplay(DeploymentTopics logs, String networkId, Progress progress) {
    this(logs, networkId, progress, nodes -> {});
  }

  /** {@code size} is told each count of nodes before the network grows to it, and may throw. */
  public NetworkReplay(
      DeploymentTopics logs, String networkId, Progress progress, IntConsumer size) {
    this.size = size;
    this.logs = logs;
    this.networkId = networkId;
    this.progress = progress;
    partition = Topics.home(networkId, logs.layout().partitions());
    network = new Network(networkId);
    events = new EventFetcher(logs, partition);
    scan = OutcomeReader.ofRecommendations(logs.cluster(), logs.serdes(), partition);
  }

  /** Goes back to before version 1, and from now on trusts no snapshot and no index. */
  public NetworkReplay fromStart() {
    if (fromStart != null) {
      fromStart.close();
    }
    PartitionReplay replay =
        new PartitionReplay(
            logs,
            partition,
            new ReplayScope(networkId, false),
            ReplayStart.FIRST_RECORD,
            (changed, published, event, parts) -> {
              network = changed;
              latest = new Version(published.recommendation(), event);
            });
    fromStart = replay;
    network = new Network(networkId);
    latest = null;
    return this;
  }

  /**
   * Moves to the next version, or returns null and stays if none was logged by {@code time}. If the
   * start of the history has been deleted, the first call goes on from the first snapshot that
   * remains.
   *
   * @param time in milliseconds since 1970; {@link Long#MAX_VALUE} for no limit
   */
  public @Nullable Version next(long time) {
    skipToFirst();
    long before = network.version();
    boolean more = true;
    while (more && network.version() <= before) {
      more = fromStart != null ? stepLedger(fromStart, time) : stepPublished(time);
    }
    return more ? latest : null;
  }

  /** Moves on to the last version that is within both limits, and returns it if there is one. */
  public @Nullable Version advance(long version, long time) {
    skipTowards(new VersionLimit(version, time));
    if (latest != null
        && latest.event() == null
        && (network.version() > version || latest.recommendation().timestamp() > time)) {
      // The first snapshot that remains is already past the limit.
      throw logs.deleted(new TopicPartition(logs.topics().events(), partition), 0, networkId);
    }
    boolean more = true;
    while (more && network.version() < version) {
      more = next(time) != null;
    }
    return latest;
  }

  /** Passes over as many versions within the limit as a snapshot allows. */
  public void skipTowards(VersionLimit limit) {
    target = limit;
    boolean near = started && scan.knownEnd() - scan.offset() < NEAR_RECORDS;
    if (fromStart != null
        || near
        || limit.equals(skippedTo)
        || network.version() >= limit.version()) {
      return;
    }
    skippedTo = limit;
    search(limit, started ? scan.offset() : 0);
  }

  private void search(VersionLimit limit, long offset) {
    try (SnapshotReader snapshots = new SnapshotReader(logs.cluster(), partition, size)) {
      begin(StartingPoint.find(snapshots, scan, networkId, limit, network.version()), offset);
    }
  }

  /**
   * Before the first step, moves to the first snapshot that remains if the start has been deleted.
   */
  public void skipToFirst() {
    if (started || fromStart != null) {
      return;
    }
    LogStarts starts = LogStarts.of(logs.cluster(), partition);
    try (SnapshotReader snapshots = new SnapshotReader(logs.cluster(), partition)) {
      PartitionIndex first =
          starts.isCut() ? snapshots.first(index -> index.isRestorable(networkId, starts)) : null;
      begin(first == null ? null : StartingPoint.at(first, snapshots, scan, networkId, 0), 0);
    }
  }

  /**
   * Lets later calls reach the versions that have been published since, to follow a live network.
   */
  public void catchUp() {
    if (fromStart != null) {
      fromStart.catchUp();
    } else {
      scan.catchUp();
    }
  }

  /** The network at the version reached. Do not change it. */
  public Network network() {
    return network;
  }

  @Override
  public void close() {
    scan.close();
    events.close();
    if (fromStart != null) {
      fromStart.close();
    }
  }

  /** Without a starting point, the scan goes on from {@code offset}. */
  private void begin(@Nullable StartingPoint start, long offset) {
    started = true;
    mayBeLost = start != null && start.mayBeLost();
    Snapshot snapshot = start == null ? null : start.snapshot();
    if (snapshot != null) {
      network = snapshot.network();
      latest = new Version(snapshot.recommendation(), null);
    }
    List<Span> spans = start == null ? List.of(Span.tail(offset)) : start.spans();
    scan.read(
        spans.stream()
            .filter(span -> span.to() > offset)
            .map(span -> new Span(Math.max(offset, span.from()), span.to()))
            .toList(),
        networkId::equals);
  }

  private boolean stepPublished(long time) {
    try {
      Published found = scan.take(time, () -> progress.update(scan.offset(), scan.knownEnd()));
      mayBeLost &= found == null;
      if (found != null
          && found.recommendation().version() <= network.version()
          && rescuedAt >= 0) {
        return true;
      }
      if (found == null) {
        if (mayBeLost) {
          throw new RecordsDeleted(
              new TopicPartition(logs.topics().recommendations(), partition), 0);
        }
        return false;
      }
      size.accept(found.recommendation().networkSize());
      NetworkEvent event = events.apply(network, found.recommendation(), found.parts());
      if (event == null) {
        fromStart();
      } else {
        latest = new Version(found.recommendation(), event);
      }
      return true;
    } catch (RecordsDeleted gone) {
      if (target == null || rescuedAt == network.version()) {
        throw logs.deleted(gone.partition(), gone.offset(), networkId);
      }
      // The deletion may have come since the search for a snapshot, and with a newer one.
      rescuedAt = network.version();
      search(target, 0);
      return true;
    }
  }

  private boolean stepLedger(PartitionReplay replay, long time) {
    if (++records % PROGRESS_STEP == 0) {
      progress.update(replay.reached(), replay.knownEnd());
    }
    return replay.step(time) != null;
  }
}
