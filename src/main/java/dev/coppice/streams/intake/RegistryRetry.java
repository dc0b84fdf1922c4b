package dev.coppice.streams.intake;

import dev.coppice.config.StopSignal;
import dev.coppice.wire.Outage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Waits out a registry outage, for as long as it lasts or until the service stops. */
public final class RegistryRetry {
  private static final Logger LOG = LoggerFactory.getLogger(RegistryRetry.class);
  private static final long FIRST_PAUSE_MILLIS = 100;
  private static final long LONGEST_PAUSE_MILLIS = 3000;

  private final StopSignal stop;
  private final AtomicInteger waiting = new AtomicInteger();

  public RegistryRetry(StopSignal stop) {
    this.stop = stop;
  }

  /**
   * Repeats the call until the registry answers. It fails only if the service stops or the thread
   * is interrupted.
   */
  public <T> T persist(Supplier<T> call) {
    try {
      return call.get();
    } catch (Outage first) {
      LOG.warn("Processing waits until the registry is back. {}", first.getMessage());
      waiting.incrementAndGet();
      try {
        return retry(call);
      } finally {
        waiting.decrementAndGet();
      }
    }
  }

  public boolean isWaiting() {
    return waiting.get() > 0;
  }

  private <T> T retry(Supplier<T> call) {
    for (long millis = FIRST_PAUSE_MILLIS;
        stop.pause(millis);
        millis = Math.min(2 * millis, LONGEST_PAUSE_MILLIS)) {
      try {
        T result = call.get();
        LOG.warn("The registry is back, and processing goes on.");
        return result;
      } catch (Outage again) {
        LOG.debug("Still waiting. {}", again.getMessage());
      }
    }
    throw new Outage(
        "The service stops while it waits for the registry. Nothing is lost: the next start resumes from the last commit.");
  }
}
