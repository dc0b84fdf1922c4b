package dev.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.Launched;
import dev.coppice.PublicData;
import dev.coppice.cli.events.ImportCommand;
import dev.coppice.json.Json;
import dev.coppice.network.Model;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.RandomEvents;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The public networks through the packaged jar: import, watch, and a thousand edits each. */
@Tag("slow")
class PublicNetworksIT {
  private static final int EDITS = 1000;

  @Test
  void eachComesOutWithItsExpectedFiguresAndStaysExact(@TempDir Path folder) throws IOException {
    List<PublicData.Expected> networks = PublicData.expected();
    try (Launched service =
        Launched.coppice(
            folder,
            Map.of(),
            "run",
            "--embedded",
            "--kafka-port",
            "0",
            "--registry-port",
            "0",
            "--http-port",
            "0")) {
      Map<String, String> environment =
          Map.of(
              "COPPICE_BOOTSTRAP_SERVER",
              service.awaitOutput("Kafka +(\\S+)\n"),
              "COPPICE_SCHEMA_REGISTRY",
              service.awaitOutput("Registry +(\\S+)\n"));
      for (PublicData.Expected expected : networks) {
        String id = expected.network();
        Cli.run(environment, "", "import", expected.tree().toString(), "--network", id).succeeded();
        Model model = new Model();
        model.apply(ImportCommand.event(id, Cli.readTree(expected.tree())));
        RandomEvents edits = new RandomEvents(id, model, 1, 200, 30, false);
        StringBuilder lines = new StringBuilder();
        List<Model.Solved> fresh = new ArrayList<>();
        for (int accepted = 0; accepted < EDITS; ) {
          NetworkEvent edit = edits.next();
          lines.append(Json.line(edit)).append('\n');
          if (model.apply(edit) && ++accepted % 50 == 0) {
            fresh.add(model.solve());
          }
        }
        Cli.run(environment, lines.toString(), "send").succeeded();

        List<JsonNode> versions =
            Cli.run(
                    environment,
                    "",
                    "watch",
                    "--network",
                    id,
                    "--from-beginning",
                    "--max",
                    "" + (EDITS + 1),
                    "--timeout",
                    "120",
                    "--format",
                    "json")
                .succeeded()
                .json();
        JsonNode first = versions.get(0);
        assertThat(
                new PublicData.Expected(
                    id,
                    first.get("networkSize").asInt(),
                    first.get("planSize").asInt(),
                    first.get("profit").asText(),
                    first.get("cost").asText()))
            .isEqualTo(expected);
        assertThat(versions).hasSize(EDITS + 1);
        Set<String> plan = new TreeSet<>();
        for (int i = 0; i <= EDITS; i++) {
          JsonNode version = versions.get(i);
          version.get("added").forEach(node -> plan.add(node.asText()));
          version.get("removed").forEach(node -> plan.remove(node.asText()));
          if (i > 0 && i % 50 == 0) {
            assertThat(
                    new Model.Solved(
                        List.copyOf(plan),
                        version.get("profit").asText(),
                        version.get("cost").asText()))
                .as("%s, edit %d", id, i)
                .isEqualTo(fresh.get(i / 50 - 1));
          }
        }
      }
      assertThat(
              Cli.run(environment, "", "audit", "--prove-all", "--format", "json")
                  .succeeded()
                  .lastJson()
                  .get("proved")
                  .asInt())
          .isEqualTo(networks.size() * (EDITS + 1));
      assertThat(service.output().lines())
          .as("broker logs stay out of the terminal")
          .hasSizeLessThan(10);
    }
  }
}
