package dev.coppice.web;

import dev.coppice.client.internal.EventSender;
import dev.coppice.client.internal.Publisher;
import dev.coppice.config.Settings;
import dev.coppice.json.BadJson;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Outcome;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.Text;
import dev.coppice.web.http.Deadline;
import dev.coppice.web.http.EventBody;
import dev.coppice.web.http.HttpProblem;
import dev.coppice.web.http.JsonReplies;
import dev.coppice.web.http.QueryParameters;
import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.serde.Serdes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** {@code POST /api/events}: publishes an event to the topic, and answers with its outcome. */
final class EventRoute implements AutoCloseable {
  private static final int BODY_MEBIBYTES = 4;
  private static final long DEFAULT_WAIT_SECONDS = 30;
  private static final long LONGEST_WAIT_SECONDS = 120;
  private static final Duration WAIT_FOR_TURN = Duration.ofSeconds(20);

  /** With the views' requests, still far fewer than the server has threads. */
  private static final int MOST_REQUESTS = 128;

  /** The answer for an event that is stored but has no outcome yet. */
  record Pending(
      String reason,
      String message,
      String networkId,
      @Nullable String eventId,
      int sourcePartition,
      long sourceOffset) {}

  private record Connection(Cluster cluster, EventSender sender, Publisher publisher) {}

  private final Access access;
  private final Settings settings;
  private final Semaphore requests = new Semaphore(MOST_REQUESTS);
  private final Semaphore turns = new Semaphore(Publisher.MOST_IDLE_READERS, true);
  private @Nullable Connection connection;

  EventRoute(Access access, Settings settings) {
    this.access = access;
    this.settings = settings;
  }

  void addTo(RoutesConfig routes) {
    routes.post("/api/events", this::admit);
    routes.get(
        "/api/view/access",
        context -> JsonReplies.json(context, Map.of("writes", access.allowsWrites())));
  }

  private void admit(Context context) throws IOException {
    access.checkWrite(context);
    QueryParameters query = new QueryParameters(context, "network", "timeout");
    Duration wait =
        Duration.ofSeconds(query.count("timeout", LONGEST_WAIT_SECONDS, DEFAULT_WAIT_SECONDS));
    Deadline.in(Duration.ZERO).acquire(requests);
    try {
      EventBody body = new EventBody(context, BODY_MEBIBYTES, "send");
      Deadline.in(WAIT_FOR_TURN).acquire(turns);
      try {
        answer(context, event(body, query.optional("network")), wait);
      } finally {
        turns.release();
      }
    } finally {
      requests.release();
    }
  }

  private static NetworkEvent event(EventBody body, @Nullable String networkId) throws IOException {
    NetworkEvent event = body.parse(networkId);
    if (networkId != null && !networkId.equals(event.networkId())) {
      throw QueryParameters.bad(
          "network is "
              + Text.quote(networkId)
              + ", but the event's networkId is "
              + Text.quote(event.networkId())
              + ". Give only one of them.");
    }
    if (event.parts() != null && event.parts() > 1) {
      throw new BadJson(
          "The body is one part of an event, which has no outcome of its own. Post the whole event, or use 'coppice send'.");
    }
    return event;
  }

  private void answer(Context context, NetworkEvent event, Duration wait) throws IOException {
    Publisher publisher = publisher();
    Publisher.Receipt receipt;
    try {
      receipt = publisher.publish(event, tracing(context), wait, changes -> {});
    } catch (Outage | KafkaException e) {
      throw new HttpProblem(
          HttpProblem.Kind.UNAVAILABLE,
          e.getMessage()
              + " The event may or may not be stored. Posting it again is safe if it has a producer and a sequence, or an expectedVersion.");
    }
    Outcome outcome = receipt.outcome();
    if (outcome == null) {
      JsonReplies.json(context.status(HttpStatus.ACCEPTED), pending(event, receipt));
    } else {
      JsonReplies.json(
          context.status(
              outcome instanceof Rejection ? HttpStatus.UNPROCESSABLE_CONTENT : HttpStatus.OK),
          outcome);
    }
  }

  private static Pending pending(NetworkEvent event, Publisher.Receipt receipt) {
    return new Pending(
        "OUTCOME_PENDING",
        "The event was sent and is stored, so do not post it again. Its outcome has not come yet, and will have sourcePartition "
            + receipt.partition()
            + " and sourceOffset "
            + receipt.offset()
            + ". Find it with 'coppice watch --all --from-beginning --format json', or see /api/networks and /api/rejections.",
        event.networkId(),
        event.eventId(),
        receipt.partition(),
        receipt.offset());
  }

  /** W3C Trace Context, which lets a header be given in several lines. */
  private static Map<String, String> tracing(Context context) {
    Map<String, String> headers = new HashMap<>();
    for (String name : List.of("traceparent", "tracestate")) {
      String value = String.join(",", Collections.list(context.req().getHeaders(name)));
      if (!value.isEmpty()) {
        headers.put(name, value);
      }
    }
    return headers;
  }

  private synchronized Publisher publisher() {
    if (connection == null) {
      Serdes serdes = Serdes.of(settings);
      Cluster cluster = new Cluster(settings);
      try {
        EventSender sender = new EventSender(cluster, serdes);
        connection = new Connection(cluster, sender, new Publisher(cluster, serdes, sender));
      } catch (RuntimeException e) {
        cluster.close();
        throw e;
      }
    }
    return connection.publisher();
  }

  @Override
  public synchronized void close() {
    if (connection != null) {
      connection.publisher().close();
      connection.sender().close();
      connection.cluster().close();
    }
  }
}
