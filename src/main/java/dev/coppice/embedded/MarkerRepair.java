package dev.coppice.embedded;

import dev.coppice.config.Daemons;
import dev.coppice.config.Settings;
import dev.coppice.config.StopSignal;
import dev.coppice.streams.transactions.LostMarkers;
import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import java.time.Duration;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes good the transaction markers that the embedded broker loses when it starts after a kill, or
 * wakes from a long pause. See {@link LostMarkers}.
 */
final class MarkerRepair implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(MarkerRepair.class);
  private static final long RETRY_MILLIS = 100;
  private static final Duration LONGEST_START = Duration.ofMinutes(2);
  private static final long WATCH_MILLIS = 15_000;

  private final StopSignal stop = new StopSignal();
  private final Cluster cluster;

  /** Returns once no marker is missing, so that no producer writes behind a lost one. */
  MarkerRepair(Settings settings) {
    cluster = new Cluster(settings);
    long deadline = System.nanoTime() + LONGEST_START.toNanos();
    while (!mend() && System.nanoTime() - deadline < 0 && stop.pause(RETRY_MILLIS)) {
      LOG.debug("Waiting for the broker to end its transactions.");
    }
    Daemons.thread(
            "coppice-markers",
            () -> {
              while (stop.pause(WATCH_MILLIS)) {
                mend();
              }
            })
        .start();
  }

  @Override
  public void close() {
    stop.stop();
    cluster.close();
  }

  /** Returns whether nothing is left to wait for. */
  private boolean mend() {
    try {
      LostMarkers.Result result = LostMarkers.write(cluster, topic -> true);
      result
          .written()
          .forEach(marker -> LOG.warn("The broker lost a marker. {}", marker.describe()));
      return result.ending().isEmpty();
    } catch (Outage | KafkaException e) {
      LOG.debug("Cannot look for lost markers now. {}", e.getMessage());
      return false;
    }
  }
}
