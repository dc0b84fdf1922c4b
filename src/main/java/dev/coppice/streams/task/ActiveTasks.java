package dev.coppice.streams.task;

import dev.coppice.config.Topics;
import dev.coppice.network.Network;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The tasks that run in this instance: how busy they are, and a way to read their networks.
 * Thread-safe.
 */
public final class ActiveTasks {
  /** So many records within {@link #WINDOW_NANOS} make the instance busy. */
  private static final int BUSY_RECORDS = 512;

  private static final long WINDOW_NANOS = 250_000_000;
  private static final long READ_SECONDS = 30;

  private final Map<Integer, Queue<Consumer<TaskHost>>> requests = new ConcurrentHashMap<>();
  private final int partitions;
  private volatile long busyUntil = System.nanoTime();

  public ActiveTasks(int partitions) {
    this.partitions = partitions;
  }

  public Set<Integer> partitions() {
    return Set.copyOf(requests.keySet());
  }

  public boolean isBusy() {
    return System.nanoTime() - busyUntil < 0;
  }

  /**
   * Runs {@code reader} between two events of the network's task. Null if that is not here, or it
   * has no such network.
   */
  public <T> @Nullable T read(String networkId, Function<Network, T> reader) {
    Queue<Consumer<TaskHost>> queue = requests.get(Topics.home(networkId, partitions));
    if (queue == null) {
      return null;
    }
    CompletableFuture<Optional<T>> answer = new CompletableFuture<>();
    queue.add(
        host ->
            answer.complete(
                Optional.of(host.network(networkId))
                    .filter(network -> network.version() > 0)
                    .map(reader)));
    return answer
        .completeOnTimeout(Optional.empty(), READ_SECONDS, TimeUnit.SECONDS)
        .join()
        .orElse(null);
  }

  /** One task's registration. Only its own thread may use it. */
  final class Task implements AutoCloseable {
    private final Queue<Consumer<TaskHost>> queue = new ConcurrentLinkedQueue<>();
    private final int partition;
    private long windowStart = System.nanoTime();
    private int records;

    Task(int partition) {
      this.partition = partition;
      requests.put(partition, queue);
    }

    /** A record is being settled at this time of {@link System#nanoTime}. */
    void count(long now) {
      if (++records * requests.size() >= BUSY_RECORDS) {
        if (now - windowStart < WINDOW_NANOS) {
          busyUntil = now + 2 * WINDOW_NANOS;
        }
        windowStart = now;
        records = 0;
      }
    }

    void answerRequests(TaskHost host) {
      for (Consumer<TaskHost> request = queue.poll(); request != null; request = queue.poll()) {
        request.accept(host);
      }
    }

    @Override
    public void close() {
      requests.remove(partition, queue);
    }
  }
}
