package dev.coppice.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.Deployment;
import dev.coppice.Launched;
import dev.coppice.config.Settings;
import dev.coppice.config.Topics;
import dev.coppice.json.Json;
import dev.coppice.network.Recommendation;
import dev.coppice.wire.kafka.PartitionReader;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** A build's {@code run --embedded}, and what a benchmark sees of one network in it. */
final class RunningStack implements AutoCloseable {
  static final String NETWORK = "large";
  static final String DATA = "data";

  private static final Duration PATIENCE = Duration.ofMinutes(5);

  /** Longer than the pauses of the thread that writes snapshots. */
  private static final int QUIET_SECONDS = 3;

  private static final Duration QUIET_CPU_A_SECOND = Duration.ofMillis(300);

  private final Launched process;
  private final Map<String, String> addresses;
  private final String url;
  private final Deployment topics;

  /** Returns once it is ready. */
  RunningStack(Build build, List<String> options) throws IOException {
    process =
        build.start(
            Map.of(), options, "run --embedded --data-dir " + DATA + " " + ReleaseReport.ANY_PORTS);
    try {
      process.awaitOutput("Coppice is ready");
      addresses =
          Map.of(
              "COPPICE_BOOTSTRAP_SERVER", process.awaitOutput("Kafka +(\\S+)"),
              "COPPICE_SCHEMA_REGISTRY", process.awaitOutput("Registry +(\\S+)"));
      url = process.awaitOutput("Web view +(http://[0-9.:]+)");
    } catch (IOException | RuntimeException | AssertionError e) {
      process.kill();
      throw e;
    }
    topics = new Deployment(Settings.load(null, addresses));
  }

  Map<String, String> addresses() {
    return addresses;
  }

  Deployment topics() {
    return topics;
  }

  /** Where the network's next recommendation will be, or somewhere before it. */
  long end() {
    return topics.cluster.end(recommendations());
  }

  void awaitRecommendation(long from) throws InterruptedException {
    long start = System.nanoTime();
    try (PartitionReader reader = new PartitionReader(topics.cluster, recommendations(), from)) {
      for (; reader.peek() == null; reader.catchUp()) {
        pause(start, 20);
      }
    }
  }

  /** The ids in the plan, from all the recommendations. */
  Set<String> plan() {
    Set<String> plan = new HashSet<>();
    for (ConsumerRecord<byte[], byte[]> record : topics.records(recommendations().topic())) {
      Recommendation part = topics.serdes.recommendations().read(record.value(), record.headers());
      plan.addAll(part.added());
      part.removed().forEach(plan::remove);
    }
    return plan;
  }

  /** Asks what the page asks before it can draw the network, and returns the drawing's summary. */
  JsonNode firstView() throws IOException, InterruptedException {
    HttpClient http = HttpClient.newHttpClient();
    long start = System.nanoTime();
    ask(http, "view/status", start);
    ask(http, "rejections", start);
    return ask(http, "view/scene", start).required("summary");
  }

  /** Waits for background work to end, so that it takes no share of the next measurement. */
  void awaitQuiet() throws InterruptedException {
    long start = System.nanoTime();
    for (int quiet = 0; quiet < QUIET_SECONDS; ) {
      Duration before = cpu();
      pause(start, 1000);
      quiet = cpu().minus(before).compareTo(QUIET_CPU_A_SECOND) < 0 ? quiet + 1 : 0;
    }
  }

  /** Stops it in good order. */
  @Override
  public void close() throws IOException {
    try (process) {
      topics.close();
      process.process().destroy();
      process.awaitExit();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Asks again while the service is still reading, as the page does. */
  private JsonNode ask(HttpClient http, String route, long start)
      throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url + "/api/" + route + "?network=" + NETWORK)).build();
    for (; ; pause(start, 100)) {
      HttpResponse<String> answer = http.send(request, HttpResponse.BodyHandlers.ofString());
      if (answer.statusCode() == 200) {
        return Json.MAPPER.readTree(answer.body());
      } else if (answer.statusCode() != 503) {
        throw new IllegalStateException(route + " answered " + answer.body());
      }
    }
  }

  Duration cpu() {
    return process.process().info().totalCpuDuration().orElse(Duration.ZERO);
  }

  private TopicPartition recommendations() {
    String topic = topics.cluster.topics().recommendations();
    return new TopicPartition(
        topic, Topics.home(NETWORK, topics.cluster.partitions(topic).orElseThrow()));
  }

  private void pause(long start, long millis) throws InterruptedException {
    if (!process.process().isAlive() || System.nanoTime() - start > PATIENCE.toNanos()) {
      throw new IllegalStateException("the service has stopped, or is stuck");
    }
    Thread.sleep(millis);
  }
}
