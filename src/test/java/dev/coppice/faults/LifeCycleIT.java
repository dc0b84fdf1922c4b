package dev.coppice.faults;

import static dev.coppice.faults.Rig.eventually;
import static dev.coppice.network.Change.upsert;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Deployment;
import dev.coppice.client.CoppiceClient;
import dev.coppice.config.Topics;
import dev.coppice.embedded.Loopback;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Recommendation;
import dev.coppice.wire.kafka.KafkaSettings;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class LifeCycleIT {
  private static final NetworkEvent ROOT = NetworkEvent.of("north", upsert("hub").withCost("10"));

  @RegisterExtension final Rig rig = new Rig();

  @Test
  void sigtermCommitsAndLeavesAndARestoreShowsItsProgress() throws Exception {
    rig.startStack();
    // Neither a commit nor a lapsed session can come by itself within the test.
    Worker worker =
        rig.plainWorker("only")
            .with("max.nodes", 100_000)
            .with("commit.interval.ms", 600_000)
            .with("transaction.timeout.ms", 800_000)
            .with("consumer.session.timeout.ms", 280_000)
            .start()
            .awaitReady();
    CoppiceClient client = rig.own(CoppiceClient.connect(rig.cluster().settings().asMap()));
    client.send(List.of(ROOT, ROOT, NetworkEvent.of("north", Change.remove("nowhere"))));
    eventually("the rejection")
        .until(() -> worker.metric("coppice_rejections_total{reason=\"UNKNOWN_NODE\"") == 1);
    assertThat(worker.metric("coppice_events_total{outcome=\"accepted\"")).isEqualTo(2);
    assertThat(worker.metric("coppice_solve_seconds_count")).isEqualTo(2);
    assertThat(worker.metric("coppice_cache_bytes")).isPositive();
    eventually("a lag of three").until(() -> worker.metric("coppice_lag_records") == 3);
    rig.probe().awaitMidTransaction(worker);

    Worker twin = rig.plainWorker("twin").with("data.dir", worker.data()).start();
    assertThat(twin.process().awaitExit()).isEqualTo(1);
    assertThat(twin.process().output()).contains("--data-dir").doesNotContain("\tat ");

    worker.terminate();
    assertThat(rig.probe().group().members()).isEmpty();
    assertThat(Verdict.audit(rig.cluster(), 3))
        .containsEntry("recommendations", 2L)
        .containsEntry("rejections", 1L);
    assertThat(worker.process().output()).doesNotContain("WARN", "ERROR");

    worker.deleteState();
    try (Producer<byte[], byte[]> blocker = holdBackTheChangelog()) {
      worker.with("commit.interval.ms", null).start();
      eventually("a restore under way")
          .until(
              () ->
                  worker.metric("coppice_restore_done_records") > 0
                      && worker.metric("coppice_restore_remaining_records") > 0);
      assertThat(worker.status("health/live")).isEqualTo(200);
      assertThat(worker.status("health/ready")).isEqualTo(503);
      blocker.abortTransaction();
    }
    worker.awaitReady();
    assertThat(worker.metric("coppice_restore_remaining_records")).isZero();
    assertThat(client.publish(ROOT.withExpectedVersion(2), Deployment.PATIENCE))
        .isInstanceOf(Recommendation.class);
    eventually("no lag").until(() -> worker.metric("coppice_lag_records") == 0);
  }

  @Test
  void aBusyHttpPortIsNamedWithItsFlag() throws Exception {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getByName(Loopback.ADDRESS));
        Worker worker = new Worker(rig.folder(), "late", Map.of())) {
      worker
          .with("http.port", taken.getLocalPort())
          .with("kafka.port", 0)
          .with("registry.port", 0)
          .start("--embedded");
      assertThat(worker.process().awaitExit()).isEqualTo(1);
      assertThat(worker.process().output())
          .contains(":" + taken.getLocalPort(), "--http-port")
          .doesNotContain("\tat ");
    }
  }

  /** A restore has to wait for a transaction that is open on its changelog. */
  private Producer<byte[], byte[]> holdBackTheChangelog() {
    Map<String, Object> config = KafkaSettings.common(rig.cluster().settings());
    config.putAll(Map.of("transactional.id", "blocker", "transaction.timeout.ms", "600000"));
    Producer<byte[], byte[]> producer =
        new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    producer.initTransactions();
    producer.beginTransaction();
    rig.cluster()
        .await(
            producer.send(
                new ProducerRecord<>(
                    "coppice-nodes-changelog",
                    Topics.home("north", Rig.PARTITIONS),
                    new byte[1],
                    new byte[1])));
    return producer;
  }
}
