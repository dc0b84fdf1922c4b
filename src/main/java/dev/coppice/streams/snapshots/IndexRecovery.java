package dev.coppice.streams.snapshots;

import dev.coppice.snapshot.PartitionIndex;
import dev.coppice.snapshot.RecoveredIndex;
import dev.coppice.wire.Outage;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gets a starting task its index. That is read in the background, since a history with no index may
 * be long, and is then held against the task's own state. Not thread-safe.
 */
final class IndexRecovery {
  private static final Logger LOG = LoggerFactory.getLogger(IndexRecovery.class);
  private static final Duration RETRY = Duration.ofSeconds(5);

  private final SnapshotWatch watch;
  private final int partition;
  private Future<RecoveredIndex> reading;
  private boolean afresh;
  private boolean behind;
  private long retryAt = System.nanoTime();

  IndexRecovery(SnapshotWatch watch, int partition) {
    this.watch = watch;
    this.partition = partition;
    reading = read();
  }

  /** Only for a thread with no recommendation in its transaction, as the reading waits for that. */
  void await(Duration patience) {
    try {
      reading.get(patience.toNanos(), TimeUnit.NANOSECONDS);
    } catch (ExecutionException | java.util.concurrent.TimeoutException e) {
      LOG.debug("Partition {} starts without its index.", partition, e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  /** The task has let go of recommendations that the reading may not reach. */
  void fellBehind() {
    behind = true;
  }

  /**
   * The index, once it lacks only the task's present batch. Otherwise null.
   *
   * @param agrees whether an index has what the task's state has
   */
  @Nullable RecoveredIndex poll(Predicate<PartitionIndex> agrees) {
    if (!reading.isDone() || System.nanoTime() - retryAt < 0) {
      return null;
    }
    RecoveredIndex found;
    try {
      found = watch.cluster().await(reading);
    } catch (Outage e) {
      LOG.warn(
          "Snapshots of partition {} wait, and events go on. {}",
          partition,
          String.valueOf(e.getCause()));
      retryAt = System.nanoTime() + RETRY.toNanos();
      reading = read();
      return null;
    }
    if (behind) {
      behind = false;
      reading = watch.inBackground(() -> found.readOn(watch.cluster(), watch.serdes(), partition));
      return null;
    }
    if (!afresh
        && found.stored() != null
        && found.skipped() == null
        && found.index().isComplete()
        && !agrees.test(found.index())) {
      LOG.warn(
          "The index of partition {} differs from the service's state, so it is made anew. Run 'coppice audit'.",
          partition);
      afresh = true;
      reading = read();
      return null;
    }
    return found;
  }

  void cancel() {
    reading.cancel(true);
  }

  private Future<RecoveredIndex> read() {
    boolean fromStart = afresh;
    behind = false;
    return watch.inBackground(
        () -> RecoveredIndex.read(watch.cluster(), watch.serdes(), partition, fromStart));
  }
}
