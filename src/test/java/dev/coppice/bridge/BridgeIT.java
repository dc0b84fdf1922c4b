package dev.coppice.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.coppice.Deployment;
import dev.coppice.Launched;
import dev.coppice.cli.Cli;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import dev.coppice.wire.Outage;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BridgeIT {
  private PrometheusMeterRegistry metrics;

  private Bridge start(Feed feed) {
    metrics = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    return new Bridge(feed.deployment.settings, feed.topic, Feed.BY_COLUMN, metrics, note -> {});
  }

  private static RandomTable.Edit row(int key, String id, String parentId, long profit) {
    return new RandomTable.Edit(
        key,
        new RandomTable.Entry(
            "north",
            new Node(id, parentId, profit * Amounts.ONE, Amounts.ONE, Pin.NONE, null, null, null)));
  }

  private static void awaitNodes(Feed feed, String... idsWithProfits) {
    await()
        .ignoreException(Outage.class)
        .atMost(Deployment.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(Feed.nodes(feed.deployment, "north"))
                    .map(node -> node.id() + "=" + Amounts.format(node.profit()))
                    .containsExactlyInAnyOrder(idsWithProfits));
  }

  private void awaitMetric(String line) {
    await()
        .atMost(Deployment.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(metrics.scrape().lines().filter(l -> l.startsWith("coppice_bridge")))
                    .contains(line));
  }

  @Test
  void shuffledAndEditedTablesEndEqualAcrossRestarts() {
    long seed = Long.getLong("coppice.seed", 1);
    RandomTable table = new RandomTable(new Random(seed), 30);
    try (Feed feed = new Feed(Deployment.started(2))) {
      table.snapshot().forEach(feed::send);
      for (int run = 0; run < 2; run++) {
        try (Bridge bridge = start(feed)) {
          for (int round = 0; round < 3; round++) {
            Stream.generate(table::edit).limit(15).flatMap(List::stream).forEach(feed::send);
            feed.awaitEqual(table, "seed " + seed);
          }
          await().atMost(Deployment.PATIENCE).until(bridge::isReady);
          // These are under way when the bridge stops.
          Stream.generate(table::edit).limit(15).flatMap(List::stream).forEach(feed::send);
        }
      }
      assertThat(feed.deployment.records(feed.deployment.cluster.topics().rejections())).isEmpty();
    }
  }

  @Test
  @Tag("slow")
  void editsAreSmallBadRowsAreShownAndOthersEditsAreRepaired() {
    try (Feed feed = new Feed(Deployment.started(1))) {
      Stream.of(
              row(1, "house", "lane", 5),
              row(2, "lane", "hub", 0),
              row(3, "lost", "nobody", 1),
              row(4, "hub", null, 0))
          .forEach(feed::send);
      feed.send(null, "junk");
      try (Bridge bridge = start(feed)) {
        awaitNodes(feed, "hub=0", "lane=0", "house=5");
        awaitMetric("coppice_bridge_waiting_rows{reason=\"NO_PARENT\"} 1.0");
        awaitMetric("coppice_bridge_skipped_records_total 1.0");

        feed.send("{\"pk\":2}", "junk");
        awaitMetric("coppice_bridge_refused_rows{reason=\"UNREADABLE\"} 1.0");
        awaitMetric("coppice_bridge_drift{reason=\"UNREADABLE\"} 1.0");
        assertThat(bridge.isReady()).isFalse();
        awaitNodes(feed, "hub=0", "lane=0", "house=5");
        feed.send(row(2, "lane", "hub", 0));
        await().atMost(Deployment.PATIENCE).until(bridge::isReady);

        feed.deployment.accept(NetworkEvent.of("north", Change.remove("lane")));
        feed.send(row(4, "hub", null, 2));
        awaitNodes(feed, "hub=2", "lane=0", "house=5");
        awaitMetric("coppice_bridge_rejections_total 1.0");
        assertThat(bridge.isLive()).isTrue();
      }

      int before = feed.events().size();
      try (Bridge bridge = start(feed)) {
        awaitMetric("coppice_bridge_network_rows 3.0");
        awaitMetric("coppice_bridge_waiting_rows{reason=\"NO_PARENT\"} 1.0");
        feed.send(row(2, "lane", "hub", 0));
        feed.send(row(1, "house", "lane", 6));
        awaitNodes(feed, "hub=2", "lane=0", "house=6");
        assertThat(feed.events().stream().skip(before))
            .singleElement()
            .extracting(NetworkEvent::changes)
            .isEqualTo(List.of(Change.upsert("house").withProfit("6")));
        assertThat(bridge.isLive()).isTrue();
      }

      feed.deployment.accept(NetworkEvent.of("north", Change.upsert("house").withProfit("99")));
      try (Bridge bridge = start(feed)) {
        awaitNodes(feed, "hub=2", "lane=0", "house=6");

        // Saving a row as it is repairs the network too.
        feed.deployment.accept(NetworkEvent.of("north", Change.remove("house")));
        await()
            .atMost(Deployment.PATIENCE)
            .pollInterval(Duration.ofMillis(300))
            .ignoreException(Outage.class)
            .until(
                () -> {
                  feed.send(row(2, "lane", "hub", 0));
                  return Feed.nodes(feed.deployment, "north").size() == 3;
                });
        assertThat(bridge.isLive()).isTrue();
      }
    }
  }

  @Test
  void readsFlattenedAvroThroughTheRegistry() throws IOException, InterruptedException {
    try (Feed feed = new Feed(Deployment.started(1));
        Bridge bridge = start(feed)) {
      String id = "{'name': 'id', 'type': 'string'}";
      String decimal = "{'type': 'bytes', 'logicalType': 'decimal', 'precision': 12, 'scale': 2}";
      Function<List<Object>, byte[]> key = feed.avro("key", id);
      Function<List<Object>, byte[]> value =
          feed.avro(
              "value",
              id,
              "{'name': 'parent', 'type': ['null', 'string']}",
              "{'name': 'network', 'type': 'string'}",
              "{'name': 'profit', 'type': " + decimal + "}",
              "{'name': 'cost', 'type': 'double'}");
      for (String node : List.of("house", "hub")) {
        ByteBuffer profit = ByteBuffer.wrap(BigInteger.valueOf(12_599).toByteArray());
        feed.sendBytes(
            key.apply(List.of(node)),
            value.apply(
                Arrays.asList(node, node.equals("hub") ? null : "hub", "north", profit, 0.1)));
      }
      awaitNodes(feed, "hub=125.99", "house=125.99");
      feed.sendBytes(key.apply(List.of("house")), null);
      awaitNodes(feed, "hub=125.99");
      assertThat(bridge.isLive()).isTrue();
    }
  }

  @Test
  void aTableThatIsTooLargeIsSentAgainOnceItFits() {
    try (Feed feed = new Feed(new Deployment(1, Map.of("max.nodes", "2")).start());
        Bridge bridge = start(feed)) {
      Stream.of(row(1, "hub", null, 0), row(2, "a", "hub", 1), row(3, "b", "hub", 2))
          .forEach(feed::send);
      awaitMetric("coppice_bridge_drift{reason=\"REJECTED\"} 1.0");
      feed.send(new RandomTable.Edit(2, null));
      awaitNodes(feed, "hub=0", "b=2");
      assertThat(bridge.isLive()).isTrue();
    }
  }

  @Test
  void theCommandNamesWhatIsMissing() {
    try (Deployment deployment = Deployment.started(1)) {
      assertThat(deployment.cli("", "bridge", "--from-topic", "db.nodes").err())
          .contains("--network-column");
      Cli.Result result =
          Cli.run(
              Cli.environment(deployment.settings.with("default.api.timeout.ms", "2000")),
              "",
              "bridge",
              "--from-topic",
              "db.nodes",
              "--network",
              "north");
      assertThat(result.status()).isEqualTo(1);
      assertThat(result.err()).contains("db.nodes does not exist", "--from-topic");
    }
  }

  @Test
  @Tag("slow")
  void afterKillNineNothingIsLostOrDoubled(@TempDir Path folder)
      throws IOException, InterruptedException {
    long seed = Long.getLong("coppice.seed", 2);
    Random random = new Random(seed);
    RandomTable table = new RandomTable(random, 40);
    try (Feed feed = new Feed(Deployment.started(2))) {
      Map<String, String> environment =
          Cli.environment(feed.deployment.settings.with("session.timeout.ms", "6000"));
      table.snapshot().forEach(feed::send);
      for (int kills = 4; kills >= 0; kills--) {
        try (Launched bridge =
            Launched.main(
                folder,
                environment,
                "bridge",
                "--from-topic",
                feed.topic,
                "--network-column",
                "network")) {
          bridge.awaitOutput("is ready");
          for (int edits = 100 + random.nextInt(100); edits > 0; edits--) {
            table.edit().forEach(feed::send);
            Thread.sleep(random.nextInt(10) == 0 ? 150 : 2);
            if (edits == 90 || edits == 50) {
              // So that there are events to double, however slow the machine is.
              feed.awaitEqual(table, "seed " + seed);
            }
          }
          if (kills == 0) {
            feed.awaitEqual(table, "seed " + seed);
          }
        }
      }
      assertThat(feed.events())
          .map(NetworkEvent::eventId)
          .hasSizeGreaterThan(10)
          .doesNotHaveDuplicates();
      assertThat(feed.deployment.records(feed.deployment.cluster.topics().rejections())).isEmpty();
    }
  }
}
