package dev.coppice.web.cache;

import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.NetworkReplay;
import dev.coppice.network.Network;
import dev.coppice.network.Recommendation;
import dev.coppice.snapshot.VersionLimit;
import dev.coppice.web.http.Deadline;
import dev.coppice.web.http.HttpProblem;
import java.time.Duration;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A replay of one network that moves forward in short time slices. Not thread-safe. */
public final class IncrementalReplay implements AutoCloseable {
  /** The fetch buffers of a replay's three consumers. */
  private static final long BUFFER_BYTES = 4 << 20;

  /** A typical node's heap in a network, for judging one before it has been read. */
  static final long NODE_BYTES = 220;

  private static final long PAUSE_MILLIS = 20;

  /** How long an unfinished replay waits for its client to ask again. */
  private static final Duration CLAIM = Duration.ofSeconds(5);

  /** Leaves a replay between two records, when it is deep in those of other networks. */
  private static final class TimeSliceExpired extends RuntimeException {
    private static final long serialVersionUID = 1;

    TimeSliceExpired() {
      super(null, null, false, false);
    }
  }

  private final String networkId;
  private final NetworkReplay replay;
  private long expectedBytes;
  private LongConsumer growing = bytes -> {};
  private Deadline timeSlice = Deadline.in(Duration.ZERO);
  private Deadline claim = timeSlice;

  public IncrementalReplay(DeploymentTopics logs, String networkId, long expectedBytes) {
    this.expectedBytes = expectedBytes;
    this.networkId = networkId;
    replay = new NetworkReplay(logs, networkId, (done, total) -> checkTimeSlice(), this::growTo);
  }

  /**
   * {@code check} is told the heap that the network is about to take, if that is more than
   * expected.
   */
  void beforeGrowth(LongConsumer check) {
    growing = check;
  }

  /** Moves towards a committed version. Returns its recommendation, or null if time ran out. */
  public @Nullable Recommendation advance(long target, Duration time) {
    Recommendation reached = read(target, time);
    claim = Deadline.in(reached == null ? CLAIM : Duration.ZERO);
    if (reached != null) {
      expectedBytes = Math.min(expectedBytes, NODE_BYTES * reached.networkSize());
    }
    return reached;
  }

  /** Whether someone waits for it. Two such replays that evicted each other would never finish. */
  boolean isUnderWay() {
    return !claim.hasPassed();
  }

  private @Nullable Recommendation read(long target, Duration time) {
    replay.catchUp();
    timeSlice = Deadline.in(time);
    try {
      replay.skipTowards(VersionLimit.version(target));
      while (version() < target) {
        if (replay.next(Long.MAX_VALUE) == null) {
          // The version is committed, so it is only hidden behind an open transaction.
          Thread.sleep(PAUSE_MILLIS);
          return null;
        }
        checkTimeSlice();
      }
    } catch (TimeSliceExpired over) {
      if (version() < target) {
        return null;
      }
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      throw HttpProblem.busy();
    }
    return Objects.requireNonNull(replay.advance(target, Long.MAX_VALUE)).recommendation();
  }

  boolean follows(String id) {
    return networkId.equals(id);
  }

  public long version() {
    return network().version();
  }

  Network network() {
    return replay.network();
  }

  long heapBytes() {
    return BUFFER_BYTES + Math.max(expectedBytes, network().heapBytes());
  }

  @Override
  public void close() {
    replay.close();
  }

  private void growTo(int nodes) {
    if (NODE_BYTES * nodes > expectedBytes) {
      growing.accept(NODE_BYTES * nodes);
      expectedBytes = NODE_BYTES * nodes;
    }
  }

  private void checkTimeSlice() {
    if (timeSlice.hasPassed()) {
      throw new TimeSliceExpired();
    }
  }
}
