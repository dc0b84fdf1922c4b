package dev.coppice.web.cache;

import static dev.coppice.network.Change.upsert;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Deployment;
import dev.coppice.MemoryCluster;
import dev.coppice.MemoryDeployment;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.snapshot.RatioHistory;
import dev.coppice.web.Site;
import dev.coppice.web.http.Deadline;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the views answer from the topics, with no broker and no server. */
class ViewsTest {
  @Test
  void theyStartFromTheLastIndexAndGoOnPastJunk(@TempDir Path folder) {
    try (MemoryDeployment deployment = new MemoryDeployment(folder)) {
      deployment.send(Site.village("quiet"));
      deployment.send(Site.village("busy"));
      for (int profit = 100; profit < 5100; profit++) {
        deployment.send(
            NetworkEvent.of(
                "busy", upsert("a").withProfit("" + (profit == 777 ? 99_999 : profit))));
      }
      deployment.index();
      deployment
          .cluster
          .log(deployment.topics.rejections())
          .add(new MemoryCluster.Entry(0, null, "test".getBytes(UTF_8), new RecordHeaders()));
      deployment.send(NetworkEvent.of("busy", Change.remove("nowhere")));
      deployment.send(NetworkEvent.of("busy", upsert("a").withProfit("31")));
      deployment.cluster.recordsRead = 0;

      ViewConnection connection = new ViewConnection(deployment.logs);
      Deadline deadline = Deadline.in(Deployment.PATIENCE);
      NetworkCatalog catalog = new CatalogFeed(connection, 1 << 20).ask(deadline, known -> known);
      assertThat(catalog.list("", "", 10).networks())
          .map(s -> s.networkId() + " v" + s.version())
          .containsExactly("busy v5002", "quiet v1");
      assertThat(catalog.history("busy"))
          .map(RatioHistory.Point::version)
          .contains(1L, 679L, 5002L);
      assertThat(catalog.rejections().of("busy")).hasSize(1);
      VersionViews views =
          new VersionViews(connection, new ViewCache(() -> 1 << 26, Duration.ZERO));
      Map.of(VersionRange.LATEST, "31", 4000L, "4098")
          .forEach(
              (version, profit) -> {
                try (ViewCache.Held held =
                    views.open(catalog.wanted("busy", version), false, deadline)) {
                  assertThat(held.snapshot.solution().profit()).isEqualTo(profit);
                }
              });
      assertThat(deployment.cluster.recordsRead).isLessThan(5000);
      views.sweep(true);
    }
  }
}
