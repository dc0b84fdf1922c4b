package dev.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.Deployment;
import dev.coppice.cli.options.TimeParser;
import dev.coppice.embedded.Loopback;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KafkaCommandsIT {
  private static final String TOWN = "examples/fibre-town.csv";

  @TempDir static Path folder;
  private static Deployment deployment;
  private static List<JsonNode> versions;

  @BeforeAll
  static void tellTheStory() {
    deployment = Deployment.started(2);
    run("import", TOWN, "--network", "town");
    deployment.cli(patch("signs", "dairy", "\"profit\":9000"), "send").succeeded();
    run("watch", "--network", "town", "--from-beginning", "--max", "2");
    deployment
        .cli(
            patch("typo", "diary", "\"profit\":1")
                + patch("rock", "mill-lane", "\"cost\":\"48000\""),
            "send")
        .succeeded();
    versions =
        run("watch", "--network", "town", "--from-beginning", "--max", "3", "--format", "json")
            .json();
  }

  @AfterAll
  static void close() {
    deployment.close();
  }

  @Test
  void watchShowsEachKindOfOutcomeAndEndsAtItsTimeout() {
    assertThat(versions).extracting(v -> v.get("version").asInt()).containsExactly(1, 2, 3);
    assertThat(
            run(
                    "watch",
                    "--rejections",
                    "--network",
                    "town",
                    "--from-beginning",
                    "--max",
                    "1",
                    "--format",
                    "json")
                .lastJson()
                .get("reason")
                .asText())
        .isEqualTo("SECOND_ROOT");
    assertThat(run("watch", "--all", "--network", "town", "--from-beginning", "--max", "4").out())
        .contains("town v3 (rock)", "town rejected (typo)");
    assertThat(run("watch", "--network", "town", "--timeout", "0.3").out()).isEmpty();
  }

  @Test
  void replayGivesThePlanAsItStoodAndAFileThatSolvesToIt() {
    Path export = folder.resolve("v2.csv");
    assertThat(
            run(
                    "replay",
                    "--network",
                    "town",
                    "--to-version",
                    "2",
                    "--export",
                    export.toString(),
                    "--format",
                    "json")
                .lastJson())
        .isEqualTo(versions.get(1));
    assertThat(Cli.run("solve", export.toString(), "--format", "json").lastJson().get("nodes"))
        .isEqualTo(versions.get(1).get("nodes"));
    assertThat(deployment.cli("", "replay", "--network", "town", "--to-version", "4").err())
        .contains("only version 3");
    assertThat(deployment.cli("", "replay", "--network", "twon").status()).isEqualTo(1);
  }

  @Test
  void replayToATimeSaysWhichZoneApplies() {
    Instant second = Instant.ofEpochMilli(versions.get(1).get("timestamp").asLong());
    assertThat(versionAt(second.toString())).isEqualTo(2);
    assertThat(versionAt(second.minusMillis(1).atOffset(ZoneOffset.ofHours(2)).toString()))
        .isEqualTo(1);
    Cli.Result local =
        run(
            "replay",
            "--network",
            "town",
            "--zone",
            "Asia/Tokyo",
            "--to-time",
            second.atZone(ZoneId.of("Asia/Tokyo")).toLocalDateTime().toString());
    assertThat(local.out()).contains("town v2");
    assertThat(local.err()).contains("Asia/Tokyo");
    assertThat(TimeParser.parse("2026-03-03", ZoneOffset.UTC))
        .isEqualTo("2026-03-03T23:59:59.999Z");
    assertThat(deployment.cli("", "replay", "--network", "town", "--to-time", "2020-01-01").err())
        .contains("no recommendation by then");
  }

  @Test
  void replayShowsADifferenceAndANodesHistory() {
    assertThat(
            run("replay", "--network", "town", "--diff-from", "2", "--format", "json")
                .lastJson()
                .get("removed"))
        .isEqualTo(versions.get(2).get("removed"))
        .isNotEmpty();
    assertThat(
            run("replay", "--network", "town", "--diff-from", "1", "--format", "json")
                .lastJson()
                .get("removed"))
        .isEmpty();
    assertThat(run("replay", "--network", "town", "--node", "dairy").out())
        .containsSubsequence(
            "entered at v2 (signs)",
            "UPSERT dairy, profit 9000",
            "left at v3 (rock)",
            "UPSERT mill-lane, cost 48000");
    assertThat(deployment.cli("", "replay", "--network", "town", "--node", "diary").err())
        .contains("no node 'diary'");
  }

  @Test
  void thePlannersQuestionsWorkOnALiveNetworkAndPublishNothing() {
    assertThat(run("phases", "--network", "town", "--format", "json").json().get(0).get("added"))
        .isEqualTo(versions.get(2).get("nodes"));
    assertThat(run("explain", "--network", "town", "--node", "dairy").out())
        .contains("through 'mill-lane'");
    assertThat(
            run("solve", "--network", "town", "--budget", versions.get(2).get("cost").asText())
                .out())
        .contains("optimal");
    assertThat(
            deployment
                .cli(patch("maybe", "mill-lane", "\"cost\":1"), "what-if", "--network", "town")
                .succeeded()
                .out())
        .contains("+ dairy");
    assertThat(run("audit", "--network", "town").out()).contains("v3  \"town\"");
  }

  @Test
  void sendStopsAtABadLineAndSaysWhatWasSent() {
    Cli.Result result =
        deployment.cli(
            "{\"networkId\":\"other\"}\n{\"networkId\":\"other\",\"chnages\":[]}\n", "send");
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains("Line 2", "'chnages'", "The 1 before it");
    assertThat(run("watch", "--network", "other", "--from-beginning", "--max", "1").out())
        .contains("other v1");
    Cli.Result stale =
        deployment.cli("", "import", TOWN, "--network", "other", "--expected-version", "0");
    assertThat(stale.status()).isEqualTo(1);
    assertThat(stale.out()).contains("VERSION_CONFLICT");
  }

  @Test
  void aFlagBeatsAVariableWhichBeatsTheFile() throws IOException {
    Path file = Files.writeString(folder.resolve("settings"), "topic.prefix = file\n");
    Map<String, String> environment = new HashMap<>(Cli.environment(Deployment.stack()));
    assertThat(Cli.run(environment, "", "watch", "--config", file.toString()).err())
        .contains("file.recommendations does not exist");
    environment.put("COPPICE_TOPIC_PREFIX", "variable");
    assertThat(Cli.run(environment, "", "watch", "--config", file.toString()).err())
        .contains("variable.recommendations");
    assertThat(
            Cli.run(environment, "", "watch", "--config", file.toString(), "--topic-prefix", "flag")
                .err())
        .contains("flag.recommendations");
  }

  @Test
  void aServerThatDoesNotAnswerGivesStatusThree() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 10, InetAddress.getByName(Loopback.ADDRESS))) {
      String address = Loopback.ADDRESS + ":" + silent.getLocalPort();
      Cli.Result kafka =
          Cli.run(
              Map.of("COPPICE_DEFAULT_API_TIMEOUT_MS", "300", "COPPICE_BOOTSTRAP_SERVER", address),
              "",
              "audit");
      Cli.Result registry =
          Cli.run(
              Cli.environment(deployment.settings.with("http.read.timeout.ms", "300")),
              "{\"networkId\":\"n\"}",
              "send",
              "--schema-registry",
              "http://" + address);
      assertThat(List.of(kafka, registry))
          .allSatisfy(
              result -> {
                assertThat(result.status()).isEqualTo(3);
                assertThat(result.err()).contains(address);
              });
    }
  }

  private static int versionAt(String time) {
    return run("replay", "--network", "town", "--to-time", time, "--format", "json")
        .lastJson()
        .get("version")
        .asInt();
  }

  private static String patch(String eventId, String nodeId, String field) {
    return "{\"networkId\":\"town\",\"eventId\":\""
        + eventId
        + "\",\"changes\":[{\"op\":\"UPSERT\",\"nodeId\":\""
        + nodeId
        + "\","
        + field
        + "}]}\n";
  }

  @Test
  void aDiscountRateWorksOnALiveNetwork() {
    JsonNode valued =
        Cli.run("solve", TOWN, "--discount=8%", "--years=40", "--format=json").lastJson();
    JsonNode imported =
        run("import", TOWN, "--network=valued", "--discount=8%", "--years=40", "--format=json")
            .lastJson();
    assertThat(imported.at("/objective/rate").asText()).isEqualTo("0.08386");
    assertThat(imported.get("cost")).isEqualTo(valued.get("cost"));
    assertThat(
            run("solve", "--network=valued", "--discount=8%", "--years=40", "--format=json")
                .lastJson()
                .get("investment"))
        .isEqualTo(valued.get("investment"));
  }

  private static Cli.Result run(String... args) {
    return deployment.cli("", args).succeeded();
  }
}
