package dev.coppice.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Deployment;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.streams.Service;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SecondInstanceIT {
  @Test
  void theInstanceWithoutTheTaskAnswersAsTheOwnerDoes(@TempDir Path state) throws Exception {
    PrometheusMeterRegistry metrics = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    // One partition makes one task, so one of the two instances has none.
    try (Deployment deployment = Deployment.started(1);
        Service service =
            new Service(deployment.settings.with("state.dir", state.toString()), metrics);
        Site first = new Site(deployment);
        Site second = new Site(deployment.settings, service, metrics)) {
      deployment.accept(Site.village("village"));
      assertThat(second.json("api/plan?network=village").get("planSize").asInt()).isEqualTo(2);
      deployment.accept(NetworkEvent.of("village", Change.upsert("b").withProfit("40")));

      for (String path :
          List.of("networks", "plan?network=village", "view/scene?network=village&version=2")) {
        assertThat(second.json("api/" + path)).isEqualTo(first.json("api/" + path));
      }
      assertThat(second.json("api/plan?network=village").get("planSize").asInt()).isEqualTo(3);
      assertThat(Stream.of(deployment.metrics(), metrics))
          .map(registry -> registry.get("coppice.cache.networks").gauge().value())
          .contains(0.0);
    }
  }
}
