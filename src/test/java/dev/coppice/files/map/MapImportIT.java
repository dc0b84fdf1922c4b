package dev.coppice.files.map;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Deployment;
import dev.coppice.cli.Cli;
import dev.coppice.cli.FileReading;
import dev.coppice.network.model.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class MapImportIT {
  @Test
  void aNewBuildingChangesAFewNodesAndRoutesFollowTheLiveObjective(@TempDir Path folder)
      throws IOException {
    FileReading files = new FileReading(folder);
    String house =
        "{\"type\":\"Feature\",\"properties\":{\"id\":\"a1\",\"homes\":1},\"geometry\":{\"type\":\"Point\",\"coordinates\":[9.5002,50.1002]}},";
    String more =
        files.save(
            "more.geojson",
            Files.readString(Path.of(MapFilesTest.BUILDINGS)).replaceFirst("\\[\n", "[" + house));
    try (Deployment deployment = Deployment.started(1)) {
      deployment
          .cli(
              "",
              files.with(
                  MapFilesTest.FLAGS + " --hurdle 0.01",
                  "import",
                  "--network",
                  "town",
                  MapFilesTest.STREETS,
                  "--nodes",
                  MapFilesTest.BUILDINGS))
          .succeeded();
      List<Node> before = export(deployment, folder);
      Cli.Result second =
          deployment
              .cli(
                  "",
                  files.with(
                      MapFilesTest.FLAGS,
                      "import",
                      "--network",
                      "town",
                      MapFilesTest.STREETS,
                      "--nodes",
                      more,
                      "--format",
                      "json"))
              .succeeded();
      assertThat(second.err()).contains("proved optimal");
      assertThat(second.lastJson().get("nodes"))
          .isEqualTo(
              Cli.run(
                      files.with(
                          MapFilesTest.FLAGS + " --hurdle 0.01 --format json",
                          "solve",
                          MapFilesTest.STREETS,
                          "--nodes",
                          more))
                  .lastJson()
                  .get("nodes"));
      List<Node> after = new ArrayList<>(export(deployment, folder));
      assertThat(after)
          .hasSize(before.size() + 2)
          .allMatch(node -> Math.abs(node.x() - 9.5) < 0.02 && Math.abs(node.y() - 50.1) < 0.01);
      after.removeAll(before);
      assertThat(after).hasSize(3).extracting(Node::id).contains("a1", "tap:a1");
    }
  }

  private static List<Node> export(Deployment deployment, Path folder) {
    Path file = folder.resolve("live.csv");
    deployment.cli("", "replay", "--network", "town", "--export", file.toString()).succeeded();
    return Cli.readTree(file);
  }
}
