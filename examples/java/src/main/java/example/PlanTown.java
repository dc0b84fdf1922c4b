package example;

import dev.coppice.study.Question;
import dev.coppice.study.RoutedTree;
import dev.coppice.study.Study;
import java.nio.file.Path;

/** From a map to a GeoPackage, with no Kafka. Its argument is the folder of the sample town. */
public final class PlanTown {
  private PlanTown() {}

  public static void main(String[] args) {
    Study study =
        Study.builder()
            .links(Path.of(args[0], "streets.geojson"))
            .nodes(Path.of(args[0], "buildings.geojson"))
            .rootAt(9.4997, 50.1)
            .rootCost("500")
            .read();
    RoutedTree tree = study.route(Question.bestRatio());
    tree.exportPlan().write(Path.of("plan.gpkg"));
    System.out.println("homes: " + tree.plan().profit() + ", cost: " + tree.plan().cost());
  }
}
