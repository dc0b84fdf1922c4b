package dev.coppice.history;

import dev.coppice.config.Topics;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Recommendation;
import dev.coppice.wire.kafka.PartPlace;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One network's history, a version at a time. Each version is recomputed from the events and must
 * equal what was published, or {@link Diverged} is thrown. Not thread-safe.
 */
public final class NetworkReplay implements AutoCloseable {
  /**
   * One version of the network.
   *
   * @param event the event responsible; of one sent in parts, the part that completed it
   */
  public record Version(Recommendation recommendation, NetworkEvent event) {}

  private static final int PROGRESS_STEP = 4096;

  private final PartitionReplay history;
  private final Progress progress;
  private Network network;
  private @Nullable Version latest;
  private long records;

  /**
   * Starts before version 1, and will go as far as the events that are in the log now.
   *
   * @param progress called between records, so it may throw to pause the replay
   */
  public NetworkReplay(DeploymentTopics logs, String networkId, Progress progress) {
    this.progress = progress;
    network = new Network(networkId);
    history =
        new PartitionReplay(
            logs,
            Topics.home(networkId, logs.layout().partitions()),
            new ReplayScope(networkId, false),
            this::adopt);
  }

  /**
   * Moves to the next version, or returns null and stays if none was logged by {@code time}.
   *
   * @param time in milliseconds since 1970; {@link Long#MAX_VALUE} for no limit
   */
  public @Nullable Version next(long time) {
    long before = network.version();
    while (network.version() == before) {
      if (history.step(time) == null) {
        return null;
      }
      if (++records % PROGRESS_STEP == 0) {
        progress.update(history.reached(), history.knownEnd());
      }
    }
    return latest;
  }

  /** Moves on to the last version that is within both limits, and returns it if there is one. */
  public @Nullable Version advance(long version, long time) {
    boolean more = true;
    while (more && network.version() < version) {
      more = next(time) != null;
    }
    return latest;
  }

  /**
   * Lets later calls reach the events that have arrived since, in order to follow a live network.
   */
  public void catchUp() {
    history.catchUp();
  }

  /** The network at the version reached. Do not change it. */
  public Network network() {
    return network;
  }

  @Override
  public void close() {
    history.close();
  }

  private void adopt(
      Network changed, Recommendation recommendation, NetworkEvent event, List<PartPlace> parts) {
    network = changed;
    latest = new Version(recommendation, event);
  }
}
