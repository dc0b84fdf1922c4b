package dev.coppice.faults;

import static dev.coppice.faults.Rig.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.coppice.config.Setting;
import dev.coppice.config.Topics;
import dev.coppice.network.NetworkEvent;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.serde.Serdes;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;

/**
 * A steady stream of seeded events: valid and invalid, whole and in parts, well placed, misplaced
 * and keyless. Each network keeps to one partition, so the order of its events is known.
 */
final class Load implements AutoCloseable {
  /** Something done to the deployment. */
  interface Fault {
    void run() throws Exception;
  }

  private static final int NETWORKS = 12;
  private static final int MOST_RECORDS = 900_000;
  private static final Duration LONGEST = Duration.ofHours(3);
  private static final long PAUSE_MILLIS = 15;

  private final Cluster cluster;
  private final Serdes serdes;
  private final Producer<byte[], byte[]> producer;
  private final SplittableRandom random;
  private final List<Script> scripts = new ArrayList<>();
  private final List<Deque<NetworkEvent>> unsent = new ArrayList<>();
  private final Script held;
  private final List<Future<RecordMetadata>> receipts = new ArrayList<>();
  private final Map<Integer, Future<RecordMetadata>> latest = new HashMap<>();
  private final FutureTask<Void> pump = new FutureTask<>(this::pump, null);
  private volatile boolean stopping;
  private int spread = Rig.PARTITIONS;
  private Integer schemaId;

  Load(Cluster cluster, long seed) {
    this.cluster = cluster;
    this.serdes = Serdes.of(cluster.settings());
    this.random = new SplittableRandom(seed);
    serdes.prepare();
    try (Cluster patient =
        new Cluster(
            cluster
                .settings()
                .with("delivery.timeout.ms", "600000")
                .with("metadata.max.age.ms", "1000"))) {
      producer = patient.newProducer();
    }
    for (int i = 0; i < NETWORKS; i++) {
      scripts.add(new Script("net-" + i, random.nextLong()));
      unsent.add(new ArrayDeque<>());
    }
    held = new Script("held", random.nextLong());
    new Thread(pump, "load").start();
  }

  /** Runs the fault while two of an event's three parts are committed and the last is unsent. */
  void betweenParts(Fault fault) throws Exception {
    List<NetworkEvent> parts = held.next(3);
    int home = Topics.home(held.networkId, Rig.PARTITIONS);
    send(parts.get(0), home, true);
    send(parts.get(1), home, true);
    awaitProgress();
    fault.run();
    send(parts.get(2), home, true);
  }

  /** Waits until everything sent so far is acknowledged, and the service has committed past it. */
  void awaitProgress() {
    eventually("a record in each partition").until(() -> lastSent().size() >= Rig.PARTITIONS);
    new Probe(cluster)
        .awaitCommitted(
            lastSent().stream()
                .map(cluster::await)
                .collect(
                    Collectors.toMap(
                        r -> new TopicPartition(r.topic(), r.partition()),
                        RecordMetadata::offset)));
  }

  /** From now on, names a schema that the service has not met and must ask the registry for. */
  void useNewSchema() throws IOException, InterruptedException {
    ObjectMapper json = new ObjectMapper();
    ObjectNode schema =
        (ObjectNode) json.readTree(Path.of("schemas", "NetworkEvent.avsc").toFile());
    String body =
        json.writeValueAsString(
            Map.of("schema", schema.put("doc", "After " + schemaId).toString()));
    URI subject =
        URI.create(
            cluster.settings().get(Setting.SCHEMA_REGISTRY_URL)
                + "/subjects/"
                + cluster.topics().events()
                + "-value/versions");
    String answer =
        HttpClient.newHttpClient()
            .send(
                HttpRequest.newBuilder(subject)
                    .POST(HttpRequest.BodyPublishers.ofString(body))
                    .build(),
                HttpResponse.BodyHandlers.ofString())
            .body();
    synchronized (this) {
      schemaId = json.readTree(answer).required("id").asInt();
    }
  }

  /** Hashes over more partitions from now on, as producers do when they hear of them. */
  synchronized void spreadOver(int partitions) throws InterruptedException {
    producer.flush();
    // Only the broker's clock orders records of different partitions.
    Thread.sleep(5);
    spread = partitions;
  }

  /** Completes the events that are under way, and returns how many records the broker has. */
  int finish() {
    stopping = true;
    cluster.await(pump);
    for (int i = 0; i < NETWORKS; i++) {
      while (!unsent.get(i).isEmpty()) {
        sendNext(i);
      }
    }
    receipts.forEach(cluster::await);
    return receipts.size();
  }

  /** By event id. Call {@link #finish} first. */
  Map<String, Script.Result> expected() {
    Map<String, Script.Result> all = new LinkedHashMap<>(held.expected());
    scripts.forEach(script -> all.putAll(script.expected()));
    return all;
  }

  @Override
  public void close() {
    stopping = true;
    producer.close(Duration.ZERO);
  }

  private void pump() {
    long end = System.nanoTime() + LONGEST.toNanos();
    for (int i = 0; i < MOST_RECORDS && !stopping && System.nanoTime() - end < 0; i++) {
      sendNext(i % NETWORKS);
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS));
    }
  }

  /** Of every four networks, one is always a partition off, and one is that and keyless too. */
  private synchronized void sendNext(int network) {
    Script script = scripts.get(network);
    if (unsent.get(network).isEmpty()) {
      unsent.get(network).addAll(script.next(random.nextInt(6) == 0 ? random.nextInt(2, 5) : 1));
    }
    int home = Topics.home(script.networkId, spread);
    send(
        unsent.get(network).remove(),
        network % 4 < 2 ? home : (home + 1) % spread,
        network % 4 != 3);
  }

  private synchronized void send(NetworkEvent event, int partition, boolean keyed) {
    byte[] value = serdes.events().write(event, new RecordHeaders());
    if (schemaId != null) {
      ByteBuffer.wrap(value).putInt(1, schemaId);
    }
    Future<RecordMetadata> receipt =
        producer.send(
            new ProducerRecord<>(
                cluster.topics().events(),
                partition,
                keyed ? event.networkId().getBytes(UTF_8) : null,
                value));
    receipts.add(receipt);
    latest.put(partition, receipt);
  }

  private synchronized List<Future<RecordMetadata>> lastSent() {
    return List.copyOf(latest.values());
  }
}
