package dev.coppice.web.http;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** When a request stops waiting, as a moment on the monotonic clock. */
public record Deadline(long nanos) {
  public static Deadline in(Duration time) {
    return new Deadline(System.nanoTime() + time.toNanos());
  }

  public boolean hasPassed() {
    return System.nanoTime() - nanos >= 0;
  }

  /** Takes a permit, or throws {@link HttpProblem#busy} if none comes free in time. */
  public void acquire(Semaphore permits) {
    try {
      if (!permits.tryAcquire(nanos - System.nanoTime(), TimeUnit.NANOSECONDS)) {
        throw HttpProblem.busy();
      }
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      throw HttpProblem.busy();
    }
  }
}
