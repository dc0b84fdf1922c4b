package dev.coppice.web.cache;

import dev.coppice.config.Daemons;
import dev.coppice.config.Settings;
import dev.coppice.streams.task.SolverCache;
import dev.coppice.web.http.Deadline;
import dev.coppice.web.http.QueryParameters;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the API reads. It comes from the committed topics and not from a task's stores,
 * so any instance can show any network and no stream thread is ever asked. Thread-safe.
 */
public final class Views implements AutoCloseable {
  private static final Duration IDLE = Duration.ofMinutes(5);
  private static final Duration SWEEP = Duration.ofSeconds(30);

  /** Far fewer than the server has threads, so that health probes always find one. */
  private static final int MOST_REQUESTS = 64;

  /** How long a request waits for its turn and for reading. */
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(20);

  /** A route's work. */
  public interface Route {
    void answer(Context context, Deadline deadline) throws IOException;
  }

  public final CatalogFeed catalog;
  public final VersionViews snapshots;

  private final ViewConnection connection;
  private final Semaphore requests = new Semaphore(MOST_REQUESTS);
  private @Nullable ScheduledExecutorService sweeper;
  private Deadline idleAt = Deadline.in(IDLE);

  /** {@code solverBytes} gives the heap that the solver cache holds now. */
  public Views(Settings settings, long heapBytes, LongSupplier solverBytes) {
    connection = new ViewConnection(settings);
    catalog = new CatalogFeed(connection, heapBytes / 16);
    snapshots =
        new VersionViews(
            connection, new ViewCache(() -> budget(heapBytes, solverBytes.getAsLong()), IDLE));
  }

  /** A quarter of the heap, and up to two fifths while the solver cache leaves its share unused. */
  static long budget(long heapBytes, long solverBytes) {
    long solverShare = SolverCache.defaultBudget(heapBytes);
    return Math.min(solverShare, heapBytes / 4 + Math.max(0, solverShare - solverBytes));
  }

  /** Runs a route if there is room for one more request. */
  public Handler admit(Route route) {
    return context -> {
      Deadline.in(Duration.ZERO).acquire(requests);
      try {
        wake();
        route.answer(context, Deadline.in(LONGEST_WAIT));
      } finally {
        requests.release();
      }
    };
  }

  /** The version that a query names, for the caller to close. */
  public ViewCache.Held open(QueryParameters query, boolean mayLag, Deadline deadline) {
    return open(query.required("network"), query.version(), mayLag, deadline);
  }

  /** A version of a network, or {@link VersionRange#LATEST}, for the caller to close. */
  public ViewCache.Held open(String networkId, long version, boolean mayLag, Deadline deadline) {
    VersionRange wanted = catalog.ask(deadline, known -> known.wanted(networkId, version));
    return snapshots.open(wanted, mayLag && version == VersionRange.LATEST, deadline);
  }

  @Override
  public synchronized void close() {
    if (sweeper != null) {
      sweeper.shutdown();
      sweeper = null;
    }
    snapshots.sweep(true);
    catalog.disconnect();
    connection.close();
  }

  private synchronized void wake() {
    idleAt = Deadline.in(IDLE);
    if (sweeper == null) {
      sweeper =
          Executors.newSingleThreadScheduledExecutor(
              task -> Daemons.thread("coppice-view-sweeper", task));
      var unused =
          sweeper.scheduleWithFixedDelay(
              this::sweep, SWEEP.toSeconds(), SWEEP.toSeconds(), TimeUnit.SECONDS);
    }
  }

  private synchronized void sweep() {
    if (idleAt.hasPassed() && requests.availablePermits() == MOST_REQUESTS) {
      close();
    } else {
      snapshots.sweep(false);
    }
  }
}
