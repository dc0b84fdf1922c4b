package dev.coppice.history.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.MemoryCluster;
import dev.coppice.MemoryDeployment;
import dev.coppice.config.Topics;
import dev.coppice.history.Diverged;
import dev.coppice.history.NetworkReplay;
import dev.coppice.history.Progress;
import dev.coppice.network.Change;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.LogPosition;
import dev.coppice.snapshot.LogStarts;
import dev.coppice.snapshot.PartitionIndex;
import dev.coppice.snapshot.Snapshot;
import dev.coppice.snapshot.SnapshotReader;
import dev.coppice.snapshot.SnapshotRef;
import dev.coppice.wire.outcomes.OutcomeReader;
import dev.coppice.wire.outcomes.Published;
import dev.coppice.wire.outcomes.Span;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Indexes that would make a question answer with version 1 of 3, or lose the network. */
class ForgedIndexTest {
  private MemoryDeployment deployment;
  private MemoryCluster cluster;
  private Topics topics;

  @BeforeEach
  void start(@TempDir Path folder) {
    deployment = new MemoryDeployment(folder);
    cluster = deployment.cluster;
    topics = deployment.topics;
    deployment.kill();
    deployment.start(false);
    deployment.send(NetworkEvent.of("n", Change.upsert("hub").withCost("1")));
  }

  @AfterEach
  void stop() {
    deployment.close();
  }

  @Test
  void oneThatClaimsAPendingEventIsFound() {
    deployment.snapshot(() -> {});
    sendTwoMore();
    deployment.produce(0, "n", deployment.encode(NetworkEvent.of("n")));
    forgeAtTheEnd(latestIndex());
    assertThatThrownBy(deployment::audit).hasMessageStartingWith("WRONG_SNAPSHOT");
  }

  @Test
  void oneThatWouldSkipRecommendationsStillToComeIsFound() {
    deployment.snapshot(() -> {});
    deployment.produce(0, "n", deployment.encode(NetworkEvent.of("n")));
    PartitionIndex index = latestIndex();
    index.passTo(end(topics.recommendations()) + 5, 0);
    forgeAtTheEnd(index);
    assertThatThrownBy(deployment::audit).hasMessageStartingWith("WRONG_SNAPSHOT");
  }

  @Test
  void oneThatCallsTheNetworkUncertainAfterADeletionIsFoundAndNotBelieved() {
    snapshotAndDelete();
    List<Published> later = sendTwoMore();
    PartitionIndex index = latestIndex();
    long end = end(topics.recommendations());
    index.add(moved(later.get(0), end, end), 0, Long.MAX_VALUE);
    index.add(later.get(1), 0, Long.MAX_VALUE);
    forgeAtTheEnd(index);
    assertThatThrownBy(deployment::audit).hasMessageStartingWith("WRONG_SNAPSHOT");
    assertThat(latestVersion()).isNotEqualTo(1);
  }

  @Test
  void oneThatCallsItselfIncompleteToDropTheNetworkIsFound() {
    snapshotAndDelete();
    sendTwoMore();
    deployment.send(NetworkEvent.of("other"));
    PartitionIndex index = new PartitionIndex(end(topics.recommendations()) - 1);
    index.add(published().get(2), 0, Long.MAX_VALUE);
    forgeAtTheEnd(index);
    assertThatThrownBy(deployment::audit).hasMessageStartingWith("WRONG_SNAPSHOT");
  }

  @Test
  void oneThatLeavesOutVersionsBeforeTheCheckpointIsFoundOnResumingAndNotBelieved() {
    deployment.snapshot(() -> {});
    List<Published> later = sendTwoMore();
    Audit.Report checkpoint = deployment.audit();
    PartitionIndex index = latestIndex();
    index.add(moved(later.get(0), 1, 1), 0, 0);
    index.add(moved(later.get(1), later.get(1).from(), 1), 0, 0);
    forgeAtTheEnd(index);
    assertThatThrownBy(() -> deployment.resume(checkpoint))
        .hasMessageStartingWith("WRONG_SNAPSHOT");
    assertThat(latestVersion()).isEqualTo(3);
  }

  @Test
  void theFirstOfAllIsFoundOnResumingThoughItClaimsAnEarlierMoment() {
    sendTwoMore();
    Audit.Report checkpoint = deployment.audit();
    PartitionIndex index = new PartitionIndex(0);
    index.add(published().get(0), 0, 0);
    index.passTo(end(topics.recommendations()), 0);
    deployment.forgeIndex(0, index);
    assertThatThrownBy(() -> deployment.resume(checkpoint))
        .hasMessageStartingWith("WRONG_SNAPSHOT");
  }

  @Test
  void oneFromBeforeTheDeletionThatIsWrittenAgainIsFound() {
    deployment.snapshot(() -> {});
    PartitionIndex stale = latestIndex();
    sendTwoMore();
    snapshotAndDelete();
    Audit.Report checkpoint = deployment.audit();
    deployment.forgeIndex(0, stale);
    assertThat(latestVersion()).isNotEqualTo(1);
    assertFoundEitherWay(checkpoint);
  }

  @ParameterizedTest
  @ValueSource(strings = {"n", "ghost"})
  void oneThatDatesAVersionOfItsOwnBeforeTheDeletionIsFound(String id) {
    snapshotAndDelete();
    Audit.Report checkpoint = deployment.audit();
    PartitionIndex honest = latestIndex();
    Network invented = new Network(id);
    invented.apply(NetworkEvent.of(id, Change.upsert("hub").withCost("1")));
    invented.apply(NetworkEvent.of(id, Change.upsert("hub").withProfit("1000")));
    deployment.forgeIndex(
        0, new PartitionIndex(0), new Snapshot(invented.restated(LogPosition.NONE), invented));
    deployment.forgeIndex(0, honest);
    assertFoundEitherWay(checkpoint);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ratio", "nodes", "added", "removed", "eventId"})
  void aSnapshotThatMisquotesItsDeletedRecommendationIsFound(String field) {
    snapshotAndDelete();
    Audit.Report checkpoint = deployment.audit();
    Snapshot real = latestSnapshot();
    deployment.forgeIndex(
        0, latestIndex(), new Snapshot(forged(real.recommendation(), field), real.network()));
    assertFoundEitherWay(checkpoint);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ratio", "planSize", "eventId"})
  void oneThatRestatesADeletedRecommendationWronglyIsFound(String field) {
    snapshotAndDelete();
    Audit.Report checkpoint = deployment.audit();
    SnapshotRef real = latestIndex().entry("n").snapshot();
    PartitionIndex index = new PartitionIndex(0);
    index.snapshotTaken(
        forged(latestSnapshot().recommendation(), field).withoutLists(), real.blob(), 0);
    forgeAtTheEnd(index);
    assertFoundEitherWay(checkpoint);
  }

  private void assertFoundEitherWay(Audit.Report checkpoint) {
    assertThatThrownBy(deployment::audit).hasMessageStartingWith("WRONG_SNAPSHOT");
    assertThatThrownBy(() -> deployment.resume(checkpoint))
        .hasMessageStartingWith("WRONG_SNAPSHOT");
  }

  private Snapshot latestSnapshot() {
    try (SnapshotReader reader = new SnapshotReader(cluster, 0)) {
      return reader.snapshot(reader.latest().entry("n").snapshot());
    }
  }

  private static Recommendation forged(Recommendation r, String field) {
    return new Recommendation(
        r.networkId(),
        r.version(),
        field.equals("eventId") ? "forged" : r.eventId(),
        r.sourcePartition(),
        r.sourceOffset(),
        r.timestamp(),
        r.objective(),
        r.profit(),
        r.cost(),
        field.equals("ratio") ? Double.valueOf(99) : r.ratio(),
        field.equals("planSize") ? 99 : r.planSize(),
        r.networkSize(),
        field.equals("added") ? List.of("forged") : r.added(),
        field.equals("removed") ? List.of("hub") : r.removed(),
        field.equals("nodes") ? List.of("forged") : r.nodes(),
        1,
        1,
        r.historyHash(),
        r.rulesVersion());
  }

  private List<Published> sendTwoMore() {
    deployment.send(NetworkEvent.of("n", Change.upsert("hub").withProfit("2")));
    deployment.send(NetworkEvent.of("n", Change.upsert("hub").withProfit("3")));
    return published().stream().filter(one -> one.recommendation().version() > 1).toList();
  }

  private void snapshotAndDelete() {
    deployment
        .snapshot(() -> {})
        .partitions()
        .forEach(cut -> cluster.deleteBefore(cut.topic(), 0, cut.offset()));
  }

  private List<Published> published() {
    try (OutcomeReader scan =
        OutcomeReader.ofRecommendations(cluster, deployment.logs.serdes(), 0)) {
      scan.read(List.of(Span.tail(LogStarts.of(cluster, 0).recommendations())), id -> true);
      return Stream.generate(scan::take).takeWhile(Objects::nonNull).toList();
    }
  }

  private static Published moved(Published real, long from, long to) {
    return new Published(real.outcome(), from, to, real.bytes(), real.parts());
  }

  private PartitionIndex latestIndex() {
    try (SnapshotReader reader = new SnapshotReader(cluster, 0)) {
      return reader.latest();
    }
  }

  private void forgeAtTheEnd(PartitionIndex index) {
    index.passTo(end(topics.recommendations()), end(topics.events()));
    deployment.forgeIndex(0, index);
  }

  private long end(String topic) {
    return cluster.log(topic).size();
  }

  /** 0 if the question is refused. */
  private long latestVersion() {
    try (NetworkReplay replay = new NetworkReplay(deployment.logs, "n", Progress.NONE)) {
      return replay.advance(Long.MAX_VALUE, Long.MAX_VALUE).recommendation().version();
    } catch (Diverged refused) {
      return 0;
    }
  }
}
