package dev.coppice.web;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** A moment on the monotonic clock. */
record Deadline(long nanos) {
  static Deadline in(Duration time) {
    return new Deadline(System.nanoTime() + time.toNanos());
  }

  boolean hasPassed() {
    return System.nanoTime() - nanos >= 0;
  }

  /** Takes a permit, or throws {@link Problem#busy} if none comes free in time. */
  void acquire(Semaphore permits) {
    try {
      if (!permits.tryAcquire(nanos - System.nanoTime(), TimeUnit.NANOSECONDS)) {
        throw Problem.busy();
      }
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      throw Problem.busy();
    }
  }
}
