package dev.coppice.faults;

import static dev.coppice.faults.Rig.eventually;
import static dev.coppice.network.Change.upsert;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Deployment;
import dev.coppice.client.CoppiceClient;
import dev.coppice.config.Topics;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Limits;
import dev.coppice.wire.avro.EventParts;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.DeploymentLayout;
import dev.coppice.wire.kafka.KafkaSettings;
import java.io.IOException;
import java.net.ConnectException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Ways in which a service that looks healthy could stop moving, or pass over events. */
@Tag("slow")
@DisabledOnOs(OS.WINDOWS)
class StallsIT {
  @RegisterExtension final Rig rig = new Rig();

  @Test
  void aWaitForASchemaHoldsUpItsOwnPartitionAndNoRebalance() throws Exception {
    rig.startStack();
    FlakyRegistry registry = rig.own(new FlakyRegistry(rig.registry()));
    Worker waiter =
        rig.worker("waiter").with("schema.registry.url", registry.url()).start().awaitReady();
    registry.set(FlakyRegistry.Mood.DOWN);
    Producer<byte[], byte[]> producer = rig.own(rig.cluster().newProducer());
    rig.cluster()
        .await(
            producer.send(
                new ProducerRecord<>(
                    "coppice.events", 0, network(0).getBytes(UTF_8), new byte[] {0, 0, 0, 0, 99})));
    eventually("the wait").until(() -> waiter.metric("coppice_registry_waiting") == 1);
    CoppiceClient client = client();
    assertThat(client.publish(root(1), Deployment.PATIENCE)).isInstanceOf(Recommendation.class);
    Worker other = rig.worker("other").with("schema.registry.url", rig.registry()).start();
    rig.probe().awaitSharing(waiter, other);
    assertThat(client.publish(root(2), Deployment.PATIENCE)).isInstanceOf(Recommendation.class);
    registry.set(FlakyRegistry.Mood.WELL);
    assertThat(client.publish(root(0), Deployment.PATIENCE)).isInstanceOf(Recommendation.class);
    assertThat(Verdict.audit(rig.cluster(), 4)).containsEntry("unknownSchemas", 1L);
  }

  @Test
  void aThreadThatHangsIsLeftBehindAndNamedInTheLog() throws Exception {
    rig.startStack();
    Worker hung =
        rig.worker("hung")
            .withClass(HangTrap.class)
            .with("producer.interceptor.classes", HangTrap.class.getName())
            .start()
            .awaitReady();
    CoppiceClient client = client();
    client.send(List.of(root(0)));
    hung.process().awaitOutput("The thread hangs");
    rig.worker("other").start();

    assertThat(((Recommendation) client.publish(root(0), Deployment.PATIENCE)).version())
        .isEqualTo(2);
    assertThat(Verdict.audit(rig.cluster(), 2)).containsEntry("recommendations", 2L);
    hung.process().awaitOutput("(?s)hung-StreamThread-1 has not polled for 28 s.*HangTrap.onSend");
  }

  @Test
  void theServiceGoesBackForEventsThatAMovedOffsetSkips() throws Exception {
    rig.startStack();
    Worker worker = rig.worker("only").start().awaitReady();
    CoppiceClient client = client();
    client.publish(root(0), Deployment.PATIENCE);
    worker.terminate();
    client.send(List.of(root(0), root(0), root(1)));
    rig.probe().skipToTheEnd();
    worker.start().awaitReady();
    assertThat(((Recommendation) client.publish(root(0), Deployment.PATIENCE)).version())
        .isEqualTo(4);
    assertThat(Verdict.audit(rig.cluster(), 5)).containsEntry("recommendations", 5L);
    worker.process().awaitOutput("was moved to 3, past events that have no outcome");
  }

  @Test
  void anOpenTransactionShowsInTheLagAndIsNamedInTheLog() throws Exception {
    rig.startStack();
    Worker worker = rig.worker("only").start().awaitReady();
    Map<String, Object> config = KafkaSettings.common(rig.cluster().settings());
    config.putAll(Map.of("transactional.id", "forgetful", "transaction.timeout.ms", "600000"));
    try (Producer<byte[], byte[]> forgetful =
        new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer())) {
      forgetful.initTransactions();
      forgetful.beginTransaction();
      rig.cluster()
          .await(forgetful.send(new ProducerRecord<>("coppice.events", 1, null, new byte[1])));
      client().send(List.of(root(1), root(1)));
      eventually("a lag of three").until(() -> worker.metric("coppice_lag_records") == 3);
      worker
          .process()
          .awaitOutput(
              "open transaction of .* 'forgetful'.* abort --topic coppice.events --partition 1 --start-offset 0");
      assertThat(worker.metric("coppice_partition_lag_records{partition=\"1\"")).isEqualTo(3);
      assertThat(worker.metric("coppice_partition_lag_seconds{partition=\"1\"")).isPositive();
      assertThat(worker.metric("coppice_partition_lag_seconds{partition=\"0\"")).isZero();
      forgetful.abortTransaction();
    }
    eventually("no lag").until(() -> worker.metric("coppice_lag_records") == 0);
    eventually("Kafka Streams' own metrics")
        .ignoreException(AssertionError.class)
        .until(() -> worker.metric("kafka_stream_thread_process_total") == 2);
  }

  @Test
  void anEventPastTheNodeLimitIsRefusedInAHeapThatCouldNotHoldIt() throws Exception {
    rig.startStack();
    Worker worker =
        rig.plainWorker("small")
            .withJava("-Xmx256m")
            .with("topic.partitions", 1)
            .start()
            .awaitReady();
    client().send(List.of(Star.event("big", Limits.DEFAULT_NODES + 1)));
    awaitCount(worker, "coppice_rejections_total{reason=\"TOO_MANY_NODES\"", 1);
    assertThat(worker.process().output())
        .doesNotContain("exhausted")
        .contains("but max.nodes is 2000000");
  }

  @Test
  void networksDoNotKeepTheirLastEventsInTheHeap() throws Exception {
    rig.startStack();
    Worker worker =
        rig.worker("small").withJava("-Xmx128m", "-XX:+UseSerialGC").start().awaitReady();
    Change root = Star.node(0).withLabel("x".repeat(Limits.LABEL_BYTES));
    List<Change> changes = Collections.nCopies(400_000 / Limits.LABEL_BYTES, root);
    int networks = 400;
    client()
        .send(
            IntStream.range(0, networks).mapToObj(n -> NetworkEvent.of("n" + n, changes)).toList());
    awaitCount(worker, "coppice_events_total{outcome=\"accepted\"", networks);
  }

  /** Fails with the instance's output if it ends first. */
  private static void awaitCount(Worker worker, String metric, int count) throws IOException {
    eventually(metric)
        .ignoreException(ConnectException.class)
        .until(() -> !worker.isRunning() || worker.metric(metric) >= count);
    assertThat(worker.isRunning()).as(worker.process().output()).isTrue();
  }

  /** With no room in the cache, each of the last events loads its network from disk. */
  @Test
  void slowEventsAfterABacklogAreNeverRolledBackTogether() throws Exception {
    rig.startStack();
    Worker worker =
        rig.plainWorker("only")
            .with("topic.partitions", 1)
            .with("solver.cache.bytes", 0)
            .start()
            .awaitReady();
    for (String id : List.of("east", "west")) {
      assertThat(client().publish(Star.event(id, 120_000), Deployment.PATIENCE))
          .isInstanceOf(Recommendation.class);
    }
    worker.terminate();
    client().send(Collections.nCopies(40_000, NetworkEvent.of("small", Star.node(0))));
    client()
        .send(
            IntStream.range(0, Integer.getInteger("coppice.slow.events", 40))
                .mapToObj(i -> NetworkEvent.of(i % 2 == 0 ? "east" : "west", Star.node(1)))
                .toList());
    worker.with("transaction.timeout.ms", Rig.TRANSACTION_MILLIS).start().awaitReady();
    TopicPartition events = new TopicPartition(rig.cluster().topics().events(), 0);
    rig.probe().awaitCommitted(Map.of(events, rig.cluster().end(events) - 1));
    assertThat(worker.process().output()).doesNotContain("This is attempt");
  }

  @Test
  void deletedChangelogsAreRefusedEvenIfTheOffsetsAreResetToo() throws Exception {
    rig.startStack();
    Worker worker = rig.worker("only").start().awaitReady();
    client().publish(root(1), Deployment.PATIENCE);
    worker.terminate();
    Cluster cluster = rig.cluster();
    eventually("no offsets")
        .untilAsserted(
            () -> cluster.await(cluster.admin().deleteConsumerGroups(List.of("coppice")).all()));
    cluster.await(
        cluster
            .admin()
            .deleteTopics(
                Stream.of("networks", "nodes", "parts")
                    .map(new DeploymentLayout(1, "coppice")::changelog)
                    .toList())
            .all());
    for (boolean keepsLocalState : List.of(true, false)) {
      if (!keepsLocalState) {
        worker.deleteState();
      }
      assertThat(worker.start().process().awaitExit()).isEqualTo(1);
      assertThat(worker.process().output()).contains("changelog topics seem to be lost");
    }
    assertThat(Verdict.audit(cluster, 1)).containsEntry("recommendations", 1L);
  }

  @Test
  void anEventThatCannotCommitInTimeNamesTheSetting() throws Exception {
    rig.startStack();
    Worker worker = rig.plainWorker("hasty").with("topic.partitions", 1).start().awaitReady();
    List<NetworkEvent> parts = EventParts.split(Star.event("big", 150_000));
    client().send(parts.subList(1, parts.size()));
    Verdict.audit(rig.cluster(), parts.size() - 1);
    worker.terminate();
    client().send(parts.subList(0, 1));
    worker.with("transaction.timeout.ms", 200).with("commit.interval.ms", 10).start();
    worker.process().awaitOutput("WARN +TaskStarts .*transaction.timeout.ms \\(200\\)");
  }

  private CoppiceClient client() {
    return rig.own(CoppiceClient.connect(rig.cluster().settings().asMap()));
  }

  private static NetworkEvent root(int partition) {
    return NetworkEvent.of(network(partition), upsert("hub").withCost("1"));
  }

  private static String network(int partition) {
    return IntStream.range(0, 100)
        .mapToObj(i -> "net-" + i)
        .filter(id -> Topics.home(id, Rig.PARTITIONS) == partition)
        .findFirst()
        .orElseThrow();
  }
}
