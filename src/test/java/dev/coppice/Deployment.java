package dev.coppice;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.coppice.cli.Cli;
import dev.coppice.client.CoppiceClient;
import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.embedded.DataFolder;
import dev.coppice.embedded.EmbeddedStack;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.Progress;
import dev.coppice.history.audit.Audit;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Outcome;
import dev.coppice.network.Recommendation;
import dev.coppice.streams.Service;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.serde.Serdes;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Utils;

/**
 * Topics of its own on a real broker that all tests of a run share, and a service in this process.
 */
public final class Deployment implements AutoCloseable {
  public static final Duration PATIENCE = Duration.ofMinutes(2);

  private static final AtomicInteger COUNT = new AtomicInteger();
  private static Settings stack;

  public final Settings settings;
  public final Cluster cluster;
  public final Serdes serdes;
  private final Path state = scratch();
  private Service service;
  private PrometheusMeterRegistry metrics;
  private CoppiceClient client;
  private Producer<byte[], byte[]> producer;

  /** Nothing is created until {@link #start}. */
  public Deployment(int partitions, Map<String, String> more) {
    this(unique(partitions, more));
  }

  /** For topics on a stack of the test's own. */
  public Deployment(Settings given) {
    settings = given.withDefault("state.dir", state.toString());
    cluster = new Cluster(settings);
    serdes = Serdes.of(settings);
  }

  private static Settings unique(int partitions, Map<String, String> more) {
    Map<String, String> own = new HashMap<>(stack().asMap());
    own.remove("state.dir");
    own.putAll(more);
    return new Settings(own)
        .withDefault(Setting.TOPIC_PREFIX.key(), "test" + COUNT.incrementAndGet())
        .with(Setting.TOPIC_PARTITIONS, partitions);
  }

  public static Deployment started(int partitions) {
    return new Deployment(partitions, Map.of()).start();
  }

  /** The shared broker and registry, started on first use and stopped with the process. */
  public static synchronized Settings stack() {
    if (stack == null) {
      Path path = scratch();
      DataFolder folder = DataFolder.open(path);
      EmbeddedStack embedded =
          new EmbeddedStack(folder, new Settings(Map.of("kafka.port", "0", "registry.port", "0")));
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(
                  () -> {
                    embedded.close();
                    folder.close();
                    delete(path);
                  }));
      stack = embedded.settings();
    }
    return stack;
  }

  public Deployment start() {
    return start(settings);
  }

  /** Starts the service with settings that may differ from those of the clients. */
  public Deployment start(Settings serviceSettings) {
    metrics = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    service = new Service(serviceSettings, metrics);
    await().atMost(PATIENCE).until(() -> service.isReady() || service.failure().isDone());
    return this;
  }

  public void stop() {
    if (service != null) {
      service.close();
      service = null;
    }
  }

  public void deleteLocalState() {
    delete(state);
  }

  public Service service() {
    return service;
  }

  public PrometheusMeterRegistry metrics() {
    return metrics;
  }

  public CoppiceClient client() {
    if (client == null) {
      client = CoppiceClient.connect(settings.asMap());
    }
    return client;
  }

  public Outcome publish(NetworkEvent event) {
    return client().publish(event, PATIENCE);
  }

  public Recommendation accept(NetworkEvent event) {
    Outcome outcome = publish(event);
    assertThat(outcome).isInstanceOf(Recommendation.class);
    return (Recommendation) outcome;
  }

  public byte[] encode(NetworkEvent event) {
    return serdes.events().write(event, new RecordHeaders());
  }

  /** Sends bytes to a partition of the events topic, as any producer could. */
  public RecordMetadata produce(int partition, String key, byte[] value) {
    return produce(
        new ProducerRecord<>(
            cluster.topics().events(), partition, key == null ? null : key.getBytes(UTF_8), value));
  }

  public RecordMetadata produce(ProducerRecord<byte[], byte[]> record) {
    if (producer == null) {
      producer = cluster.newProducer();
    }
    return cluster.await(producer.send(record));
  }

  /** The committed records of a topic, partition by partition. */
  public List<ConsumerRecord<byte[], byte[]>> records(String topic) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (int p = 0; p < cluster.partitions(topic).orElseThrow(); p++) {
      TopicPartition log = new TopicPartition(topic, p);
      try (PartitionReader cursor = new PartitionReader(cluster, log, cluster.start(log))) {
        cursor.settle();
        for (ConsumerRecord<byte[], byte[]> record = cursor.take();
            record != null;
            record = cursor.take()) {
          records.add(record);
        }
      }
    }
    return records;
  }

  /** Changes one setting of a topic, and waits until the broker applies it. */
  public void configure(String topic, String key, String value) {
    cluster.await(
        cluster
            .admin()
            .incrementalAlterConfigs(
                Map.of(
                    new ConfigResource(ConfigResource.Type.TOPIC, topic),
                    List.of(
                        new AlterConfigOp(new ConfigEntry(key, value), AlterConfigOp.OpType.SET))))
            .all());
    await().atMost(PATIENCE).until(() -> value.equals(cluster.topicConfig(topic).get(key)));
  }

  /** Audits, proving every version, until nothing is pending. */
  public Audit.Report audit() {
    return await()
        .atMost(PATIENCE)
        .until(
            () -> new Audit(DeploymentTopics.of(cluster), null, true, List.of()).run(Progress.NONE),
            report -> report.tally().counts().get("pending") == 0);
  }

  /** Runs a command against these topics. */
  public Cli.Result cli(String input, String... args) {
    return Cli.run(Cli.environment(settings), input, args);
  }

  @Override
  public void close() {
    stop();
    if (client != null) {
      client.close();
    }
    if (producer != null) {
      producer.close();
    }
    cluster.close();
    deleteLocalState();
  }

  private static Path scratch() {
    try {
      return Files.createTempDirectory("coppice-test");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void delete(Path folder) {
    try {
      Utils.delete(folder.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
