package dev.coppice.faults;

import static dev.coppice.network.Change.upsert;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Deployment;
import dev.coppice.Launched;
import dev.coppice.PublicData;
import dev.coppice.cli.Cli;
import dev.coppice.client.CoppiceClient;
import dev.coppice.embedded.Broker;
import dev.coppice.embedded.Loopback;
import dev.coppice.history.audit.Audit;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Recommendation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.record.internal.FileRecords;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A broker that has called a transaction complete without marking it in every partition. */
@Tag("slow")
@DisabledOnOs(OS.WINDOWS)
class LostMarkersIT {
  @RegisterExtension final Rig rig = new Rig();

  @Test
  void theLogNamesTheTransactionAndRepairLosesNothing() throws Exception {
    int port = Loopback.freePort();
    Path kafka = rig.folder().resolve("kafka");
    rig.connect(Loopback.ADDRESS + ':' + port, rig.startRegistry(), Map.of());
    Worker worker = rig.worker("only").with("topic.partitions", 1).with("snapshots", false);
    try (Broker broker = new Broker(kafka, port, Brokers.IMPATIENT)) {
      worker.start().awaitReady();
      assertThat(publish("1")).isEqualTo(1);
      worker.terminate();
    }
    // The changelog of the nodes keeps its marker, so an abort would tear the transaction.
    dropMarkers(kafka.resolve("coppice.recommendations-0"));
    dropMarkers(kafka.resolve("coppice-networks-changelog-0"));
    rig.own(new Broker(kafka, port, Brokers.IMPATIENT));

    worker.deleteState();
    worker
        .start()
        .process()
        .awaitOutput(
            "transactional.id 'coppice-.*' hangs at offset 0 of coppice.recommendations-0.*coppice repair");
    assertThat(Cli.run(Cli.environment(rig.cluster().settings()), "", "repair").succeeded().out())
        .contains("Committed", "coppice.recommendations-0", "coppice-networks-changelog-0")
        .doesNotContain("Aborted");
    worker.awaitReady();
    assertThat(publish("2")).isEqualTo(2);
    assertThat(Verdict.audit(rig.cluster(), 2)).containsEntry("recommendations", 2L);
    assertThat(worker.process().output()).doesNotContain("\tat ");
  }

  /** It holds public data, and so is not part of the project. */
  @Test
  void aFolderThatStayedStuckHealsAtItsNextStart() throws Exception {
    Path archive = PublicData.file("../cases/stuck-after-kill.tar.gz").toAbsolutePath();
    assertThat(
            rig.own(new Launched(rig.folder(), Map.of(), List.of("tar", "xzf", archive.toString())))
                .awaitExit())
        .isZero();
    int kafka = Loopback.freePort();
    int registry = Loopback.freePort();
    rig.connect(
        Loopback.ADDRESS + ':' + kafka, "http://" + Loopback.ADDRESS + ':' + registry, Map.of());
    rig.plainWorker("stack")
        .with("topic.partitions", null)
        .with("data.dir", rig.folder().resolve("coppice-data"))
        .with("kafka.port", kafka)
        .with("registry.port", registry)
        .start("--embedded")
        .awaitReady();
    Audit.Report report = rig.own(new Deployment(rig.cluster().settings())).audit();
    System.out.println(report.networks() + " " + report.tally().counts());
    assertThat(report.networks())
        .anyMatch(network -> network.networkId().equals("lv") && network.version() >= 2000);
    assertThat(report.unchecked()).isEmpty();
  }

  private long publish(String cost) {
    try (CoppiceClient client = CoppiceClient.connect(rig.cluster().settings().asMap())) {
      return ((Recommendation)
              client.publish(
                  NetworkEvent.of("n", upsert("hub").withCost(cost)), Deployment.PATIENCE))
          .version();
    }
  }

  /**
   * Cuts a stopped broker's partition before its first marker, and has its state rebuilt from that.
   */
  private static void dropMarkers(Path partition) throws IOException {
    try (FileRecords records =
        FileRecords.open(partition.resolve("0".repeat(20) + ".log").toFile())) {
      int size = 0;
      for (RecordBatch batch : records.batches()) {
        if (batch.isControlBatch()) {
          break;
        }
        size += batch.sizeInBytes();
      }
      assertThat(records.truncateTo(size)).isPositive();
    }
    try (Stream<Path> files = Files.list(partition)) {
      for (Path file :
          files.filter(name -> name.toString().matches(".*(snapshot|index)")).toList()) {
        Files.delete(file);
      }
    }
  }
}
