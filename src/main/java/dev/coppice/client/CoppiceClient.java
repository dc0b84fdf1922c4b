package dev.coppice.client;

import dev.coppice.client.internal.EventSender;
import dev.coppice.client.internal.Publisher;
import dev.coppice.client.internal.UnicodeCheck;
import dev.coppice.config.KeyCheck;
import dev.coppice.config.Settings;
import dev.coppice.network.Internal;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Outcome;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.serde.Serdes;
import java.time.Duration;
import java.util.Map;
import java.util.function.IntConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A connection to a Coppice service, through its topics. It reads committed records only.
 * Thread-safe: each call learns the fate of its own events, and waits for no other call's outcome.
 * Any method may throw an {@link UnavailableException}.
 */
public final class CoppiceClient implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(CoppiceClient.class);

  private final Cluster cluster;
  private final Serdes serdes;
  private final EventSender sender;
  private final Publisher publisher;

  private CoppiceClient(Settings settings) {
    serdes = Serdes.of(settings);
    cluster = new Cluster(settings);
    try {
      sender = new EventSender(cluster, serdes);
    } catch (RuntimeException e) {
      cluster.close();
      throw e;
    }
    publisher = new Publisher(cluster, serdes, sender);
  }

  /**
   * Connects to a service that has been started at least once.
   *
   * @param settings {@code bootstrap.servers}, {@code schema.registry.url}, {@code topic.prefix}
   *     and any Kafka or registry client keys; an empty map finds a default {@code run --embedded}
   * @throws IllegalArgumentException if a setting is invalid, or its key is a near miss of ours
   */
  public static CoppiceClient connect(Map<String, String> settings) {
    Settings given = new Settings(settings);
    KeyCheck.check(given, LOG::warn);
    return open(given);
  }

  /** As {@link #connect}, for settings whose keys have been checked. */
  @Internal
  public static CoppiceClient open(Settings settings) {
    return UnavailableException.guard(() -> new CoppiceClient(settings));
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
  public Outcome publish(NetworkEvent event, Duration timeout, IntConsumer progress) {
    Publisher.Receipt receipt =
        UnavailableException.guard(() -> publisher.publish(event, Map.of(), timeout, progress));
    Outcome outcome = receipt.outcome();
    if (outcome != null) {
      return outcome;
    }
    RuntimeException failure = receipt.readFailure();
    throw new UnavailableException(
        failure != null
            ? "The event is stored, but its outcome cannot be read. " + failure.getMessage()
            : "The event is stored, but no outcome came within "
                + timeout.toSeconds()
                + " s. It will be applied when the service reaches it; check that the service is running.",
        failure);
  }

  /**
   * Sends events in order, and returns once the broker has them all. It waits for no outcome.
   *
   * @throws IllegalArgumentException if an event cannot be sent; those before it have been
   */
  public void send(Iterable<NetworkEvent> events) {
    UnavailableException.guard(
        () -> {
          try (EventSender.Batch batch = sender.newBatch()) {
            events.forEach(batch::send);
          }
          return this;
        });
  }

  /**
   * Follows a network, which need not exist yet. This reads its latest snapshot and what came after
   * before it returns, so the subscription starts with the current plan. Close it before this
   * client.
   */
  public Subscription subscribe(String networkId) {
    UnicodeCheck.check("network id", networkId);
    return UnavailableException.guard(
        () -> new Subscription(cluster, serdes, networkId, sender.home(networkId)));
  }

  @Override
  public void close() {
    publisher.close();
    sender.close();
    cluster.close();
  }
}
