package dev.coppice.faults;

import static dev.coppice.faults.Rig.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.Deployment;
import dev.coppice.cli.Cli;
import dev.coppice.config.Setting;
import dev.coppice.wire.kafka.Cluster;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Follows "More partitions" in docs/operations.md. */
@Tag("slow")
class PartitionsIT {
  private static final int RAISED = 5;

  @RegisterExtension final Rig rig = new Rig();

  @Test
  void morePartitionsStopTheServiceAndAMigrationLosesNothing() throws Exception {
    rig.startStack();
    Cluster old = rig.cluster();
    Worker worker = rig.worker("old").start().awaitReady();
    Load load = rig.startLoad();
    load.awaitProgress();
    load.betweenParts(
        () -> {
          old.await(
              old.admin()
                  .createPartitions(Map.of(old.topics().events(), NewPartitions.increaseTo(RAISED)))
                  .all());
          assertStops(worker);
          load.spreadOver(RAISED);
          assertStops(worker.start());
        });
    for (int added = Rig.PARTITIONS; added < RAISED; added++) {
      TopicPartition log = new TopicPartition(old.topics().events(), added);
      eventually("events in " + log).until(() -> old.end(log) > 0);
    }
    int records = load.finish();

    Path checkpoint =
        Files.writeString(rig.folder().resolve("before.txt"), run("audit").succeeded().out());
    assertThat(run("migrate", "--to-prefix", "wide").err())
        .contains("wide.recommendations does not exist");
    rig.worker("new").with("topic.prefix", "wide").with("topic.partitions", 7).start().awaitReady();
    assertThat(run("migrate", "--to-prefix", "wide").succeeded().out())
        .contains("Copied " + records + " ");

    Cluster wide = rig.own(new Cluster(old.settings().with(Setting.TOPIC_PREFIX, "wide")));
    assertThat(Verdict.on(wide, records, load.expected()).counts()).containsEntry("passedOn", 0L);
    JsonNode audit =
        run(
                "audit",
                "--topic-prefix",
                "wide",
                "--checkpoint",
                checkpoint.toString(),
                "--format",
                "json")
            .succeeded()
            .lastJson();
    assertThat(audit.path("checkpoints").asInt()).isPositive();

    Cli.Result again = run("migrate", "--to-prefix", "wide");
    assertThat(again.status()).isEqualTo(1);
    assertThat(again.err()).contains("already has events");
  }

  @Test
  void aServiceThatHasStoppedIsNotLive() {
    try (Deployment deployment = Deployment.started(1)) {
      assertThat(deployment.service().isLive()).isTrue();
      Cluster cluster = deployment.cluster;
      cluster.await(
          cluster
              .admin()
              .createPartitions(Map.of(cluster.topics().plans(), NewPartitions.increaseTo(2)))
              .all());
      eventually("the failure").until(() -> !deployment.service().isLive());
      assertThat(deployment.service().isReady()).isFalse();
      assertThat(deployment.service().failure().join())
          .hasMessageContaining(".plans has 2 partitions");
    }
  }

  private Cli.Result run(String... args) {
    return Cli.run(Cli.environment(rig.cluster().settings()), "", args);
  }

  private static void assertStops(Worker worker) throws Exception {
    assertThat(worker.process().awaitExit()).isEqualTo(1);
    assertThat(worker.process().output())
        .contains(
            "coppice.events has 5 partitions, but networks are spread over 3",
            "\"More partitions\" in docs/operations.md");
  }
}
