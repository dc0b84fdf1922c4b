package dev.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.PublicData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands that need no Kafka. */
class FileCommandsTest {
  private String tree;

  @BeforeEach
  void write(@TempDir Path folder) throws IOException {
    tree =
        Files.writeString(
                folder.resolve("tree.csv"),
                "id,parent,profit,cost\nhub,,0,10\nlane,hub,9,2\n=farm,lane,1,5\nx\033[2Jy,hub,3,1\n")
            .toString();
  }

  @Test
  void everyAlgorithmGivesTheExpectedPlanOfEachPublicNetwork() throws IOException {
    for (PublicData.Expected expected : PublicData.expected()) {
      for (String algorithm : List.of("auto", "linear", "newton", "bisection")) {
        JsonNode plan =
            Cli.run(
                    "solve",
                    expected.tree().toString(),
                    "--algorithm",
                    algorithm,
                    "--format",
                    "json")
                .succeeded()
                .lastJson();
        assertThat(
                new PublicData.Expected(
                    expected.network(),
                    plan.get("networkSize").asInt(),
                    plan.get("nodes").size(),
                    plan.get("profit").textValue(),
                    plan.get("cost").textValue()))
            .isEqualTo(expected);
      }
    }
  }

  @Test
  void solvePrintsJsonAloneOnStandardOutput() {
    assertThat(Cli.run("solve", tree, "--hurdle", "4.50", "--format", "json").succeeded().out())
        .isEqualTo(
            "{'objective':{'kind':'HURDLE','rate':'4.5'},'profit':'9','cost':'12','ratio':0.75,'planSize':2,'networkSize':4,'nodes':['hub','lane']}\n"
                .replace('\'', '"'));
  }

  @Test
  void idsStayTextInTerminalsAndSpreadsheets() {
    assertThat(Cli.run("solve", tree).succeeded().out())
        .contains("x\\u001b[2Jy")
        .doesNotContain("\033");
    assertThat(Cli.run("phases", tree, "--format", "csv").succeeded().out())
        .contains("inPlan,phase,entryRate")
        .contains("'=farm")
        .contains("false,2,0.2");
  }

  @Test
  void phasesAreCumulative() {
    assertThat(Cli.run("phases", tree, "--format", "json").succeeded().json())
        .extracting(
            p ->
                p.get("profit").asText()
                    + "/"
                    + p.get("cost").asText()
                    + " +"
                    + p.get("added").size())
        .containsExactly("12/13 +3", "13/18 +1");
  }

  @Test
  void aBudgetPlanIsCalledOptimalOnlyWhenItMeetsItsBound() {
    assertThat(Cli.run("solve", tree, "--budget", "12").succeeded().out()).contains("optimal");
    assertThat(Cli.run("solve", tree, "--budget", "11").succeeded().out())
        .contains("none earns more than 4.5")
        .doesNotContain("optimal");
  }

  @Test
  void whatIfConfirmsTheFigureThatExplainGives() {
    assertThat(Cli.run("explain", tree, "--node", "=farm").succeeded().out())
        .contains("out of the plan", "raise its profit by 3.615385");
    String event = "{\"changes\":[{\"op\":\"UPSERT\",\"nodeId\":\"=farm\",\"profit\":%s}]}";
    assertThat(
            Cli.run(Map.of(), event.replace("%s", "4.615385"), "what-if", tree).succeeded().out())
        .startsWith("Now:")
        .endsWith("1 node would enter:\n  + =farm\n");
    assertThat(
            Cli.run(Map.of(), event.replace("%s", "4.615384"), "what-if", tree).succeeded().out())
        .endsWith("No node would enter or leave the plan.\n");
    assertThat(Cli.run(Map.of(), event.replace("%s", "\"x\""), "what-if", tree).status())
        .isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "solve|2|either a FILE or --network",
        "solv|2|Did you mean",
        "solve TREE --hurdle 12x|2|not an amount",
        "solve TREE --budget 20 --hurdle 1|2|Give one of them",
        "solve TREE --budget 1|1|cost 10",
        "solve no-such.csv|1|no-such.csv",
        "explain TREE --node Lane|1|no node 'Lane'",
        "import TREE --network a/b|1|has a '/'",
        "send TREE|1|Nothing was sent",
        "replay --network n --to-time yesterday|2|ISO date",
        "watch --config no-such.properties|1|settings file",
        "run --embedded --bootstrap-server 127.0.0.1:1|2|--kafka-port"
      })
  void aMistakeGetsItsStatusAndWordsButNoStackTrace(String command, int status, String message) {
    Cli.Result result =
        Cli.run(
            Arrays.stream(command.split(" ", -1))
                .map(word -> word.equals("TREE") ? tree : word)
                .toArray(String[]::new));
    assertThat(result.status()).as(result.err()).isEqualTo(status);
    assertThat(result.err()).contains(message).doesNotContain("\tat ");
    assertThat(result.out()).isEmpty();
  }
}
