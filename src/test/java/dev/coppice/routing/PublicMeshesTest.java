package dev.coppice.routing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coppice.PublicData;
import dev.coppice.routing.Meshes.Published;
import dev.coppice.solver.Rate;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class PublicMeshesTest {
  private static final Rate ONE = new Rate(1, 1);

  @Test
  void theCologneInstancesAreProvedOptimal() throws IOException {
    for (Published instance : instances("cologne")) {
      RouteQuality quality = new Router(instance.graph(1)).hurdle(ONE).route().quality();
      assertTrue(quality.optimal(), instance.name());
      assertEquals(instance.bestKnown(), quality.value(), 1e-6, instance.name());
      for (long rootCost : new long[] {1, 200_000}) {
        assertTrue(new Router(instance.graph(rootCost)).route().quality().optimal());
      }
    }
  }

  @Test
  void theTownsComeCloseToTheBestKnownAtLittleEffort() throws IOException {
    for (Published town : instances("town")) {
      RouteQuality quality = new Router(town.graph(1)).hurdle(ONE).effort(1).route().quality();
      assertTrue(quality.value() >= 0.999 * town.bestKnown(), town.name());
      assertTrue(quality.value() <= town.provedAtMost(), town.name());
      assertTrue(quality.upperBound() >= town.bestKnown(), town.name());
      assertTrue(quality.gap() <= 0.003, town.name());
    }
  }

  private static List<Published> instances(String folder) throws IOException {
    return Meshes.published(PublicData.file("meshes/expected.csv")).stream()
        .filter(instance -> instance.isIn(folder))
        .toList();
  }
}
