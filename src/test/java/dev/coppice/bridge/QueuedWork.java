package dev.coppice.bridge;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.TimeUnit;

/** An executor that works only when the test says so, on the test's thread. */
final class QueuedWork extends AbstractExecutorService {
  final Deque<Runnable> queue = new ArrayDeque<>();
  boolean isPaused;

  void runOne() {
    if (!isPaused && !queue.isEmpty()) {
      queue.remove().run();
    }
  }

  @Override
  public void execute(Runnable task) {
    queue.add(task);
  }

  @Override
  public void shutdown() {
    isPaused = true;
  }

  @Override
  public List<Runnable> shutdownNow() {
    shutdown();
    return List.copyOf(queue);
  }

  @Override
  public boolean isShutdown() {
    return isPaused;
  }

  @Override
  public boolean isTerminated() {
    return isPaused;
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) {
    return isPaused;
  }
}
