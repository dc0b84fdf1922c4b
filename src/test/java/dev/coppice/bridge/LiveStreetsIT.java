package dev.coppice.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.coppice.Deployment;
import dev.coppice.Launched;
import dev.coppice.cli.Cli;
import dev.coppice.client.Subscription;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.planning.Solution;
import dev.coppice.study.Question;
import dev.coppice.study.Study;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Streets through a real broker and service, with the bridge in a process of its own. */
class LiveStreetsIT {
  @TempDir Path folder;

  @Test
  @Tag("slow")
  void afterKillNineNothingIsLostOrDoubled() throws IOException, InterruptedException {
    long seed = Long.getLong("coppice.seed", 1);
    Random random = new Random(seed);
    try (Feed streets = new Feed(Deployment.started(2));
        Producer<byte[], byte[]> producer = streets.deployment.cluster.newProducer()) {
      Deployment deployment = streets.deployment;
      String buildings = streets.topic.replace(".nodes", ".buildings");
      deployment.cluster.await(
          deployment
              .cluster
              .admin()
              .createTopics(List.of(new NewTopic(buildings, 2, (short) 1)))
              .all());
      RandomStreets town =
          new RandomStreets(
              random,
              false,
              (isStreet, key, row) -> {
                var unused =
                    producer.send(
                        new ProducerRecord<>(
                            isStreet ? streets.topic : buildings,
                            key.getBytes(UTF_8),
                            row == null ? null : row.getBytes(UTF_8)));
              });
      Objective hurdle = Objective.hurdle("2");
      deployment
          .client()
          .publish(
              NetworkEvent.of("town", List.of()).withObjective(hurdle).withEventId("hurdle"),
              Deployment.PATIENCE);
      String[] args =
          Stream.concat(
                  Stream.of("bridge", "--from-topic", streets.topic, "--nodes-topic", buildings),
                  RandomStreets.flags(false).stream())
              .toArray(String[]::new);
      for (int kills = 2; kills >= 0; kills--) {
        try (Launched bridge =
            Launched.main(
                folder,
                Cli.environment(deployment.settings.with("session.timeout.ms", "6000")),
                args)) {
          bridge.awaitOutput("is ready");
          assertThat(bridge.output()).doesNotContain("its routes are chosen afresh");
          for (int edits = 20; edits >= 0; edits--) {
            town.edit();
            Thread.sleep(random.nextInt(4) == 0 ? 200 : 2);
            if (edits == (kills == 0 ? 0 : 10)) {
              await()
                  .atMost(Deployment.PATIENCE)
                  .pollInterval(Duration.ofMillis(500))
                  .untilAsserted(
                      () ->
                          town.check(
                              List.copyOf(Feed.nodes(deployment, "town")), hurdle, "seed " + seed));
            }
          }
        }
      }
      assertThat(streets.events())
          .map(NetworkEvent::eventId)
          .hasSizeGreaterThan(3)
          .doesNotHaveDuplicates();
      assertThat(deployment.records(deployment.cluster.topics().rejections())).isEmpty();
    }
  }

  @Test
  @Tag("tools")
  void oneUpdateInPostGisClosesAStreet() throws IOException {
    try (Deployment deployment = Deployment.started(1);
        Postgres database = new Postgres()) {
      database.execute(Files.readString(Connect.EXAMPLE.resolve("town.sql")));
      String prefix = Connect.prefix(deployment) + ".public.";
      try (Connect connect = new Connect(folder, deployment, database);
          Launched bridge =
              Launched.main(
                  folder,
                  Cli.environment(deployment.settings.with("default.api.timeout.ms", "100000")),
                  "bridge",
                  "--from-topic",
                  prefix + "streets",
                  "--nodes-topic",
                  prefix + "buildings",
                  "--network",
                  "town",
                  "--root-at",
                  "9.4997,50.1",
                  "--root-cost",
                  "50000",
                  "--route",
                  "--cost-formula",
                  "length * price",
                  "--profit-formula",
                  "homes * 360",
                  "--connection-formula",
                  "length * 25",
                  "--where",
                  "not closed");
          Subscription town = deployment.client().subscribe("town")) {
        Set<String> costs = new HashSet<>();
        for (String edit :
            List.of(
                "SELECT 1",
                "UPDATE streets SET closed = true WHERE name = 'Mill Lane'",
                "UPDATE streets SET closed = false, price = price + 0.5; UPDATE buildings SET homes = 40, geom = ST_Translate(geom, 0.00002, 0) WHERE id = 'b9'")) {
          database.execute(edit);
          Solution expected =
              Study.builder()
                  .links(dump(database, "streets"))
                  .nodes(dump(database, "buildings"))
                  .rootAt(9.4997, 50.1)
                  .rootCost("50000")
                  .costFormula("length * price")
                  .profitFormula("homes * 360")
                  .connectionFormula("length * 25")
                  .where("not closed")
                  .dropIslands(true)
                  .read()
                  .route(Question.bestRatio())
                  .plan();
          assertThat(costs.add(expected.cost())).as("the edit changes the plan").isTrue();
          await()
              .atMost(Deployment.PATIENCE)
              .pollInSameThread()
              .untilAsserted(
                  () -> {
                    town.poll(Duration.ofMillis(200));
                    assertThat(town.latest().map(plan -> plan.profit() + "/" + plan.cost()))
                        .as(bridge.output())
                        .contains(expected.profit() + "/" + expected.cost());
                  });
        }
        assertThat(Feed.nodes(deployment, "town"))
            .allMatch(node -> Math.abs(node.x() - 9.5) < 0.02 && Math.abs(node.y() - 50.1) < 0.02);
        assertThat(connect.launched.output()).contains("Snapshot completed");
      }
    }
  }

  private Path dump(Postgres database, String table) throws IOException {
    return Files.writeString(
        folder.resolve(table + ".csv"), database.query("COPY " + table + " TO STDOUT CSV HEADER"));
  }
}
