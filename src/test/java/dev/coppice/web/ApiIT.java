package dev.coppice.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.coppice.Deployment;
import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.embedded.Loopback;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Recommendation;
import dev.coppice.web.cache.IncrementalReplay;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ApiIT {
  private static final String JSON = "application/json";

  private static Deployment deployment;
  private static Site site;

  @BeforeAll
  static void start() {
    deployment = new Deployment(2, Map.of("snapshots", "false")).start();
    site = new Site(deployment);
    deployment.accept(Site.village("village"));
    deployment.accept(NetworkEvent.of("village", Change.upsert("b").withProfit("40")));
    deployment.accept(NetworkEvent.of("village", Change.upsert("b").withProfit("2")));
  }

  @AfterAll
  static void stop() {
    site.close();
    deployment.close();
  }

  @Test
  void answersAsTheCommandLineDoes() throws Exception {
    assertSame("plan?", "solve");
    assertSame("budget?budget=17", "solve", "--budget", "17");
    assertSame("budget?budget=17&fill=true", "solve", "--budget", "17", "--fill");
    assertSame("cover?cover=90%25", "solve", "--cover", "90%");
    assertThat(site.get("api/cover?network=village&cover=100%25&version=2&format=csv").body())
        .isEqualTo(cli("csv", "solve", "--cover", "100%", "--to-version", "2"));
    assertThat(site.get("api/cover?network=village&cover=90%25&format=csv").body())
        .isEqualTo(cli("csv", "solve", "--cover", "90%"));
    assertThat(site.json("api/phases?network=village&stageBudget=12&fill=true").get("phases"))
        .map(JsonNode::toString)
        .containsExactlyElementsOf(
            cli("json", "phases", "--stage-budget", "12", "--fill").lines().toList());
    assertSame("explain?node=b", "explain", "--node", "b");
    assertThat(site.json("api/phases?network=village").get("phases"))
        .map(JsonNode::toString)
        .containsExactlyElementsOf(cli("json", "phases").lines().toList());
    for (String format : List.of("csv", "geojson")) {
      assertThat(site.get("api/phases?network=village&format=" + format).body())
          .isEqualTo(cli(format, "phases"));
    }
  }

  @Test
  void showsVersionsInAnyOrder() throws Exception {
    for (int version : new int[] {3, 2, 1, 3}) {
      JsonNode plan = site.json("api/plan?network=village&version=" + version);
      assertThat(plan.get("version").asInt()).isEqualTo(version);
      assertThat(plan.get("profit").textValue()).isEqualTo(version == 2 ? "70" : "30");
    }
    assertThat(
            site.json("api/view/status?network=village").get("history").findValuesAsText("version"))
        .containsExactly("1", "2", "3");
  }

  @Test
  void aReplayThatRunsOutOfTimeKeepsItsPlace() {
    try (IncrementalReplay follower =
        new IncrementalReplay(DeploymentTopics.of(deployment.cluster), "village", 0)) {
      assertThat(follower.advance(3, Duration.ZERO)).isNull();
      assertThat(follower.version()).isLessThan(3);
      Recommendation last =
          await()
              .atMost(Deployment.PATIENCE)
              .until(() -> follower.advance(3, Duration.ZERO), Objects::nonNull);
      assertThat(last.removed()).containsExactly("b");
    }
  }

  @Test
  void showsEachOutcomeAsSoonAsItIsCommitted() throws Exception {
    deployment.accept(Site.village("busy"));
    for (int profit = 31; profit < 34; profit++) {
      deployment.accept(NetworkEvent.of("busy", Change.upsert("a").withProfit("" + profit)));
      assertThat(site.json("api/plan?network=busy").get("profit").asInt()).isEqualTo(profit);
    }
    deployment.publish(
        NetworkEvent.of("busy", Change.upsert("c").withParent("absent").withCost("1")));
    assertThat(site.json("api/rejections?network=busy").findValuesAsText("reason"))
        .containsExactly("UNKNOWN_PARENT");
    assertThat(site.json("api/rejections?network=village").get("rejections")).isEmpty();

    deployment.accept(NetworkEvent.of("busy", Change.remove("root")));
    assertThat(site.json("api/plan?network=busy").get("nodes")).isEmpty();
    assertThat(site.json("api/view/scene?network=busy&version=5").at("/dots/id")).isEmpty();
    site.get("api/phases?network=busy").isProblem(422, "UNANSWERABLE", "empty");
  }

  @Test
  void takesAnyCharacterInAnId() throws Exception {
    String node = "../a/b?c=%2F#+ ü";
    for (String id : List.of("..", "50% #1?&+\\ 森")) {
      deployment.accept(NetworkEvent.of(id, Change.upsert(node).withCost("1")));
      JsonNode answer =
          site.json("api/explain?network=" + Site.escape(id) + "&node=" + Site.escape(node));
      assertThat(answer.get("networkId").asText()).isEqualTo(id);
      assertThat(answer.get("nodeId").asText()).isEqualTo(node);
    }
  }

  @Test
  void listsNetworksAPageAtATime() throws Exception {
    Stream.of("row-c", "row-a", "row-b").map(Site::village).forEach(deployment::accept);
    JsonNode first = site.json("api/networks?contains=ROW&limit=2");
    assertThat(first.findValuesAsText("networkId")).containsExactly("row-a", "row-b");
    assertThat(first.get("total").asInt()).isEqualTo(3);
    assertThat(first.at("/networks/0/ratio").asDouble()).isEqualTo(2.0);
    JsonNode last = site.json("api/networks?contains=ROW&after=" + first.get("next").asText());
    assertThat(last.findValuesAsText("networkId")).containsExactly("row-c");
    assertThat(last.get("next").isNull()).isTrue();
  }

  @Test
  void aWhatIfPublishesNothing() throws Exception {
    String path = "api/what-if?network=village";
    int events = deployment.records(deployment.cluster.topics().events()).size();
    String change = "{\"changes\":[{\"op\":\"UPSERT\",\"nodeId\":\"b\",\"%s\":%s}]}";
    JsonNode accepted = site.post(path, JSON, change.formatted("profit", 40)).json();
    assertThat(accepted.get("added")).map(JsonNode::asText).containsExactly("b");
    assertThat(accepted.at("/after/profit").asText()).isEqualTo("70");
    assertThat(
            site.post(path, JSON, change.formatted("parentId", "\"x\""))
                .json()
                .at("/rejection/reason")
                .asText())
        .isEqualTo("UNKNOWN_PARENT");
    assertThat(site.json("api/plan?network=village").get("profit").asText()).isEqualTo("30");
    assertThat(deployment.records(deployment.cluster.topics().events())).hasSize(events);
  }

  @Test
  void refusalsNameTheCause() throws Exception {
    site.get("api/plan").isProblem(400, "BAD_REQUEST", "network is missing");
    site.get("api/plan?network=village&verison=1").isProblem(400, "BAD_REQUEST", "'verison'");
    site.get("api/plan?network=village&version=0").isProblem(400, "BAD_REQUEST", "from 1");
    site.get("api/plan?network=village&version=4").isProblem(404, "NO_SUCH_VERSION", "1 to 3");
    site.get("api/plan?network=Village").isProblem(404, "NO_SUCH_NETWORK", "'Village'");
    site.get("api/explain?network=village&node=z").isProblem(404, "NO_SUCH_NODE", "'z'");
    site.get("api/budget?network=village&budget=lots").isProblem(400, "BAD_REQUEST", "'lots'");
    site.get("api/budget?network=village&budget=20&fill=yes")
        .isProblem(400, "BAD_REQUEST", "true or false");
    site.get("api/phases?network=village&fill=true").isProblem(400, "BAD_REQUEST", "stageBudget");
    site.get("api/cover?network=village&cover=101%25").isProblem(400, "BAD_REQUEST", "0% to 100%");
    site.get("api/cover?network=village&cover=9000")
        .isProblem(422, "UNANSWERABLE", "the most that can be had");
    site.get("api/budget?network=village&budget=9").isProblem(422, "UNANSWERABLE", "cost 10");
    site.get("api/nothing").isProblem(404, "NO_SUCH_ROUTE", "/api/networks");
    site.get("assets/Page.class").isProblem(404, "NO_SUCH_ROUTE", "Page.class");
    String whatIf = "api/what-if?network=village";
    site.get(whatIf).isProblem(405, "WRONG_METHOD", "POST");
    site.post(whatIf, "text/plain", "{}").isProblem(415, "NOT_JSON", "Content-Type");
    site.post(whatIf, JSON, "{").isProblem(400, "BAD_REQUEST", "not JSON");
    site.post(whatIf, JSON, "{}{}").isProblem(400, "BAD_REQUEST", "2 events");
    site.post(whatIf, JSON, " ".repeat((1 << 20) + 1)).isProblem(413, "BODY_TOO_LARGE", "1 MiB");
  }

  @Test
  void servesTheDrawingLibraryFromTheClassPath() throws Exception {
    assertThat(site.get("").body()).contains("assets/d3.min.js");
    assertThat(site.get("assets/d3.min.js").body()).startsWith("// https://d3js.org");
  }

  @Test
  void readsNothingUntilAskedAndRecoversFromOutages() throws Exception {
    Settings real = deployment.settings;
    try (Relay kafka = new Relay();
        Relay registry = new Relay();
        Site cutOff =
            new Site(
                real.with(Setting.BOOTSTRAP_SERVERS, kafka.address())
                    .with(Setting.SCHEMA_REGISTRY_URL, "http://" + registry.address())
                    .with("default.api.timeout.ms", "1000"),
                deployment.service(),
                deployment.metrics())) {
      String path = "api/plan?network=village";
      assertThat(cutOff.get("").status()).isEqualTo(200);
      assertThat(kafka.callers()).isZero();
      cutOff.get(path).isProblem(503, "UNAVAILABLE", kafka.address());

      kafka.passOnTo(real.get(Setting.BOOTSTRAP_SERVERS));
      await()
          .atMost(Deployment.PATIENCE)
          .untilAsserted(() -> cutOff.get(path).isProblem(503, "UNAVAILABLE", registry.address()));

      registry.passOnTo(real.get(Setting.SCHEMA_REGISTRY_URL));
      await()
          .atMost(Deployment.PATIENCE)
          .untilAsserted(() -> assertThat(cutOff.json(path)).isEqualTo(site.json(path)));
    }
  }

  @Test
  void answersOnLoopbackToLocalNamesOnly() throws Exception {
    try (Socket socket = new Socket(Loopback.ADDRESS, URI.create(site.url()).getPort())) {
      socket
          .getOutputStream()
          .write(
              "GET /api/networks HTTP/1.1\r\nHost: elsewhere.example\r\nConnection: close\r\n\r\n"
                  .getBytes(UTF_8));
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .startsWith("HTTP/1.1 403")
          .contains("FOREIGN_HOST")
          .doesNotContain("village");
    }
  }

  @Test
  void aTokenGuardsAllButHealth() throws Exception {
    Settings settings = deployment.settings.with(Setting.HTTP_TOKEN, "sesame");
    try (Site guarded = new Site(settings, deployment.service(), deployment.metrics())) {
      String basic = "Basic " + Base64.getEncoder().encodeToString("anyone:sesame".getBytes(UTF_8));
      for (String path : List.of("", "assets/main.js", "metrics", "api/networks")) {
        guarded.get(path).isProblem(401, "TOKEN_NEEDED", "Bearer");
        for (String offer : List.of("Bearer sesame", basic, "Bearer barley", "Basic !")) {
          assertThat(guarded.send(guarded.request(path).header("Authorization", offer)).status())
              .isEqualTo(offer.equals(basic) || offer.endsWith("sesame") ? 200 : 401);
        }
      }
      assertThat(guarded.get("health/live").status()).isEqualTo(200);
    }
  }

  private static void assertSame(String route, String... command) throws Exception {
    ObjectNode answer = (ObjectNode) site.json("api/" + route + "&network=village");
    assertThat(answer.remove("networkId").asText()).isEqualTo("village");
    assertThat(answer.remove("version").asInt()).isEqualTo(3);
    assertThat(answer).isEqualTo(new ObjectMapper().readTree(cli("json", command)));
  }

  private static String cli(String format, String... command) {
    Stream<String> flags = Stream.of("--network", "village", "--format", format);
    return deployment
        .cli("", Stream.concat(Stream.of(command), flags).toArray(String[]::new))
        .out();
  }
}
