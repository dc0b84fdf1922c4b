package dev.coppice.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Launched;
import dev.coppice.cli.Cli;
import dev.coppice.files.map.SampleMaps;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** coppice-planner.jar, away from the checkout. {@link TutorialIT} runs it on a map too. */
class PlannerJarIT {
  static final Path JAR = Launched.JAR.resolveSibling("coppice-planner.jar");

  @TempDir Path folder;

  @Test
  void itIsSmallAndHasNoKafka() throws IOException {
    assertThat(Files.size(JAR)).isLessThanOrEqualTo(35_000_000);
    try (ZipFile jar = new ZipFile(JAR.toFile())) {
      assertThat(
              jar.stream()
                  .map(ZipEntry::getName)
                  .filter(
                      name ->
                          name.matches(
                              "(kafka|scala|kotlin|org/(apache/(kafka|avro)|rocksdb|eclipse/jetty))/.*")))
          .isEmpty();
    }
  }

  @Test
  void itGivesWhatTheWholeJarGivesForWorkbooksAndOldEncodings() throws Exception {
    try (OutputStream out = Files.newOutputStream(folder.resolve("tree.xlsx"));
        Workbook book = new Workbook(out, "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("tree");
      List<String> cells = List.of("id", "parent", "profit", "cost", "r", "", "3", "2");
      IntStream.range(0, cells.size()).forEach(i -> sheet.value(i / 4, i % 4, cells.get(i)));
    }
    Files.writeString(
        folder.resolve("tree.csv"),
        "id;parent;profit;cost\nMühle;;3;2\n",
        StandardCharsets.ISO_8859_1);
    for (String name : List.of("tree.xlsx", "tree.csv")) {
      String file = folder.resolve(name).toString();
      Cli.Result whole = Cli.run("phases", file, "--format=csv").succeeded();
      assertThat(run(0, "phases", file, "--format=csv")).isEqualTo(whole.err() + whole.out());
    }
  }

  @Test
  void itReadsOpenStreetMapKmlAndOds() throws Exception {
    Files.writeString(folder.resolve("town.osm"), SampleMaps.OSM);
    Files.write(folder.resolve("town.pbf"), SampleMaps.pbf(true));
    Files.writeString(folder.resolve("town.kml"), SampleMaps.KML);
    Files.copy(Path.of("src/test/resources/cases/merged2.ods"), folder.resolve("tree.ods"));
    for (String name : List.of("town.osm", "town.pbf", "town.kml", "tree.ods")) {
      List<String> words =
          new ArrayList<>(List.of("solve", folder.resolve(name).toString(), "--cover=100%"));
      if (name.startsWith("town")) {
        words.addAll(List.of("--root-at=0,0", "--root-cost=1", "--route"));
      }
      if (name.endsWith("kml")) {
        words.addAll(List.of("--nodes", folder.resolve(name).toString(), "--nodes-sheet=Homes"));
      }
      String[] args = words.toArray(String[]::new);
      assertThat(run(0, args)).as(name).contains(Cli.run(args).succeeded().out());
    }
  }

  @Test
  void whatNeedsTheServiceSaysWhichJarHasIt() throws Exception {
    for (String command :
        List.of(
            "demo", "run --embedded", "import a.csv --network n", "audit", "solve --network n")) {
      assertThat(run(2, command.split(" ", -1)))
          .as(command)
          .contains("Run it with coppice.jar")
          .hasLineCount(1);
    }
    assertThat(run(0, "--help"))
        .contains("what-if", "are in coppice.jar")
        .doesNotContain("migrate");
    assertThat(run(1, "solve", "absent.csv"))
        .contains("there is no such file")
        .doesNotContain("Exception");
  }

  private String run(int status, String... args) throws Exception {
    List<String> words =
        new ArrayList<>(List.of(Launched.JAVA, "-XX:TieredStopAtLevel=1", "-jar", JAR.toString()));
    words.addAll(List.of(args));
    try (Launched coppice = new Launched(folder, Map.of(), words)) {
      assertThat(coppice.awaitExit()).as(coppice.output()).isEqualTo(status);
      return coppice.output();
    }
  }
}
