package dev.coppice.web.cache;

import dev.coppice.web.http.Deadline;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lets one thread in at a time, in order of arrival, with a bound on the wait. */
final class FairLock {
  private final Semaphore permit = new Semaphore(1, true);

  <T extends @Nullable Object> T take(Deadline deadline, Supplier<T> work) {
    deadline.acquire(permit);
    try {
      return work.get();
    } finally {
      permit.release();
    }
  }

  /** Does housekeeping, unless someone is at work. */
  void ifFree(Runnable work) {
    if (permit.tryAcquire()) {
      try {
        work.run();
      } finally {
        permit.release();
      }
    }
  }
}
