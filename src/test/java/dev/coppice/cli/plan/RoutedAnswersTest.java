package dev.coppice.cli.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.cli.Cli;
import dev.coppice.planning.RoutingText;
import dev.coppice.routing.RouteQuality;
import dev.coppice.solver.Rate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two homes that are best served along one street, though each has a shorter way of its own. */
class RoutedAnswersTest {
  private List<String> input;

  @BeforeEach
  void write(@TempDir Path folder) throws IOException {
    Path links =
        Files.writeString(folder.resolve("links.csv"), "from,to,cost\ns,a,4\ns,b,4\na,b,1\n");
    Path homes = Files.writeString(folder.resolve("homes.csv"), "node,profit\na,7\nb,7\n");
    input =
        List.of(links.toString(), "--nodes", homes.toString(), "--root", "s", "--root-cost", "2");
  }

  @Test
  void solveGivesTheBoundInTheTermsOfItsObjective() {
    assertThat(run("solve --route").out())
        .contains("ratio 2\nThe plan and its routes are proved optimal.\n");
    assertThat(run("solve --route --format json").lastJson().get("routing").toString())
        .isEqualTo("{\"optimal\":true,\"upperBound\":2.0,\"value\":2.0,\"gap\":0.0}");
    assertThat(
            run("solve --route --hurdle 0.5 --format json")
                .lastJson()
                .at("/routing/upperBound")
                .asDouble())
        .isEqualTo(10.5);
    assertThat(run("solve --break-loops --format json").lastJson().has("routing")).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "solve --budget 7",
        "phases",
        "phases --stage-budget 6",
        "explain --node a",
        "what-if"
      })
  void otherAnswersSayThatTheyHoldForTheChosenRoutesOnly(String command) {
    assertThat(run(command + " --route").out())
        .contains("chosen for the best ratio", "those routes only");
    assertThat(run(command + " --route --format json").json())
        .isNotEmpty()
        .allMatch(line -> line.at("/routing/optimal").asBoolean());
  }

  @Test
  void gapsAndBoundsAreRoundedUp() {
    assertThat(RoutingText.sentence(new RouteQuality(false, 0.9979899, 1.00000001, null)))
        .endsWith(
            "within 0.21% of the best possible: no plan on the graph has a ratio above 1.000001.");
    assertThat(RoutingText.verdict(new RouteQuality(false, -1, 5, new Rate(1, 1))))
        .isEqualTo("not proved optimal");
  }

  private Cli.Result run(String command) {
    List<String> args = new ArrayList<>(List.of(command.split(" ", -1)));
    args.addAll(input);
    return Cli.run(Map.of(), "{\"changes\": []}", args.toArray(String[]::new)).succeeded();
  }
}
