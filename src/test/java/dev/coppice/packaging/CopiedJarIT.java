package dev.coppice.packaging;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Launched;
import dev.coppice.cli.Cli;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A map needs what only the jar's own resources can give: EPSG codes, SQLite and the page. */
class CopiedJarIT {
  private static final String FLAGS =
      " --root-at 9.4997,50.1 --root-cost 500 --route --cost-formula length*2";

  @TempDir Path folder;

  @Test
  void itSolvesAMapAwayFromTheCheckout() throws Exception {
    Files.copy(Launched.JAR, folder.resolve("coppice.jar"));
    for (String layer : List.of("streets.geojson", "buildings.geojson")) {
      Files.copy(Path.of("examples", "town", layer), folder.resolve(layer));
    }
    Path scratch = Files.createDirectory(folder.resolve("tmp"));
    String town = "solve streets.geojson --nodes buildings.geojson" + FLAGS;
    String here = town.replaceAll("\\S+geojson", "examples/town/$0");

    run(town + " --output plan.html");
    assertThat(folder.resolve("plan.html"))
        .content()
        .contains(
            Cli.run((here + " --format json").split(" "))
                .succeeded()
                .lastJson()
                .get("cost")
                .asText());

    run(town + " --output plan.gpkg");
    assertThat(folder.resolve("plan.gpkg"))
        .content(ISO_8859_1)
        .startsWith("SQLite format 3")
        .contains("tap:b1");

    Files.writeString(
        folder.resolve("utm.csv"),
        "id,wkt,profit\ns,\"LINESTRING (500000 5550000, 500000 5550999.6)\",7\n");
    // On its central meridian, UTM shrinks 1,000 m to 999.6.
    assertThat(run("solve utm.csv --crs EPSG:25832 --root-at 500000,5550000 --root-cost 500"))
        .contains("profit 7, cost 1500,");
    assertThat(scratch).isEmptyDirectory();
  }

  private String run(String command) throws Exception {
    List<String> words =
        new ArrayList<>(
            List.of(
                Launched.JAVA,
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=tmp",
                "-jar",
                "coppice.jar"));
    words.addAll(List.of(command.split(" ")));
    try (Launched coppice = new Launched(folder, Map.of(), words)) {
      assertThat(coppice.awaitExit()).as(coppice.output()).isZero();
      return coppice.output();
    }
  }
}
