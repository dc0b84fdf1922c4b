package dev.coppice.history;

import static dev.coppice.network.Change.upsert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.MemoryCluster;
import dev.coppice.MemoryDeployment;
import dev.coppice.Mutations;
import dev.coppice.config.Topics;
import dev.coppice.history.audit.Audit;
import dev.coppice.network.Change;
import dev.coppice.network.Model;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.Pin;
import dev.coppice.network.RandomEvents;
import dev.coppice.network.model.Node;
import dev.coppice.snapshot.PartitionIndex;
import dev.coppice.snapshot.Snapshot;
import dev.coppice.snapshot.SnapshotReader;
import dev.coppice.snapshot.VersionLimit;
import dev.coppice.web.cache.MemoryViews;
import dev.coppice.wire.avro.EventParts;
import dev.coppice.wire.outcomes.OutcomeReader;
import dev.coppice.wire.outcomes.Published;
import dev.coppice.wire.outcomes.Span;
import dev.coppice.wire.stores.StoreFormat;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Questions that start from snapshots, against what a replay from the first event gives. */
class SnapshotsTest {
  private final Map<String, Model> models = new HashMap<>();
  private final Map<String, RandomEvents> sources = new HashMap<>();
  private MemoryDeployment deployment;
  private MemoryCluster cluster;
  private Topics topics;

  @BeforeEach
  void start(@TempDir Path folder) {
    deployment = new MemoryDeployment(folder);
    cluster = deployment.cluster;
    topics = deployment.topics;
  }

  @AfterEach
  void stop() {
    deployment.close();
  }

  @Test
  @Tag("slow")
  void everyQuestionReadsAsLittleOfALongHistoryAndGivesTheSameAnswer() {
    send("quiet", 5);
    for (int round = 0; round < 4; round++) {
      send("busy", 2500);
      send("quiet", 1);
    }
    deployment.index();
    send("busy", 30);
    for (String id : List.of("quiet", "busy")) {
      long last = at(id, VersionLimit.LATEST, true).version();
      for (VersionLimit limit :
          List.of(
              VersionLimit.LATEST,
              VersionLimit.version(last - 1),
              VersionLimit.version(last / 2 + 2),
              VersionLimit.version(1),
              new VersionLimit(Long.MAX_VALUE, 7_500))) {
        String expected = Snapshot.treeHash(at(id, limit, true));
        cluster.recordsRead = 0;
        assertThat(Snapshot.treeHash(at(id, limit, false)))
            .as("%s at %s", id, limit)
            .isEqualTo(expected);
        assertThat(cluster.recordsRead).as("%s at %s", id, limit).isLessThan(5000);
      }
    }
    assertThat(bytes(topics.snapshots()) + bytes(topics.index()))
        .isLessThan(bytes(topics.events()));
    assertThat(deployment.audit().tally().counts().get("snapshots")).isGreaterThan(4);
  }

  @Test
  void aDamagedOrLostSnapshotSlowsAnAnswerAndIsReplaced() {
    send("n", 200);
    deployment.index();
    String expected = Snapshot.treeHash(at("n", VersionLimit.LATEST, true));
    SplittableRandom random = new SplittableRandom(1);
    for (String topic : List.of(topics.snapshots(), topics.index())) {
      List<MemoryCluster.Entry> log = cluster.log(topic);
      for (int i = 0; i < 20; i++) {
        int offset = i % log.size();
        MemoryCluster.Entry whole = log.get(offset);
        if (whole.isHidden()) {
          continue;
        }
        log.set(offset, whole.withValue(Mutations.of(whole.value(), random)));
        assertThat(Snapshot.treeHash(at("n", VersionLimit.LATEST, false))).isEqualTo(expected);
        if (!Arrays.equals(log.get(offset).value(), whole.value())
            && topic.equals(topics.snapshots())) {
          assertThatThrownBy(deployment::audit).hasMessageStartingWith("WRONG_SNAPSHOT");
        }
        log.set(offset, whole);
      }
    }
    cluster.deleteBefore(topics.snapshots(), 0, cluster.log(topics.snapshots()).size());
    assertThat(Snapshot.treeHash(at("n", VersionLimit.LATEST, false))).isEqualTo(expected);
    deployment.index();
    assertThat(deployment.audit().tally().counts()).containsEntry("snapshots", 1L);
  }

  /**
   * The forger changes a pruned node, which neither the history hash nor the plan's figures cover.
   */
  @Test
  void aForgedSnapshotFailsTheAuditAndAResumedOneAndDoesNotFoolFromStart() {
    deployment.send(
        NetworkEvent.of(
            "n",
            upsert("hub").withCost("1").withProfit("9"),
            upsert("far").withParent("hub").withCost("50")));
    deployment.snapshot(() -> {});
    Audit.Report checkpoint = deployment.audit();
    forge(
        node ->
            node.id().equals("far")
                ? new Node("far", "hub", 0, 1, Pin.FORBIDDEN, null, null, null)
                : node);
    assertThatThrownBy(deployment::audit)
        .hasMessageStartingWith("WRONG_SNAPSHOT")
        .hasMessageContaining("another tree");
    assertThat(at("n", VersionLimit.LATEST, true).nodes().get(1).cost()).isEqualTo(50_000_000);
    deployment.send(NetworkEvent.of("n"));
    assertThatThrownBy(() -> deployment.resume(checkpoint))
        .hasMessageStartingWith("WRONG_SNAPSHOT")
        .hasMessageContaining("another tree");
  }

  @Test
  void theCommandLeavesNoOldLabelInChunksOnceTheChangelogIsCompacted() {
    for (String id : List.of("relabelled", "pruned")) {
      deployment.send(
          NetworkEvent.of(
              id,
              upsert("hub").withCost("1"),
              upsert("home").withParent("hub").withCost("1").withLabel("1 Secret Lane"),
              upsert("shop").withParent("hub").withCost("1").withLabel("2 Open Lane")));
    }
    deployment.send(NetworkEvent.of("relabelled", upsert("home").withLabel("erased")));
    deployment.send(NetworkEvent.of("pruned", Change.remove("home")));
    assertThat(compactedNodes()).contains("Secret");

    deployment.snapshot(() -> {});
    assertThat(compactedNodes()).contains("Open Lane", "erased").doesNotContain("Secret");

    int written = cluster.log(deployment.logs.layout().changelog(StoreFormat.NODES)).size();
    deployment.snapshot(() -> {});
    assertThat(cluster.log(deployment.logs.layout().changelog(StoreFormat.NODES))).hasSize(written);
    deployment.kill();
    deployment.start(true);
    for (String id : List.of("relabelled", "pruned")) {
      deployment.send(NetworkEvent.of(id, upsert("shop").withProfit("5")));
    }
    assertThat(deployment.audit().tally().counts().get("recommendations")).isEqualTo(6);
  }

  /** The last value of each key in the changelog of nodes, as text. */
  private String compactedNodes() {
    Map<Bytes, String> last = new HashMap<>();
    for (MemoryCluster.Entry entry :
        cluster.log(deployment.logs.layout().changelog(StoreFormat.NODES))) {
      if (!entry.isHidden()) {
        last.put(
            Bytes.wrap(entry.key()),
            entry.value() == null ? "" : new String(entry.value(), StandardCharsets.UTF_8));
      }
    }
    return String.join("", last.values());
  }

  @Test
  void aSnapshotThatDoesNotGiveThePublishedPlanIsNotBelieved() {
    deployment.send(NetworkEvent.of("n", upsert("hub").withCost("1").withProfit("9")));
    deployment.snapshot(() -> {});
    forge(node -> new Node("hub", null, 1, 1, Pin.NONE, null, null, null));
    assertThat(at("n", VersionLimit.LATEST, false).nodes().get(0).profit()).isEqualTo(9_000_000);
  }

  @Test
  void aResumedAuditReadsWhatIsNewAndEndsWhereAWholeOneDoes() {
    send("quiet", 20);
    send("busy", 2000);
    NetworkEvent first =
        NetworkEvent.of("parts")
            .withEventId("e")
            .asPart(1, 2, List.of(upsert("hub").withCost("1")))
            .withSequence("app", 3);
    deployment.send(first);
    deployment.index();
    Audit.Report report = deployment.audit();
    for (NetworkEvent straddling :
        List.of(
            first.asPart(2, 2, List.of()),
            first.asPart(2, 2, List.of()),
            first.asPart(null, null, List.of()))) {
      deployment.send(straddling);
      long before = cluster.committed[0];
      send("busy", 50);
      deployment.index();
      cluster.recordsRead = 0;
      report = deployment.resume(report);
      assertThat(cluster.recordsRead).isLessThan(2000);
      assertThat(report.tally().counts())
          .containsEntry("records", cluster.committed[0] - before + 1);
      assertThat(report.resume()).isEqualTo(deployment.audit().resume());
    }
    Audit.Report passed = report;
    deployment.send(NetworkEvent.of("quiet").withEventId("real"));
    List<MemoryCluster.Entry> events = cluster.log(topics.events());
    events.set(
        events.size() - 1,
        events
            .get(events.size() - 1)
            .withValue(
                deployment.encode(
                    NetworkEvent.of("quiet")
                        .withEventId("real")
                        .withExpectedVersion(passed.networks().get(2).version()))));
    assertThatThrownBy(() -> deployment.resume(passed)).hasMessageStartingWith("EDITED_EVENT");
  }

  @Test
  void withTheStartDeletedAllGoesOnFromTheSnapshotsAndTheAuditSaysWhatItLeftOut() {
    send("quiet", 20);
    send("busy", 300);
    Audit.Report early = deployment.audit();
    send("busy", 20);
    deployment
        .snapshot(() -> {})
        .partitions()
        .forEach(cut -> cluster.deleteBefore(cut.topic(), 0, cut.offset()));
    send("busy", 300);
    send("new", 10);
    deployment.index();
    models.forEach(
        (id, model) ->
            assertThat(at(id, VersionLimit.LATEST, false).plan()).isEqualTo(model.solve().plan()));
    assertThatThrownBy(() -> at("busy", VersionLimit.version(5), false))
        .hasMessageStartingWith("HISTORY_DELETED");
    assertThatThrownBy(() -> at("busy", VersionLimit.LATEST, true))
        .hasMessageStartingWith("HISTORY_DELETED");
    Audit.Report report =
        new Audit(deployment.logs, null, false, early.networks()).run(Progress.NONE);
    assertThat(report.networks()).hasSize(3);
    assertThat(report.unchecked())
        .satisfiesExactly(
            what -> assertThat(what).contains("before offset"),
            what -> assertThat(what).contains("checkpoint of 'busy'"),
            what -> assertThat(what).contains("parts of partition 0"));
    assertThat(report.tally().counts()).containsEntry("checkpoints", 1L);
    send("busy", 20);
    assertThat(deployment.resume(report).networks()).isEqualTo(deployment.audit().networks());
  }

  @Test
  void versionsThatWereDeletedUnindexedNeverPassForAnOlderOne() {
    send("n", 50);
    deployment.index();
    send("n", 10);
    deployment.kill();
    topics
        .partitioned()
        .forEach(
            topic ->
                cluster.deleteBefore(
                    topic, 0, topic.equals(topics.plans()) ? 0 : cluster.log(topic).size()));
    assertThatThrownBy(() -> at("n", VersionLimit.LATEST, false))
        .hasMessageStartingWith("HISTORY_DELETED");
    deployment.start(true);
    deployment.index();
    assertThat(at("n", VersionLimit.LATEST, false).nodes())
        .containsExactlyInAnyOrderElementsOf(models.get("n").nodes().values());
  }

  @Test
  void underALoadThatNeverRestsAQuestionReadsABoundedAmount() {
    send("quiet", 5);
    for (int round = 0; round < 12; round++) {
      send("busy", 1500);
      send("quiet", 1);
      for (String id : List.of("quiet", "busy")) {
        cluster.recordsRead = 0;
        assertThat(at(id, VersionLimit.LATEST, false).plan())
            .isEqualTo(models.get(id).solve().plan());
        assertThat(cluster.recordsRead).as("%s in round %s", id, round).isLessThan(5000);
      }
    }
  }

  @Test
  void oneMoreNetworkAmongThousandsStoresLittle() {
    IntFunction<NetworkEvent> village =
        i -> NetworkEvent.of("village-" + i, upsert("hub").withCost("1"));
    IntStream.range(0, 5000).forEach(i -> deployment.send(village.apply(i)));
    deployment.snapshot(() -> {});
    long before = bytes(topics.snapshots()) + bytes(topics.index());
    for (int i = 5000; i < 5020; i++) {
      deployment.send(village.apply(i).withEventId("e".repeat(200)));
      deployment.index();
    }
    assertThat(bytes(topics.snapshots()) + bytes(topics.index()) - before).isBetween(1L, 20L * 600);
    try (MemoryViews views = new MemoryViews(deployment.logs, 1 << 26)) {
      assertThat(views.list()).hasSize(5020);
    }
    assertThat(deployment.audit().networks()).hasSize(5020);
  }

  @Test
  void aNetworkThatHasShrunkIsViewedAsASmallOne() {
    List<Change> changes =
        new ArrayList<>(
            List.of(upsert("hub").withCost("1"), upsert("far").withParent("hub").withCost("1")));
    IntStream.range(0, 100_000)
        .forEach(i -> changes.add(upsert("leaf" + i).withParent("far").withCost("1")));
    EventParts.split(NetworkEvent.of("n", changes)).forEach(deployment::send);
    deployment.index();
    deployment.send(NetworkEvent.of("n", Change.remove("far")));
    deployment.send(NetworkEvent.of("n", upsert("hub").withProfit("7")));
    deployment.send(NetworkEvent.of("n"));
    deployment.send(NetworkEvent.of("n"));
    try (MemoryViews views = new MemoryViews(deployment.logs, 12 << 20)) {
      assertThat(views.view("n", 0).solution().profit()).isEqualTo("7");
      assertThatThrownBy(() -> views.view("n", 1)).hasMessageContaining("MB of heap");
    }
  }

  @Test
  void soIsOneThatShrankWithItsVeryNextEventAndThenRests() {
    IntStream.range(0, 20).forEach(i -> send("neighbour" + i, 1));
    deployment.index();
    List<Change> changes =
        new ArrayList<>(
            List.of(
                upsert("hub").withCost("1").withProfit("7"),
                upsert("far").withParent("hub").withCost("1")));
    IntStream.range(0, 100_000)
        .forEach(i -> changes.add(upsert("leaf" + i).withParent("far").withCost("1")));
    EventParts.split(NetworkEvent.of("n", changes)).forEach(deployment::send);
    deployment.send(NetworkEvent.of("n", Change.remove("far")));
    deployment.index();
    try (MemoryViews views = new MemoryViews(deployment.logs, 12 << 20)) {
      assertThat(views.view("n", 0).summary().networkSize()).isEqualTo(1);
    }
  }

  @Test
  void aServiceThatIndexesOnlyWhenAskedMissesNoRecommendationThatIsOnItsWay() {
    deployment.kill();
    deployment.start(false);
    SplittableRandom random = new SplittableRandom(1);
    Iterator<Integer> rounds = List.of(1).iterator();
    deployment.snapshot(
        () ->
            rounds.forEachRemaining(
                once -> {
                  for (int i = 0; i < 50; i++) {
                    deployment.produce(
                        0,
                        "n" + i,
                        deployment.encode(NetworkEvent.of("n" + i, upsert("hub").withCost("1"))));
                  }
                  deployment.work(0, 50);
                  cluster.delayOpenRecords(random);
                }));
    assertThat(deployment.audit().tally().counts()).containsEntry("snapshots", 50L);
  }

  @Test
  void aVersionWhoseTreeIsGoneIsStillHeldToTheHashChain() {
    deployment.send(NetworkEvent.of("n", upsert("hub").withCost("1")));
    for (int i = 0; i < 3; i++) {
      deployment.send(NetworkEvent.of("n", upsert("hub").withLabel("label " + i)));
    }
    cluster.deleteBefore(topics.events(), 0, 1);
    deployment.index();
    assertThat(deployment.audit().tally().counts()).containsEntry("trustedOutcomes", 4L);
    List<MemoryCluster.Entry> events = cluster.log(topics.events());
    events.set(
        2,
        events
            .get(2)
            .withValue(deployment.encode(NetworkEvent.of("n", upsert("hub").withLabel("other")))));
    assertThatThrownBy(deployment::audit).hasMessageStartingWith("EDITED_EVENT");
  }

  @Test
  void anEventWhoseFieldsStandInOnePartIsRecomputedFromItsOwnRecords() {
    send("n", 30);
    NetworkEvent bare = NetworkEvent.of("n").withEventId("e");
    List<Change> leaves =
        IntStream.range(0, 200)
            .mapToObj(i -> upsert("leaf" + i).withParent("hub").withCost("1").withProfit("" + i))
            .toList();
    deployment.send(bare.replacing().asPart(1, 3, List.of(upsert("hub").withCost("1"))));
    deployment.send(bare.withObjective(Objective.hurdle("150")).asPart(2, 3, leaves));
    deployment.send(bare.asPart(3, 3, List.of()));
    Network network = new Network("n");
    try (OutcomeReader scan =
            OutcomeReader.ofRecommendations(cluster, deployment.logs.serdes(), 0);
        EventFetcher events = new EventFetcher(deployment.logs, 0)) {
      scan.read(List.of(Span.tail(0)), id -> true);
      for (Published found = scan.take(); found != null; found = scan.take()) {
        assertThat(events.apply(network, found.recommendation(), found.parts())).isNotNull();
      }
    }
    assertThat(network.size()).isEqualTo(201);
    assertThat(network.plan()).hasSize(51);
  }

  /** Every tenth event comes in three parts, the last of them first. */
  private void send(String id, int count) {
    Model model = models.computeIfAbsent(id, same -> new Model());
    RandomEvents events =
        sources.computeIfAbsent(id, same -> new RandomEvents(id, model, id.length(), 60, 6, true));
    for (int i = 0; i < count; i++) {
      NetworkEvent event = events.next().withEventId("e" + cluster.committed[0]);
      model.apply(event);
      if (i % 10 == 3) {
        deployment.send(event.asPart(3, 3, event.changes()));
        deployment.send(event.asPart(1, 3, List.of()));
        deployment.send(event.asPart(2, 3, List.of()));
      } else {
        deployment.send(event);
      }
    }
  }

  private Network at(String id, VersionLimit limit, boolean fromStart) {
    try (NetworkReplay replay = new NetworkReplay(deployment.logs, id, Progress.NONE)) {
      (fromStart ? replay.fromStart() : replay).advance(limit.version(), limit.time());
      return replay.network();
    }
  }

  /**
   * Writes a snapshot of an altered tree, and an index that points to it, both with right
   * checksums.
   */
  private void forge(UnaryOperator<Node> alter) {
    try (SnapshotReader reader = new SnapshotReader(cluster, 0)) {
      PartitionIndex index = reader.latest();
      Snapshot real = reader.snapshot(index.entry("n").snapshot());
      Network forged =
          Network.restore(
              real.network().head(), real.network().nodes().stream().map(alter).iterator());
      deployment.forgeIndex(0, index, new Snapshot(real.recommendation(), forged));
    }
  }

  private long bytes(String topic) {
    return cluster.log(topic).stream()
        .mapToLong(entry -> entry.isHidden() ? 0 : entry.value().length)
        .sum();
  }
}
