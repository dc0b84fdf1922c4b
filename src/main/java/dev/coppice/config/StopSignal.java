package dev.coppice.config;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.errors.InterruptException;

/** Tells background threads, in their pauses, that their owner is closing. */
public final class StopSignal {
  private final CountDownLatch stopping = new CountDownLatch(1);

  public void stop() {
    stopping.countDown();
  }

  /** Sleeps, and returns true. Returns false as soon as {@link #stop} is called. */
  public boolean pause(long millis) {
    try {
      return !stopping.await(millis, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }
}
