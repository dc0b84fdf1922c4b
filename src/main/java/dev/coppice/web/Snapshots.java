package dev.coppice.web;

import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Text;
import dev.coppice.planning.WhatIf;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes snapshots from the topics, and answers questions about them. All of that happens in turns,
 * so it takes one core at most however many people look. Thread-safe.
 */
final class Snapshots {
  /** How long one replay may keep the others waiting. */
  private static final Duration SPELL = Duration.ofMillis(250);

  /** A typical node's heap in a network, for judging one before it has been read. */
  private static final long NODE_BYTES = 260;

  /** A live picture stands for this many times as long as it took to make. */
  private static final int REST_FACTOR = 4;

  /** So that the viewers of a network that never rests share their pictures. */
  private static final long LEAST_REST_NANOS = 500_000_000;

  private final Turns turns = new Turns();
  private final Connection connection;
  private final Shelf shelf;

  Snapshots(Connection connection, Shelf shelf) {
    this.connection = connection;
    this.shelf = shelf;
  }

  /**
   * The caller closes the result. A replay that misses the deadline keeps its place.
   *
   * @param mayLag whether a costly snapshot that was the latest a moment ago will do
   */
  Shelf.Held open(Wanted wanted, boolean mayLag, Deadline deadline) {
    while (true) {
      Shelf.Held held =
          turns.<Shelf.@Nullable Held>take(deadline, () -> step(wanted, mayLag, deadline));
      if (held != null) {
        return held;
      }
    }
  }

  /** Works out an answer in a turn. */
  <T> T compute(Deadline deadline, Supplier<T> answer) {
    return turns.take(deadline, answer);
  }

  WhatIf whatIf(Snapshot snapshot, NetworkEvent event, Deadline deadline) {
    return compute(
        deadline,
        () -> {
          long copy = snapshot.networkBytes() * 3 / 2;
          shelf.checkFits(snapshot.summary().networkId(), snapshot.heapBytes() + copy);
          shelf.makeRoom(copy, null);
          return snapshot.whatIf(event);
        });
  }

  void sweep(boolean all) {
    turns.ifFree(() -> shelf.sweep(all));
  }

  private Shelf.@Nullable Held step(Wanted wanted, boolean mayLag, Deadline deadline) {
    Shelf.Held ready = shelf.find(wanted, mayLag);
    if (ready != null) {
      return ready;
    }
    String id = wanted.networkId();
    long expected = NODE_BYTES * wanted.peakSize();
    shelf.checkFits(id, expected + Snapshot.heapBytes(expected));
    Follower follower =
        shelf.follower(wanted, expected, () -> new Follower(connection.logs(), id, expected));
    shelf.makeRoom(Math.max(0, expected - follower.heapBytes()), follower);
    Recommendation reached = advance(follower, wanted);
    if (reached == null) {
      if (deadline.hasPassed()) {
        throw new Problem(
            Problem.Kind.STILL_READING,
            "Reading the history of "
                + Text.quote(id)
                + ", at version "
                + follower.version()
                + " of "
                + wanted.least()
                + ". Ask again to carry on.");
      }
      return null;
    }
    shelf.makeRoom(Snapshot.heapBytes(follower.network().heapBytes()), follower);
    long start = System.nanoTime();
    Snapshot snapshot = new Snapshot(reached, follower.network());
    long rest = Math.max(LEAST_REST_NANOS, REST_FACTOR * (System.nanoTime() - start));
    return shelf.put(
        snapshot, Deadline.in(Duration.ofNanos(wanted.most() == Long.MAX_VALUE ? rest : 0)));
  }

  private @Nullable Recommendation advance(Follower follower, Wanted wanted) {
    try {
      Recommendation reached = follower.advance(wanted.least(), SPELL);
      shelf.checkFits(
          wanted.networkId(),
          follower.heapBytes() + Snapshot.heapBytes(follower.network().heapBytes()));
      return reached;
    } catch (RuntimeException e) {
      // It may have stopped halfway through an event.
      shelf.drop(follower);
      throw e;
    }
  }
}
