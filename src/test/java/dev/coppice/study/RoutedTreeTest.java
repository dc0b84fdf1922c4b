package dev.coppice.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.cli.Cli;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Recommendation;
import dev.coppice.planning.Explanation;
import dev.coppice.planning.Solution;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class RoutedTreeTest {
  private static final RoutedTree TOWN = Studies.town().read().route(Question.bestRatio());

  private static String command(String... words) {
    String[] town = {
      Studies.STREETS.toString(),
      "--nodes=" + Studies.BUILDINGS,
      "--root-at=9.4997,50.1",
      "--root-cost=500",
      "--route"
    };
    return Cli.run(Stream.concat(Stream.of(words), Stream.of(town)).toArray(String[]::new))
        .succeeded()
        .out();
  }

  private static String text(Export export, Export.Format format) throws IOException {
    StringBuilder out = new StringBuilder();
    export.write(out, format);
    return out.toString();
  }

  @Test
  void theLibrarysDefaultsAreThoseOfTheCommands() throws IOException {
    assertThat(text(TOWN.exportPlan(), Export.Format.GEOJSON))
        .isEqualTo(command("solve", "--format=geojson"));
    assertThat(text(TOWN.exportWithin("1500"), Export.Format.CSV))
        .isEqualTo(command("solve", "--budget=1500", "--format=csv"));
    assertThat(text(TOWN.exportPhases(), Export.Format.CSV))
        .isEqualTo(command("phases", "--format=csv"));
    assertThat(text(TOWN.exportStages("900"), Export.Format.CSV))
        .isEqualTo(command("phases", "--stage-budget=900", "--format=csv"));
  }

  @Test
  void theAnswersAgreeWithEachOther() {
    Solution plan = TOWN.plan();
    assertThat(TOWN.nodes().filter(TreeNode::inPlan).map(TreeNode::id))
        .containsExactlyInAnyOrderElementsOf(plan.nodes());
    assertThat(TOWN.phases().findFirst().orElseThrow().added()).isEqualTo(plan.nodes());
    assertThat(TOWN.within(plan.cost()).profit()).isEqualTo(plan.profit());
    assertThat(TOWN.stages("900"))
        .allMatch(stage -> Double.parseDouble(stage.marginalCost()) <= 900);
    assertThat(TOWN.explain("plant").reason()).isEqualTo(Explanation.Why.ROOT);
    assertThat(TOWN.whatIf(NetworkEvent.of("any")).before().cost()).isEqualTo(plan.cost());
    assertThat(((Recommendation) new Network("n").apply(TOWN.toEvent("n"))).added())
        .isEqualTo(plan.nodes());
  }

  @Test
  void aReportListsTheFilesAndTheOptions() throws IOException {
    assertThat(text(TOWN.exportPlan(), Export.Format.HTML))
        .contains(
            "SHA-256",
            "\"--root-at 9.4997,50.1\",\"--root-cost 500\",\"--route\"",
            "The chosen routes leave out");
    RoutedTree inMemory = Studies.square().read().route(Question.bestRatio().withShortestPaths());
    assertThat(text(inMemory.exportPlan(), Export.Format.HTML))
        .contains("<title>Network plan from links", "--break-loops");
  }

  @Test
  void aFileGetsTheFormatOfItsName(@TempDir Path folder) throws IOException {
    Path plan = folder.resolve("plan.gpkg");
    TOWN.exportPlan().write(plan);
    assertThat(new String(Files.readAllBytes(plan), 0, 6, StandardCharsets.UTF_8))
        .isEqualTo("SQLite");

    Export table = Studies.square().read().route(Question.bestRatio()).exportPlan();
    assertThatThrownBy(() -> table.write(folder.resolve("a.gpkg")))
        .isInstanceOf(StudyException.class)
        .hasMessageContaining("only a map");
    assertThatThrownBy(() -> table.write(folder.resolve("a.pdf")))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> table.write(folder.resolve("absent/a.csv")))
        .isInstanceOf(StudyException.class);
    assertThat(folder.toFile().list()).containsExactly("plan.gpkg");
  }

  @Test
  void aQuestionWithoutAnAnswerIsRefused() {
    assertThatThrownBy(() -> TOWN.within("1"))
        .isInstanceOf(StudyException.class)
        .hasMessageContaining("No plan fits");
    assertThatThrownBy(() -> TOWN.exportWithin("1")).isInstanceOf(StudyException.class);
    assertThatThrownBy(() -> TOWN.explain("nowhere")).isInstanceOf(StudyException.class);
    assertThatThrownBy(() -> TOWN.stages("0")).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void earlierRoutesStayWhereTheyAreAsGood() {
    String links = "from,to,cost / r,a,%s / a,c,1 / r,b,%s / b,c,1";
    Function<String, Study> read =
        rows ->
            Study.builder()
                .links(Studies.rows("links", rows))
                .nodes(Studies.rows("nodes", "node,profit / c,60"))
                .root("r")
                .rootCost("10")
                .read();
    Study tied = read.apply(links.formatted(1, 1));
    for (String rows : List.of(links.formatted(1, 2), links.formatted(2, 1))) {
      RoutedTree earlier = read.apply(rows).route(Question.bestRatio());
      assertThat(tied.route(Question.bestRatio().withRoutesOf(earlier)).plan().nodes())
          .isEqualTo(earlier.plan().nodes());
    }
  }
}
