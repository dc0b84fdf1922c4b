package dev.coppice.client;

import dev.coppice.client.internal.EventSender;
import dev.coppice.client.internal.OutcomeReader;
import dev.coppice.config.Settings;
import dev.coppice.network.Internal;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Outcome;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.serde.Serdes;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * A connection to a Coppice service, through its topics. It reads committed records only.
 * Thread-safe, though calls to {@link #publish} take turns. Any method may throw an {@link
 * UnavailableException}.
 */
public final class CoppiceClient implements AutoCloseable {
  private final Cluster cluster;
  private final Serdes serdes;
  private final EventSender sender;
  private @Nullable OutcomeReader outcomes;

  private CoppiceClient(Settings settings) {
    serdes = Serdes.of(settings);
    cluster = new Cluster(settings);
    try {
      sender = new EventSender(cluster, serdes);
    } catch (RuntimeException e) {
      cluster.close();
      throw e;
    }
  }

  /**
   * Connects to a service that has been started at least once.
   *
   * @param settings {@code bootstrap.servers}, {@code schema.registry.url}, {@code topic.prefix}
   *     and any Kafka or registry client keys; an empty map finds a default {@code run --embedded}
   * @throws IllegalArgumentException if a setting is invalid
   */
  public static CoppiceClient connect(Map<String, String> settings) {
    return UnavailableException.guard(() -> new CoppiceClient(new Settings(settings)));
  }

  /**
   * Sends an event, in parts if it is large, and waits for its outcome. After a time-out the event
   * is still in the log and will have an outcome; give it an {@code expectedVersion} to retry
   * safely.
   */
  public Outcome publish(NetworkEvent event, Duration timeout) {
    return publish(event, timeout, changes -> {});
  }

  /**
   * As {@link #publish(NetworkEvent, Duration)}, telling {@code progress} the size of each part
   * sent.
   */
  @Internal
  public synchronized Outcome publish(NetworkEvent event, Duration timeout, IntConsumer progress) {
    return UnavailableException.guard(
        () -> {
          OutcomeReader reader = readerFromNow(sender.home(event.networkId()));
          List<Future<RecordMetadata>> receipts = sender.send(event, progress);
          sender.flush();
          Set<Long> offsets = new HashSet<>();
          receipts.forEach(receipt -> offsets.add(cluster.await(receipt).offset()));
          Outcome outcome =
              reader.next(timeout, candidate -> offsets.contains(candidate.sourceOffset()));
          if (outcome == null) {
            throw new UnavailableException(
                "The event is stored, but no outcome came within "
                    + timeout.toSeconds()
                    + " s. It will be applied when the service reaches it; check that the service is running.",
                null);
          }
          return outcome;
        });
  }

  /** Sends events in order, and returns once the broker has them all. It waits for no outcome. */
  public void send(Iterable<NetworkEvent> events) {
    UnavailableException.guard(
        () -> {
          events.forEach(event -> sender.send(event, changes -> {}));
          sender.flush();
          return this;
        });
  }

  /**
   * Follows a network, which need not exist yet. This reads its past recommendations before it
   * returns, so the subscription starts with the current plan. Close it before this client.
   */
  public Subscription subscribe(String networkId) {
    return UnavailableException.guard(
        () -> new Subscription(cluster, serdes, networkId, sender.home(networkId)));
  }

  @Override
  public synchronized void close() {
    if (outcomes != null) {
      outcomes.close();
    }
    sender.close();
    cluster.close();
  }

  private OutcomeReader readerFromNow(int home) {
    if (outcomes == null) {
      outcomes = new OutcomeReader(cluster, serdes);
    }
    TopicPartition accepted = new TopicPartition(cluster.topics().recommendations(), home);
    TopicPartition rejected = new TopicPartition(cluster.topics().rejections(), home);
    outcomes.seek(
        Map.of(accepted, cluster.stableEnd(accepted), rejected, cluster.stableEnd(rejected)));
    return outcomes;
  }
}
