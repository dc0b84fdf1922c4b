package dev.coppice.cli.plan;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.cli.Cli;
import dev.coppice.cli.FileReading;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class RerouteFlagTest {
  private static final String FORBID_A =
      "{\"changes\":[{\"op\":\"UPSERT\",\"nodeId\":\"a\",\"pin\":\"FORBIDDEN\"}]}";

  private FileReading files;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    files = new FileReading(folder);
  }

  private Cli.Result run(String command, String flags) {
    return run(command, flags, FORBID_A);
  }

  private Cli.Result run(String command, String flags, String event) {
    String links = files.table("links.csv", "from,to,cost / r,a,1 / a,c,1 / r,b,5 / b,c,5");
    String nodes = files.table("nodes.csv", "node,profit / c,60");
    return Cli.run(
        Map.of(),
        event,
        files.with("--root r --root-cost 10 " + flags, command, links, "--nodes", nodes));
  }

  @Test
  void aWhatIfFindsTheWayRound() {
    assertThat(run("what-if", "--route").succeeded().out())
        .contains("profit 0", "--reroute tries others");
    assertThat(run("what-if", "--route --format json").lastJson().has("rerouted")).isFalse();
    assertThat(run("what-if", "--route --reroute").succeeded().out())
        .contains("profit 60, cost 20", "proved optimal", "+ b", "- a", "> c");

    JsonNode json = run("what-if", "--route --reroute --format json").lastJson();
    assertThat(json.at("/after/cost").asText()).isEqualTo("20");
    assertThat(json.at("/routing/value").asDouble()).isEqualTo(5);
    assertThat(json.at("/rerouted/routing/value").asDouble()).isEqualTo(3);
    assertThat(json.at("/rerouted/moved/0").asText()).isEqualTo("c");
  }

  @Test
  void anExplanationSaysWhatOtherRoutesWouldDo() {
    assertThat(run("explain", "--route --reroute --node a").succeeded().out())
        .contains("by 60.000001", "without it", "cost 20", "by 24.000001");
    assertThat(run("explain", "--route --reroute --node r").succeeded().out())
        .contains("No other routes flip it.");
    JsonNode json = run("explain", "--route --reroute --node b --format json").lastJson();
    assertThat(json.at("/rerouted/profitChange").asText()).isEqualTo("25");
    assertThat(json.at("/rerouted/optimal").asBoolean()).isTrue();
  }

  @Test
  void anEventThatNamesALinkIsPointedToIt() {
    String link = FORBID_A.replace("\"a\"", "\"a~c\"");
    assertThat(run("what-if", "--route", link).out()).contains("give --route and --reroute");
    assertThat(run("what-if", "--route --reroute", link).succeeded().out()).contains("cost 20");
    assertThat(run("what-if", "--route", link.replace("~", "")).out()).doesNotContain("--reroute");
  }

  @Test
  void itNeedsRoutesToChoose() {
    assertThat(run("what-if", "--break-loops --reroute").status()).isEqualTo(2);
    assertThat(Cli.run("explain", "--network=n", "--node=a", "--reroute").err())
        .contains("no other routes");
    assertThat(
            Cli.run("explain", "examples/fibre-town.csv", "--node=dairy", "--route", "--reroute")
                .err())
        .contains("A parent table fixes every route, so there are no others");
  }
}
