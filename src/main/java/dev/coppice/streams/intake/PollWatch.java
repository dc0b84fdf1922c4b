package dev.coppice.streams.intake;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs where a stream thread stands when it has stopped polling for so long that its group goes on
 * without it. Kafka's own warning names neither the place nor a cause. Thread-safe.
 */
public final class PollWatch {
  private static final Logger LOG = LoggerFactory.getLogger(PollWatch.class);

  private final Map<Thread, Long> lastPolls = new ConcurrentHashMap<>();
  private final Duration patience;

  public PollWatch(Duration patience) {
    this.patience = patience;
  }

  /** The calling thread begins a poll. Times are those of {@link System#nanoTime}. */
  void polls(long now) {
    lastPolls.put(Thread.currentThread(), now);
  }

  /** Reports each silence once, and returns the threads that it has reported. */
  public List<Thread> check(long now) {
    lastPolls.keySet().removeIf(thread -> !thread.isAlive());
    List<Thread> silent = new ArrayList<>();
    lastPolls.forEach(
        (thread, last) -> {
          if (now - last > patience.toNanos() && lastPolls.remove(thread, last)) {
            silent.add(thread);
            LOG.warn(
                "{} has not polled for {} s, so its partitions go to other threads. That is usual while Kafka or the registry is away. Otherwise restart this instance, which loses nothing. The thread is at:\n\t{}",
                thread.getName(),
                patience.toSeconds(),
                Stream.of(thread.getStackTrace())
                    .map(StackTraceElement::toString)
                    .collect(Collectors.joining("\n\t")));
          }
        });
    return silent;
  }
}
