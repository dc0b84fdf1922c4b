package dev.coppice.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.Deployment;
import dev.coppice.config.Setting;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class EventRouteIT {
  private static final String JSON = "application/json";
  private static final String ROOT =
      "{\"changes\": [{\"op\": \"UPSERT\", \"nodeId\": \"hub\", \"cost\": 4, \"profit\": 0.1}]}";
  private static Deployment deployment;
  private static Site site;

  @BeforeAll
  static void start() {
    deployment = new Deployment(2, Map.of("http.allow.writes", "true")).start();
    site = new Site(deployment);
  }

  @AfterAll
  static void stop() {
    site.close();
    deployment.close();
  }

  private static Site.Reply post(Site to, String query, String body, String... headers)
      throws IOException, InterruptedException {
    HttpRequest.Builder request =
        to.request("api/events?" + query)
            .header("Content-Type", JSON)
            .POST(HttpRequest.BodyPublishers.ofString(body));
    return to.send(headers.length == 0 ? request : request.headers(headers));
  }

  private static List<ConsumerRecord<byte[], byte[]>> sent(String networkId) {
    return deployment.records(deployment.cluster.topics().events()).stream()
        .filter(record -> new String(record.key(), UTF_8).equals(networkId))
        .toList();
  }

  @Test
  void answersWithTheOutcomeAndPassesTheTraceOn() throws IOException, InterruptedException {
    String parent = "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01";
    Site.Reply reply =
        post(
            site,
            "network=north",
            ROOT,
            "traceparent",
            parent,
            "tracestate",
            "a=1",
            "tracestate",
            "b=2");
    assertThat(reply.status()).as(reply.body()).isEqualTo(200);
    assertThat(reply.json().get("profit").asText()).isEqualTo("0.1");
    assertThat(reply.json().get("version").asInt()).isEqualTo(1);
    Headers headers = sent("north").get(0).headers();
    assertThat(headers.lastHeader("traceparent").value()).asString(UTF_8).isEqualTo(parent);
    assertThat(headers.lastHeader("tracestate").value()).asString(UTF_8).isEqualTo("a=1,b=2");

    post(site, "network=north", ROOT.replace("hub", "other"))
        .isProblem(422, "SECOND_ROOT", "'other'");
    post(site, "network=a%2Fb", ROOT).isProblem(422, "INVALID_ID", "'/'");
    post(site, "", "{\"networkId\": \"\"}").isProblem(422, "INVALID_ID", "0 bytes");
  }

  @Test
  void anEventThatNeedsPartsHasOneAnswer() throws IOException, InterruptedException {
    String leaves =
        IntStream.range(0, 1500)
            .mapToObj(
                i ->
                    ", {\"op\": \"UPSERT\", \"nodeId\": \"n%d\", \"parentId\": \"hub\", \"cost\": 1, \"label\": \"%s\"}"
                        .formatted(i, "x".repeat(1000)))
            .collect(Collectors.joining());
    assertThat(
            post(site, "network=large", ROOT.replace("]}", leaves + "]}"))
                .json()
                .get("networkSize")
                .asInt())
        .isEqualTo(1501);
    assertThat(sent("large")).hasSizeGreaterThan(1);
  }

  @Test
  void whatIsRefusedIsNotSent() throws IOException, InterruptedException {
    String query = "network=unsent";
    post(site, query, "{").isProblem(400, "BAD_REQUEST", "JSON");
    post(site, query, ROOT + ROOT).isProblem(400, "BAD_REQUEST", "2 events");
    post(site, query, "{\"networkId\": \"other\"}").isProblem(400, "BAD_REQUEST", "'other'");
    post(site, query, "{\"eventId\": \"e\", \"part\": 1, \"parts\": 2}")
        .isProblem(400, "BAD_REQUEST", "one part");
    post(site, query, ROOT + " ".repeat(4 << 20)).isProblem(413, "BODY_TOO_LARGE", "coppice send");
    for (String type :
        List.of(
            "text/plain", "application/x-www-form-urlencoded", "text/plain; application/json")) {
      site.post("api/events?" + query, type, ROOT).isProblem(415, "NOT_JSON", "Content-Type");
    }
    for (String origin : List.of("https://elsewhere.example", "null", "http://127.0.0.1:1")) {
      post(site, query, ROOT, "Origin", origin).isProblem(403, "FOREIGN_ORIGIN", "another site");
    }
    for (String relation : List.of("cross-site", "same-site")) {
      post(site, query, ROOT, "Sec-Fetch-Site", relation)
          .isProblem(403, "FOREIGN_ORIGIN", "another site");
    }
    try (Site readOnly = site(Setting.HTTP_ALLOW_WRITES, false);
        Site guarded = site(Setting.HTTP_TOKEN, "sesame")) {
      post(readOnly, query, ROOT).isProblem(403, "WRITES_OFF", "--http-allow-writes");
      assertThat(readOnly.json("api/view/access").get("writes").asBoolean()).isFalse();
      post(guarded, query, ROOT).isProblem(401, "TOKEN_NEEDED", "Bearer");
    }
    assertThat(sent("unsent")).isEmpty();
    assertThat(post(site, query, ROOT, "Origin", site.url().replaceFirst("/$", "")).status())
        .isEqualTo(200);
  }

  @Test
  void aLateOutcomeCanBeFoundFromTheAnswer() throws IOException, InterruptedException {
    deployment.stop();
    Site.Reply reply;
    try {
      reply = post(site, "network=late&timeout=1", ROOT);
    } finally {
      deployment.start();
    }
    reply.isProblem(202, "OUTCOME_PENDING", "was sent");
    JsonNode outcome =
        deployment
            .cli(
                "",
                "watch",
                "--all",
                "--from-beginning",
                "--network=late",
                "--max=1",
                "--format=json")
            .lastJson();
    for (String field : List.of("sourcePartition", "sourceOffset")) {
      assertThat(outcome.get(field)).isEqualTo(reply.json().get(field));
    }
  }

  private static Site site(Setting setting, Object value) {
    return new Site(
        deployment.settings.with(setting, value), deployment.service(), deployment.metrics());
  }
}
