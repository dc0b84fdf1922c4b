package dev.coppice.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.MemoryCluster;
import dev.coppice.MemoryDeployment;
import dev.coppice.config.Topics;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.wire.stores.StoreFormat;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a service with no state makes of outcomes that have been deleted. */
class LostStateTest {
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
  void itStartsIfTheyWereAllAborted() {
    deployment.produce(0, "n", deployment.encode(hub()));
    deployment.produce(0, "n", new byte[] {7});
    deployment.work(0, 2);
    deployment.kill();
    deleteAll(topics.recommendations(), topics.rejections());
    deployment.start(true);
    deployment.catchUp();
    deployment.index();
    assertThat(deployment.audit().tally().counts())
        .containsEntry("recommendations", 1L)
        .containsEntry("rejections", 1L);
  }

  @Test
  void itRefusesIfAPlanTellsOfThem() {
    deployment.send(hub());
    refusesAfterLosing(topics.recommendations());
  }

  @Test
  void itRefusesIfAnIndexTellsOfThem() {
    deployment.send(NetworkEvent.of("n"));
    deployment.snapshot(() -> {});
    refusesAfterLosing(topics.recommendations());
  }

  @Test
  void itRefusesIfTheirEventsAreGoneToo() {
    deployment.send(NetworkEvent.of("n"));
    refusesAfterLosing(topics.recommendations(), topics.events());
  }

  private void refusesAfterLosing(String... deleted) {
    deployment.kill();
    deleteAll(deleted);
    Stream.of(StoreFormat.NETWORKS, StoreFormat.NODES, StoreFormat.PARTS)
        .forEach(store -> cluster.log(deployment.logs.layout().changelog(store)).clear());
    assertThatThrownBy(() -> deployment.start(true))
        .hasMessageContaining("changelog topics seem to be lost");
  }

  private void deleteAll(String... deleted) {
    Stream.of(deleted).forEach(topic -> cluster.deleteBefore(topic, 0, cluster.log(topic).size()));
  }

  private static NetworkEvent hub() {
    return NetworkEvent.of("n", Change.upsert("hub").withCost("1"));
  }
}
