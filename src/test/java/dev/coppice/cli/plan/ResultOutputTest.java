package dev.coppice.cli.plan;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.cli.Cli;
import dev.coppice.results.OutputFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResultOutputTest {
  private static final String TOWN = "examples/fibre-town.csv";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"a.txt,text", "a.JSON,json", "a.csv,csv", "a.geojson,geojson", "a.html,html"})
  void theExtensionPicksTheFormat(String name, String format) {
    for (String command : new String[] {"solve", "phases"}) {
      Cli.Result result = Cli.run(command, TOWN, "--output", in(name)).succeeded();
      assertThat(result.out()).isEmpty();
      assertThat(result.err()).contains("199 of 305 nodes", "Wrote " + in(name));
      assertThat(folder.resolve(name))
          .content(UTF_8)
          .isEqualTo(Cli.run(command, TOWN, "--format", format).succeeded().out());
    }
    assertThat(folder.toFile().list()).containsExactly(name);
  }

  @Test
  void aFormatThatIsNamedWinsAndGzCompresses() throws IOException {
    Cli.run("explain", TOWN, "--node", "dairy", "--format", "json", "--output", in("a.out"))
        .succeeded();
    assertThat(folder.resolve("a.out")).content().startsWith("{\"nodeId\":\"dairy\"");
    Cli.run(Map.of(), "{\"changes\": []}", "what-if", TOWN, "--output", in("b.json.gz"))
        .succeeded();
    try (InputStream in = new GZIPInputStream(Files.newInputStream(folder.resolve("b.json.gz")))) {
      assertThat(new String(in.readAllBytes(), UTF_8)).startsWith("{\"before\":");
    }
    assertThat(Cli.run("solve", TOWN, "--output", "-").succeeded().out()).startsWith("Best plan");
  }

  @Test
  void aFailedRunLeavesAnEarlierFileAsItWas() throws IOException {
    Path old = Files.writeString(folder.resolve("plan.csv"), "earlier");
    assertThat(Cli.run("solve", TOWN, "--budget", "1", "--output", old.toString()).status())
        .isOne();
    assertThatThrownBy(
            () ->
                new OutputFile(old)
                    .writeText(
                        out -> {
                          out.append("half").flush();
                          throw new IOException("No space left on device");
                        }))
        .hasMessageContaining("No space left");
    assertThat(old).hasContent("earlier");
    assertThat(folder.toFile().list()).containsExactly("plan.csv");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aFileThatIsReplacedKeepsItsLinksAndPermissions() throws IOException {
    Path real = Files.writeString(folder.resolve("real.txt"), "earlier");
    Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-------"));
    Path link = Files.createSymbolicLink(folder.resolve("link.txt"), real);
    Cli.run("solve", TOWN, "--output", link.toString()).succeeded();
    assertThat(link).isSymbolicLink();
    assertThat(real).content().startsWith("Best plan");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(real)))
        .isEqualTo("rw-------");
  }

  @Test
  void mistakesAreRefusedBeforeAnythingIsRead() throws IOException {
    assertThat(Cli.run("solve", "absent.csv", "--output", in("a.xlsx")).err())
        .contains(".geojson", "--format");
    assertThat(Cli.run("solve", "absent.csv", "--output", in("no/a.csv")).err())
        .contains("folder does not exist");
    assertThat(Cli.run("solve", "absent.csv", "--output", in("")).err()).contains("is a folder");
    assertThat(Cli.run("explain", TOWN, "--node", "x", "--format", "html").err())
        .contains("text, json");
    assertThat(Cli.run("phases", TOWN, "--stage-budget", "0").err()).contains("above zero");
    Path input = Files.copy(Path.of(TOWN), folder.resolve("town.csv"));
    assertThat(Cli.run("solve", input.toString(), "--output", in("./town.csv")).err())
        .contains("which this command reads");
    assertThat(
            Cli.run("solve", TOWN, "--nodes", input.toString(), "--output", input.toString()).err())
        .contains("which this command reads");
    assertThat(input).hasSameBinaryContentAs(Path.of(TOWN));
  }

  @Test
  void textGivesTheAnswerFirstAndCutsLongLists() {
    assertThat(Cli.run("solve", TOWN).succeeded().out())
        .startsWith("Best plan: build 199 of 305 nodes")
        .endsWith("... and 189 more. --all shows them.\n")
        .hasLineCount(15);
    assertThat(Cli.run("solve", TOWN, "--all").succeeded().out()).hasLineCount(4 + 199);
    assertThat(Cli.run("phases", TOWN).succeeded().out())
        .startsWith("Phase 1, the best ratio: build 199")
        .contains("--all", "--stage-budget");
  }

  @Test
  void stagesComeInEveryFormatAndTheirTableReadsBack() {
    String[] args = {"phases", TOWN, "--stage-budget", "100000", "--format", "json"};
    assertThat(Cli.run(args).succeeded().json().subList(0, 2))
        .extracting(s -> s.get("phase") + " " + s.get("marginalCost") + " " + s.get("overBudget"))
        .containsExactly("1 \"150000\" true", "2 \"83310\" false");
    args[5] = "geojson";
    assertThat(Cli.run(args).succeeded().lastJson().at("/features/0/properties").toString())
        .endsWith("\"phase\":1,\"entryRate\":null,\"overBudget\":true}");
    args[5] = "text";
    assertThat(Cli.run(args).succeeded().out())
        .startsWith("7 stages at 100000 a stage")
        .contains("over budget");
    Cli.run("phases", TOWN, "--stage-budget", "100000", "--output", in("stages.csv")).succeeded();
    assertThat(folder.resolve("stages.csv"))
        .content()
        .contains("inPlan,phase,entryRate,overBudget\n");
    assertThat(Cli.run("solve", in("stages.csv")).succeeded().out())
        .isEqualTo(Cli.run("solve", TOWN).out());
  }

  @Test
  void aMapIsWrittenAlongItsStreets() {
    String map =
        "phases examples/town/streets.geojson --nodes examples/town/buildings.geojson"
            + " --root-at 9.4997,50.1 --root-cost 500 --route --format ";
    JsonNode features =
        Cli.run((map + "geojson").split(" ", -1)).succeeded().lastJson().get("features");
    assertThat(features.at("/0/geometry/type").asText()).isEqualTo("Point");
    assertThat(features)
        .anyMatch(feature -> feature.at("/geometry/coordinates").size() > 2)
        .anyMatch(feature -> feature.at("/properties/feature_kind").asText().equals("building"));
    assertThat(Cli.run((map + "html").split(" ", -1)).succeeded().out())
        .contains("\"street\":[null,[9.4");
    assertThat(Cli.run((map + "gpkg").split(" ", -1)).err()).contains("--output FILE.gpkg");
    Cli.run(
            Stream.concat(
                    Stream.of((map + "gpkg").split(" ", -1)), Stream.of("--output", in("a.gpkg")))
                .toArray(String[]::new))
        .succeeded();
    assertThat(folder.resolve("a.gpkg"))
        .content(ISO_8859_1)
        .startsWith("SQLite format 3")
        .contains("entryRate");
    assertThat(Cli.run("solve", TOWN, "--output", in("b.gpkg")).err()).contains("only a map has");
    assertThat(folder.toFile().list()).containsExactly("a.gpkg");
  }

  private String in(String name) {
    return folder.resolve(name).toString();
  }
}
