package dev.coppice;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.config.Settings;
import dev.coppice.config.StopSignal;
import dev.coppice.config.Topics;
import dev.coppice.embedded.RegistryServer;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.Progress;
import dev.coppice.history.audit.Audit;
import dev.coppice.history.audit.ResumePoint;
import dev.coppice.history.snapshots.LiveState;
import dev.coppice.history.snapshots.PartitionIndexer;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.Rules;
import dev.coppice.snapshot.SnapshotWriter;
import dev.coppice.streams.intake.CommitPace;
import dev.coppice.streams.intake.PolledRecords;
import dev.coppice.streams.intake.RegistryRetry;
import dev.coppice.streams.intake.SchemaLookups;
import dev.coppice.streams.intake.TaskStarts;
import dev.coppice.streams.metrics.ServiceMeters;
import dev.coppice.streams.task.ActiveTasks;
import dev.coppice.streams.task.CoppiceTopology;
import dev.coppice.streams.task.SolverCache;
import dev.coppice.streams.task.TaskDependencies;
import dev.coppice.wire.kafka.DeploymentLayout;
import dev.coppice.wire.serde.Serdes;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TestOutputTopic;
import org.apache.kafka.streams.TopologyTestDriver;

/**
 * The service's real topology and registry, over a {@link MemoryCluster}. Each event is a
 * millisecond later.
 */
public final class MemoryDeployment implements AutoCloseable {
  public final MemoryCluster cluster;
  public final DeploymentTopics logs;
  public final Topics topics;
  private final RegistryServer registry;
  private final TopologyTestDriver driver;
  private final Map<String, TestOutputTopic<byte[], byte[]>> outputs = new HashMap<>();
  private final TestInputTopic<byte[], byte[]> input;

  public MemoryDeployment(Path folder) {
    registry = new RegistryServer(folder.resolve("schemas.json"), 0);
    cluster = new MemoryCluster(new Settings(Map.of("schema.registry.url", registry.url())));
    topics = cluster.topics();
    logs =
        new DeploymentTopics(
            cluster, Serdes.of(cluster.settings()), new DeploymentLayout(1, "coppice"));
    RegistryRetry retry = new RegistryRetry(new StopSignal());
    Properties config = new Properties();
    config.putAll(
        Map.of(
            "application.id",
            "coppice",
            "processing.guarantee",
            "exactly_once_v2",
            "state.dir",
            folder.resolve("state").toString()));
    driver =
        new TopologyTestDriver(
            CoppiceTopology.build(
                new TaskDependencies(
                    topics,
                    1,
                    new Rules(100_000, 10),
                    logs.serdes(),
                    new SolverCache(1 << 28),
                    retry,
                    new SchemaLookups(logs.serdes().events(), retry, 1),
                    new TaskStarts(cluster, 60_000),
                    new CommitPace(Duration.ZERO),
                    new PolledRecords(),
                    new ActiveTasks(1),
                    new ServiceMeters(new SimpleMeterRegistry()))),
            config);
    input =
        driver.createInputTopic(
            topics.events(), new ByteArraySerializer(), new ByteArraySerializer());
  }

  public byte[] encode(NetworkEvent event) {
    return logs.serdes().events().write(event, new RecordHeaders());
  }

  /** Logs the event, and what the service makes of it. */
  public void send(NetworkEvent event) {
    MemoryCluster.Entry entry =
        new MemoryCluster.Entry(
            1000 + cluster.committed++,
            event.networkId().getBytes(UTF_8),
            encode(event),
            new RecordHeaders());
    cluster.log(topics.events()).add(entry);
    input.pipeInput(entry.key(), entry.value(), entry.timestamp());
    for (String topic :
        List.of(topics.recommendations(), topics.rejections(), topics.plans(), topics.receipts())) {
      outputs
          .computeIfAbsent(
              topic,
              same ->
                  driver.createOutputTopic(
                      topic, new ByteArrayDeserializer(), new ByteArrayDeserializer()))
          .readRecordsToList()
          .forEach(
              r ->
                  cluster
                      .log(topic)
                      .add(
                          new MemoryCluster.Entry(r.timestamp(), r.key(), r.value(), r.headers())));
    }
  }

  /** What the service's background thread does until it has caught up. */
  public void index(LiveState live) {
    try (SnapshotWriter writer = new SnapshotWriter(cluster);
        PartitionIndexer indexer = new PartitionIndexer(logs, 0, writer, live, () -> {}, 1 << 28)) {
      indexer.readToTheEnd();
      indexer.tidy(0);
    }
  }

  public Audit.Report audit() {
    return new Audit(logs, null, false, List.of()).run(Progress.NONE);
  }

  public Audit.Report resume(Audit.Report earlier) {
    return new Audit(logs, null, false, earlier.networks())
        .run(Progress.NONE, ResumePoint.decode(earlier.resume().encode()));
  }

  @Override
  public void close() {
    driver.close();
    registry.close();
  }
}
