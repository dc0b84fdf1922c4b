package dev.coppice.bridge.streets;

import dev.coppice.config.Daemons;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;

/**
 * Runs routing off the stream thread. Networks queue only behind those with as many digits in their
 * count of rows, so a large one never holds up a small one. Not thread-safe.
 */
public final class RoutingThreads implements AutoCloseable {
  private static final int THREADS_PER_SIZE =
      Math.max(1, Runtime.getRuntime().availableProcessors() / 2);

  private final Map<Integer, ExecutorService> bySize = new HashMap<>();
  private final Supplier<ExecutorService> executors;

  public RoutingThreads() {
    this(
        () ->
            Executors.newFixedThreadPool(
                THREADS_PER_SIZE, task -> Daemons.thread("coppice-routing", task)));
  }

  /** With an executor from {@code executors} for each size. */
  public RoutingThreads(Supplier<ExecutorService> executors) {
    this.executors = executors;
  }

  public Future<Routing> start(RoutingJob job) {
    return bySize
        .computeIfAbsent(Integer.toString(job.size()).length(), size -> executors.get())
        .submit(job);
  }

  /** Interrupts what is under way, and does not wait for it. */
  @Override
  public void close() {
    bySize.values().forEach(ExecutorService::shutdownNow);
  }
}
