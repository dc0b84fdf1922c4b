package dev.coppice.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.MemoryCluster;
import dev.coppice.MemoryDeployment;
import dev.coppice.client.Subscription;
import dev.coppice.client.Subscriptions;
import dev.coppice.history.audit.Audit;
import dev.coppice.history.snapshots.FullSnapshot;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.web.cache.MemoryViews;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Readers that are under way when the history is deleted as the manual says. */
class DeletionTest {
  private MemoryDeployment deployment;
  private MemoryCluster cluster;
  private int version;

  @BeforeEach
  void start(@TempDir Path folder) {
    deployment = new MemoryDeployment(folder);
    cluster = deployment.cluster;
    deployment.send(NetworkEvent.of("quiet", Change.upsert("hub").withCost("1")));
    send();
  }

  @AfterEach
  void stop() {
    deployment.close();
  }

  @Test
  void anAuditPassesWhicheverFetchTheDeletionMeets() {
    atEachFetch(() -> assertThat(deployment.audit().networks()).hasSize(2));
  }

  @Test
  void aReplayIsRightWhicheverFetchTheDeletionMeets() {
    atEachFetch(
        () -> {
          try (NetworkReplay replay = new NetworkReplay(deployment.logs, "n", Progress.NONE)) {
            assertThat(replay.advance(Long.MAX_VALUE, Long.MAX_VALUE).recommendation().version())
                .isEqualTo(version);
          }
        });
  }

  @Test
  void aNewSubscriptionIsRightWhicheverFetchTheDeletionMeets() {
    atEachFetch(
        () -> {
          try (Subscription subscription = Subscriptions.open(deployment.logs, "n")) {
            assertThat(subscription.latest().orElseThrow().version()).isEqualTo(version);
          }
        });
  }

  @Test
  void aViewIsRightWhicheverFetchTheDeletionMeets() {
    atEachFetch(
        () -> {
          try (MemoryViews views = new MemoryViews(deployment.logs, 1 << 28)) {
            assertThat(views.view("n", 0).summary().version()).isEqualTo(version);
            assertThat(views.list()).hasSize(2);
          }
        });
  }

  @Test
  void aSubscriptionThatHasFallenBehindGoesOnFromTheSnapshot() {
    try (Subscription busy = Subscriptions.open(deployment.logs, "n");
        Subscription quiet = Subscriptions.open(deployment.logs, "quiet")) {
      send();
      send();
      deletion().run();
      assertThat(busy.poll(Duration.ZERO).orElseThrow().version()).isEqualTo(3);
      assertThat(busy.plan()).containsExactly("hub", "leaf2", "leaf3");
      assertThat(quiet.poll(Duration.ZERO)).isEmpty();
      send();
      assertThat(busy.poll(Duration.ZERO).orElseThrow().added()).containsExactly("leaf4");
    }
  }

  @Test
  void aSubscriptionToANetworkWithNoPlanWaitsForAnIndex() {
    deployment.send(NetworkEvent.of("empty"));
    deployment.snapshot(() -> {});
    expire(deployment.topics.recommendations());
    expire(deployment.topics.index());
    assertThatThrownBy(() -> Subscriptions.open(deployment.logs, "empty"))
        .hasMessageContaining("have been deleted");
    deployment.index();
    try (Subscription empty = Subscriptions.open(deployment.logs, "empty");
        Subscription unborn = Subscriptions.open(deployment.logs, "unborn")) {
      assertThat(empty.latest().orElseThrow().version()).isEqualTo(1);
      assertThat(unborn.latest()).isEmpty();
    }
  }

  @Test
  void whereNoIndexWasEverWrittenItFollowsFromTheEmptyPlan() {
    deployment.kill();
    deployment.start(false);
    deployment.send(NetworkEvent.of("empty"));
    expire(deployment.topics.recommendations());
    try (Subscription empty = Subscriptions.open(deployment.logs, "empty")) {
      List<Change> changes = new ArrayList<>(List.of(Change.upsert("hub").withCost("1")));
      for (int i = 0; i < 20; i++) {
        changes.add(Change.upsert("leaf" + i).withParent("hub").withCost("0").withProfit("1"));
      }
      deployment.send(NetworkEvent.of("empty", changes));
      assertThat(empty.poll(Duration.ZERO).orElseThrow().version()).isEqualTo(2);
      assertThat(empty.plan()).hasSize(21);
    }
  }

  @Test
  void anAuditCountsPlanEntriesThatWereDeleted() {
    expire(deployment.topics.plans());
    Audit.Report report = deployment.audit();
    assertThat(report.tally().counts()).containsEntry("uncheckedRecords", 2L);
    assertThat(report.unchecked()).singleElement().asString().contains("2 entries");
  }

  @Test
  void theLostOutcomeOfALastPartIsFoundOrElseCounted() {
    for (int part = 1; part <= 2; part++) {
      deployment.send(
          NetworkEvent.of("quiet").withEventId("e").asPart(part, 2, List.of(Change.upsert("hub"))));
    }
    List<MemoryCluster.Entry> published = cluster.log(deployment.topics.recommendations());
    published.set(published.size() - 1, MemoryCluster.Entry.HIDDEN);
    assertThatThrownBy(deployment::audit).hasMessageStartingWith("MISSING_OUTCOME");

    expire(deployment.topics.receipts());
    Audit.Report report = deployment.audit();
    assertThat(report.tally().counts()).containsEntry("trustedParts", 2L);
    assertThat(report.unchecked()).singleElement().asString().contains("2 parts");
  }

  @Test
  void theNextSnapshotDoesNotAskForEachDeletedRecommendation() {
    for (int i = 0; i < 300; i++) {
      deployment.send(NetworkEvent.of("quiet" + i, Change.upsert("hub").withCost("1")));
    }
    deletion().run();
    int[] fetches = {0};
    cluster.onFetch = () -> fetches[0]++;
    assertThat(deployment.snapshot(() -> {}).networks()).isEqualTo(302);
    assertThat(fetches[0]).isLessThan(50);
  }

  private void expire(String topic) {
    cluster.deleteBefore(topic, 0, cluster.log(topic).size());
  }

  /**
   * Asks again and again, with a deletion before its first fetch, then before its second, and so
   * on.
   */
  private void atEachFetch(Runnable question) {
    int[] left = {-1};
    for (int fetches = 0; left[0] < 0; fetches++) {
      deletion().run();
      send();
      Runnable deletion = deletion();
      send();
      left[0] = fetches;
      cluster.onFetch =
          () -> {
            if (left[0]-- == 0) {
              deletion.run();
            }
          };
      question.run();
      cluster.onFetch = () -> {};
    }
  }

  private Runnable deletion() {
    List<FullSnapshot.Cut> cuts = deployment.snapshot(() -> {}).partitions();
    return () -> cuts.forEach(cut -> cluster.deleteBefore(cut.topic(), 0, cut.offset()));
  }

  /** Each version after the first adds a leaf to the plan. */
  private void send() {
    version++;
    deployment.send(
        NetworkEvent.of(
            "n",
            version == 1
                ? Change.upsert("hub").withCost("1")
                : Change.upsert("leaf" + version).withParent("hub").withCost("0").withProfit("1")));
  }
}
