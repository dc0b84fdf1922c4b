package dev.coppice.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Deployment;
import dev.coppice.Launched;
import dev.coppice.cli.Cli;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Node;
import dev.coppice.solver.Shape;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The Node and Python examples with their default partitioners, and the AsyncAPI document. */
@Tag("tools")
class OtherClientsIT {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"node,node,js,false", "python,python3,py,true"})
  void theExamplesProduceAndSubscribe(
      String language, String program, String extension, boolean hashesDifferently)
      throws Exception {
    String interpreter = System.getProperty("coppice." + language, program);
    String produce = absolute("examples/" + language + "/produce." + extension);
    String subscribe = absolute("examples/" + language + "/subscribe." + extension);
    try (Deployment deployment = Deployment.started(4)) {
      Map<String, String> environment = Cli.environment(deployment.settings);
      for (String network : List.of("north", "south", "east")) {
        assertThat(run(environment, interpreter, produce, network)).contains("sent 2 events");
      }
      assertThat(run(environment, interpreter, subscribe, "south", "2"))
          .contains("v1: 2 nodes, profit 2400, cost 6000\nv2: 3 nodes, profit 3300, cost 6310.5\n");

      Recommendation inParts =
          deployment.accept(
              NetworkEvent.of(
                      "big",
                      Shape.RANDOM.sample(30_000, 1).nodes().stream().map(Node::toChange).toList())
                  .withObjective(Objective.hurdle("0")));
      assertThat(
              run(environment, interpreter, subscribe, "big", "1")
                  .lines()
                  .filter(line -> line.startsWith("v")))
          .containsExactly(
              "v1: 30000 nodes, profit " + inParts.profit() + ", cost " + inParts.cost());
      Map<String, Long> counts = deployment.audit().tally().counts();
      assertThat(counts).containsEntry("recommendations", 7L).containsEntry("rejections", 0L);
      assertThat(counts.get("passedOn") > 0).isEqualTo(hashesDifferently);
    }
  }

  @Test
  void theAsyncApiDocumentParsesAndNamesEachTopicsSchema() throws Exception {
    String output =
        run(
            Map.of(),
            "node",
            absolute("src/test/asyncapi/check.js"),
            absolute("schemas/asyncapi.yaml"));
    for (Map.Entry<String, String> topic :
        Map.of(
                "events",
                "NetworkEvent",
                "recommendations",
                "Recommendation",
                "plans",
                "PlanEntry",
                "rejections",
                "Rejection")
            .entrySet()) {
      Schema schema = new Schema.Parser().parse(new File("schemas/" + topic.getValue() + ".avsc"));
      assertThat(output)
          .contains(
              "coppice."
                  + topic.getKey()
                  + ": "
                  + schema.getFields().stream()
                      .map(Schema.Field::name)
                      .collect(Collectors.joining(" ")));
    }
  }

  @Test
  void theComposeFileIsValidAndPublishesOnLoopbackOnly() throws Exception {
    String config = run(Map.of(), "docker-compose", "-f", absolute("docker-compose.yml"), "config");
    assertThat(config.split("ports:", -1)).hasSize(4);
    assertThat(config.split("127\\.0\\.0\\.1:(\\d+):\\1|host_ip: 127\\.0\\.0\\.1", -1)).hasSize(4);
  }

  private String run(Map<String, String> environment, String... command) throws Exception {
    try (Launched process = new Launched(folder, environment, List.of(command))) {
      assertThat(process.awaitExit()).as(process.output()).isZero();
      return process.output();
    }
  }

  private static String absolute(String path) {
    return Path.of(path).toAbsolutePath().toString();
  }
}
