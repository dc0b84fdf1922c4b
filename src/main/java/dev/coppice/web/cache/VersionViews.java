package dev.coppice.web.cache;

import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Text;
import dev.coppice.planning.WhatIf;
import dev.coppice.web.http.Deadline;
import dev.coppice.web.http.HttpProblem;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes {@link VersionView}s from the topics, and answers questions about them. One thread at a
 * time does that, so it takes one core at most however many people look. Thread-safe.
 */
public final class VersionViews {
  /** How long one replay may keep the others waiting. */
  private static final Duration TIME_SLICE = Duration.ofMillis(250);

  /** A live picture stands for this many times as long as it took to make. */
  private static final int REST_FACTOR = 4;

  /** So that the viewers of a network that never rests share their pictures. */
  private static final long LEAST_REST_NANOS = 500_000_000;

  private final FairLock turns = new FairLock();
  private final ViewConnection connection;
  private final ViewCache cache;

  VersionViews(ViewConnection connection, ViewCache cache) {
    this.connection = connection;
    this.cache = cache;
  }

  /**
   * The caller closes the result. A replay that misses the deadline keeps its place.
   *
   * @param mayLag whether a costly view that was the latest a moment ago will do
   */
  ViewCache.Held open(VersionRange wanted, boolean mayLag, Deadline deadline) {
    while (true) {
      ViewCache.Held held =
          turns.<ViewCache.@Nullable Held>take(deadline, () -> step(wanted, mayLag, deadline));
      if (held != null) {
        return held;
      }
    }
  }

  /** Works out an answer in a turn. */
  public <T> T compute(Deadline deadline, Supplier<T> answer) {
    return turns.take(deadline, answer);
  }

  public WhatIf whatIf(VersionView snapshot, NetworkEvent event, Deadline deadline) {
    return compute(
        deadline,
        () -> {
          long copy = snapshot.networkBytes() * 3 / 2;
          cache.checkFits(snapshot.summary().networkId(), snapshot.heapBytes() + copy);
          cache.makeRoom(copy, null);
          return snapshot.whatIf(event, connection.rules());
        });
  }

  void sweep(boolean all) {
    turns.ifFree(() -> cache.sweep(all));
  }

  private ViewCache.@Nullable Held step(VersionRange wanted, boolean mayLag, Deadline deadline) {
    ViewCache.Held ready = cache.find(wanted, mayLag);
    if (ready != null) {
      return ready;
    }
    String id = wanted.networkId();
    long expected = IncrementalReplay.NODE_BYTES * wanted.size();
    cache.checkFits(id, expected + VersionView.heapBytes(expected));
    IncrementalReplay replay =
        cache.replay(
            wanted, expected, () -> new IncrementalReplay(connection.logs(), id, expected));
    cache.makeRoom(Math.max(0, expected - replay.heapBytes()), replay);
    Recommendation reached = advance(replay, wanted);
    if (reached == null) {
      if (deadline.hasPassed()) {
        throw new HttpProblem(
            HttpProblem.Kind.STILL_READING,
            "Reading the history of "
                + Text.quote(id)
                + ", at version "
                + replay.version()
                + " of "
                + wanted.least()
                + ". Ask again to carry on.");
      }
      return null;
    }
    cache.makeRoom(VersionView.heapBytes(replay.network().heapBytes()), replay);
    long start = System.nanoTime();
    VersionView snapshot = new VersionView(reached, replay.network());
    long rest = Math.max(LEAST_REST_NANOS, REST_FACTOR * (System.nanoTime() - start));
    return cache.put(
        snapshot, Deadline.in(Duration.ofNanos(wanted.most() == Long.MAX_VALUE ? rest : 0)));
  }

  private @Nullable Recommendation advance(IncrementalReplay replay, VersionRange wanted) {
    try {
      replay.beforeGrowth(
          bytes -> {
            cache.checkFits(wanted.networkId(), bytes);
            cache.makeRoom(Math.max(0, bytes - replay.heapBytes()), replay);
          });
      Recommendation reached = replay.advance(wanted.least(), TIME_SLICE);
      cache.checkFits(
          wanted.networkId(),
          replay.heapBytes() + VersionView.heapBytes(replay.network().heapBytes()));
      return reached;
    } catch (RuntimeException e) {
      // It may have stopped halfway through an event.
      cache.drop(replay);
      throw e;
    }
  }
}
