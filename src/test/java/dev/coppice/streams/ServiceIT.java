package dev.coppice.streams;

import static dev.coppice.network.Change.upsert;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.coppice.Deployment;
import dev.coppice.client.Subscription;
import dev.coppice.config.SetupException;
import dev.coppice.config.Topics;
import dev.coppice.network.Change;
import dev.coppice.network.Model;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.RandomEvents;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.Node;
import dev.coppice.solver.Sample;
import dev.coppice.solver.Shape;
import dev.coppice.wire.avro.EventParts;
import dev.coppice.wire.stores.StoreFormat;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

class ServiceIT {
  private static final NetworkEvent ROOT = NetworkEvent.of("north", upsert("hub").withCost("10"));

  @Test
  void severalNetworksStayExactAcrossARestartWithTheLocalStateDeleted() {
    try (Deployment deployment = Deployment.started(3)) {
      Map<String, Model> models = new TreeMap<>();
      List<RandomEvents> sources = new ArrayList<>();
      for (int i = 0; i < 8; i++) {
        models.put("net-" + i, new Model());
        sources.add(new RandomEvents("net-" + i, models.get("net-" + i), i, 60, 6, true));
      }
      assertThat(models.keySet().stream().map(id -> Topics.home(id, 3)).distinct()).hasSize(3);
      long valid = 0;
      for (int round = 0; round < 3; round++) {
        List<NetworkEvent> events = new ArrayList<>();
        for (int i = 0; i < 800; i++) {
          events.add(sources.get(i % 8).next());
          valid += models.get(events.get(i).networkId()).apply(events.get(i)) ? 1 : 0;
        }
        deployment.client().send(events);
        if (round == 0) {
          deployment.audit();
          deployment.stop();
          deployment.deleteLocalState();
        } else if (round == 1) {
          // With no room in the cache, every event also tests loading from the store.
          deployment.start(deployment.settings.with("solver.cache.bytes", "0"));
        }
      }
      assertThat(deployment.audit().tally().counts())
          .containsEntry("recommendations", valid)
          .containsEntry("rejections", 2400 - valid);
      Set<String> planKeys = new TreeSet<>();
      models.forEach(
          (id, model) -> {
            try (Subscription subscription = deployment.client().subscribe(id)) {
              Recommendation latest = subscription.latest().orElseThrow();
              assertThat(
                      new Model.Solved(
                          List.copyOf(subscription.plan()), latest.profit(), latest.cost()))
                  .isEqualTo(model.solve());
            }
            model.solve().plan().forEach(node -> planKeys.add(id + "/" + node));
          });
      assertThat(liveKeys(deployment.records(deployment.cluster.topics().plans())))
          .isEqualTo(planKeys);
      assertThat(deployment.metrics().get("coppice.cache.networks").gauge().value()).isEqualTo(1);
    }
  }

  @Test
  void badRecordsAreRejectedByNameAndTheStreamGoesOn() {
    try (Deployment deployment = Deployment.started(1)) {
      byte[] good = deployment.encode(ROOT);
      deployment.produce(0, "north", "hello".getBytes(UTF_8));
      deployment.produce(0, "north", null);
      deployment.produce(0, "south", good);
      deployment.produce(0, null, ByteBuffer.allocate(6).put((byte) 0).putInt(987_654).array());
      deployment.produce(0, "north", Arrays.copyOf(good, good.length - 2));
      deployment.produce(0, "k".repeat(500_000), new byte[500_000]);
      assertThat(deployment.accept(ROOT).version()).isEqualTo(1);
      List<ConsumerRecord<byte[], byte[]>> records =
          deployment.records(deployment.cluster.topics().rejections());
      List<Rejection> rejections =
          records.stream()
              .map(r -> deployment.serdes.rejections().read(r.value(), r.headers()))
              .toList();
      assertThat(rejections)
          .extracting(Rejection::reason)
          .containsExactly(
              "NOT_AVRO",
              "NULL_VALUE",
              "KEY_MISMATCH",
              "UNKNOWN_SCHEMA",
              "NOT_AVRO",
              "UNKNOWN_SCHEMA");
      assertThat(rejections)
          .extracting(Rejection::sourceOffset)
          .containsExactly(0L, 1L, 2L, 3L, 4L, 5L);
      assertThat(records.get(2).key()).asString(UTF_8).isEqualTo("south");
      assertThat(rejections.get(2).original()).isEqualTo(ByteBuffer.wrap(good));
      assertThat(rejections.get(5).original().remaining()).isEqualTo(4096);
      assertThat(deployment.audit().tally().counts())
          .containsEntry("rejections", 6L)
          .containsEntry("unknownSchemas", 2L);
    }
  }

  @Test
  void misplacedAndKeylessEventsReachTheirNetworksPartitionInOrder() {
    try (Deployment deployment = Deployment.started(3)) {
      int home = Topics.home("north", 3);
      deployment.accept(ROOT);
      for (int i = 1; i <= 20; i++) {
        NetworkEvent event =
            NetworkEvent.of("north", upsert("hub").withProfit("" + i)).withExpectedVersion(i);
        deployment.produce((home + 1) % 3, i % 2 == 0 ? "north" : null, deployment.encode(event));
      }
      await()
          .atMost(Deployment.PATIENCE)
          .until(() -> deployment.audit().tally().counts().get("recommendations") == 21);
      assertThat(deployment.audit().tally().counts())
          .containsEntry("passedOn", 20L)
          .containsEntry("rejections", 0L);
      assertThat(deployment.records(deployment.cluster.topics().recommendations()))
          .allMatch(record -> record.partition() == home);
    }
  }

  @Test
  void aLargeEventSurvivesARestartBetweenItsPartsAndAReimportWritesOnlyTheDifference() {
    try (Deployment deployment = Deployment.started(1)) {
      Sample sample = Shape.RANDOM.sample(60_000, 1);
      List<Change> changes = new ArrayList<>(sample.nodes().stream().map(Node::toChange).toList());
      NetworkEvent event =
          NetworkEvent.of("big", changes).replacing().withObjective(Objective.hurdle("0"));
      List<NetworkEvent> parts = EventParts.split(event);
      assertThat(parts).hasSizeGreaterThan(3);
      deployment.client().send(parts.subList(0, 2));
      assertThat(deployment.audit().tally().counts()).containsEntry("incompleteEvents", 1L);
      deployment.stop();
      deployment.deleteLocalState();
      deployment.start().client().send(parts.subList(2, parts.size()));
      try (Subscription subscription = deployment.client().subscribe("big")) {
        Recommendation first =
            subscription.latest().or(() -> subscription.poll(Deployment.PATIENCE)).orElseThrow();
        assertThat(first.added())
            .isEqualTo(IntStream.range(0, 60_000).mapToObj(Sample::id).toList());
        assertThat(first.nodes()).isNull();
        assertThat(deployment.records(deployment.cluster.topics().recommendations()))
            .hasSizeGreaterThan(2)
            .allMatch(r -> r.value().length < 500_000);

        changes.set(59_999, changes.get(59_999).withProfit("-1"));
        Recommendation second = deployment.accept(event);
        assertThat(second.added()).isEmpty();
        assertThat(second.removed()).containsExactly(Sample.id(59_999));
        assertThat(subscription.poll(Deployment.PATIENCE)).contains(second);
        assertThat(subscription.plan()).hasSize(59_999);
      }
      assertThat(deployment.records(deployment.cluster.topics().prefix() + "-nodes-changelog"))
          .as("the chunks of the import, and the one node that changed")
          .hasSize(12)
          .last()
          .matches(record -> new String(record.key(), UTF_8).equals("big/" + Sample.id(59_999)));
      assertThat(deployment.audit().tally().counts())
          .containsEntry("incompleteEvents", 0L)
          .containsEntry("planEntries", 59_999L);
    }
  }

  @Test
  @Tag("slow")
  void localStateThatHasLostANodeIsRestoredBeforeItIsUsed() throws RocksDBException {
    try (Deployment deployment = Deployment.started(1)) {
      deployment.accept(
          NetworkEvent.of(
              "north",
              upsert("hub").withCost("10"),
              upsert("lane").withParent("hub").withProfit("9").withCost("1")));
      deployment.stop();
      String folder =
          Path.of(
                  deployment.settings.get("state.dir", ""),
                  deployment.cluster.topics().prefix(),
                  "0_0",
                  "rocksdb",
                  StoreFormat.NODES)
              .toString();
      try (Options options = new Options();
          RocksDB store =
              RocksDB.open(
                  folder,
                  RocksDB.listColumnFamilies(options, folder).stream()
                      .map(ColumnFamilyDescriptor::new)
                      .toList(),
                  new ArrayList<>())) {
        assertThat(store.get(StoreFormat.nodeKey("north", "lane").get())).isNotNull();
        store.delete(StoreFormat.nodeKey("north", "lane").get());
      }
      assertThat(deployment.start().accept(NetworkEvent.of("north")).nodes())
          .containsExactly("hub", "lane");
    }
  }

  @Test
  void forgottenGroupOffsetsDoubleNothing() {
    try (Deployment deployment = Deployment.started(1)) {
      deployment.accept(ROOT);
      deployment.publish(NetworkEvent.of("north", Change.remove("nowhere")));
      deployment.stop();
      deployment.cluster.await(
          deployment
              .cluster
              .admin()
              .deleteConsumerGroups(List.of(deployment.cluster.topics().prefix()))
              .all());
      assertThat(deployment.start().accept(ROOT).version()).isEqualTo(2);
      assertThat(deployment.audit().tally().counts())
          .containsEntry("recommendations", 2L)
          .containsEntry("rejections", 1L);
    }
  }

  @Test
  void refusesAnEventsTopicThatExpiresUnlessTold() {
    try (Deployment deployment = new Deployment(1, Map.of())) {
      String events = deployment.cluster.topics().events();
      deployment.cluster.await(
          deployment
              .cluster
              .admin()
              .createTopics(
                  List.of(
                      new NewTopic(events, 2, (short) 1)
                          .configs(Map.of("cleanup.policy", "compact"))))
              .all());
      await().until(() -> deployment.cluster.partitions(events).isPresent());
      assertThatThrownBy(deployment::start)
          .isInstanceOf(SetupException.class)
          .hasMessageContainingAll(
              "cleanup.policy=compact",
              "retention.ms=604800000",
              "--entity-name "
                  + events
                  + " --add-config cleanup.policy=delete,message.timestamp.type=LogAppendTime,retention.ms=-1",
              "--allow-expiring-events");
      assertThat(
              deployment
                  .start(deployment.settings.with("allow.expiring.events", "true"))
                  .accept(ROOT)
                  .version())
          .isEqualTo(1);
      assertThat(deployment.cluster.partitions(deployment.cluster.topics().plans())).hasValue(2);
      assertThatThrownBy(
              () ->
                  new Service(
                      deployment
                          .settings
                          .with("allow.expiring.events", "true")
                          .with("application.id", "other"),
                      deployment.metrics()))
          .isInstanceOf(SetupException.class)
          .hasMessageContaining("double every outcome");
    }
  }

  private static Set<String> liveKeys(List<ConsumerRecord<byte[], byte[]>> records) {
    Map<String, Boolean> live = new TreeMap<>();
    records.forEach(record -> live.put(new String(record.key(), UTF_8), record.value() != null));
    live.values().removeIf(in -> !in);
    return live.keySet();
  }
}
