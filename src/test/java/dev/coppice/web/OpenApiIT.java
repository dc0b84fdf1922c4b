package dev.coppice.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.Deployment;
import dev.coppice.json.Json;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.planning.Explanation;
import dev.coppice.web.http.HttpProblem;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Holds schemas/openapi.yaml against a running server. {@link FeaturesIT} does so for its own
 * routes.
 */
class OpenApiIT {
  private static final String EDIT =
      """
      {"eventId": "e", "producer": "p", "sequence": 1, "objective": {"kind": "HURDLE", "rate": "0.5"}, "changes": [
        {"op": "UPSERT", "nodeId": "c", "parentId": "a", "profit": 9, "cost": "1", "pin": "NONE", "label": "C", "x": 1, "y": 2.5}]}
      """;
  private static final String BAD_EDIT =
      "{\"changes\": [{\"op\": \"REMOVE\", \"nodeId\": \"nobody\"}]}";
  private static final Map<String, String> SAMPLES =
      Map.of("network", "north", "node", "a", "budget", "20", "cover", "90%25");

  private static OpenApi api;
  private static Deployment deployment;
  private static Site site;

  @BeforeAll
  static void start() throws IOException {
    api = new OpenApi();
    deployment = new Deployment(1, Map.of("http.allow.writes", "true")).start();
    deployment.accept(Site.village("north"));
    site = new Site(deployment);
  }

  @AfterAll
  static void stop() {
    site.close();
    deployment.close();
  }

  @Test
  void describesEveryPublicRouteAndNoOther() {
    assertThat(
            site.routes().stream()
                .filter(
                    route ->
                        route.matches("[A-Z]+ /.+")
                            && !route.matches("\\w+ /(api/view/|api/features|assets/).*")))
        .containsExactlyInAnyOrderElementsOf(api.operations().keySet());
  }

  @Test
  void describesEveryParameterAndWhichAreNeeded() throws IOException, InterruptedException {
    for (Map.Entry<String, JsonNode> operation : api.operations().entrySet()) {
      String route = operation.getKey();
      List<JsonNode> parameters = api.queryParameters(operation.getValue());
      List<String> names = parameters.stream().map(p -> p.get("name").asText()).toList();
      List<String> needed =
          parameters.stream()
              .filter(p -> p.path("required").asBoolean())
              .map(p -> p.get("name").asText())
              .toList();
      if (route.contains("/api/")) {
        call(route, "unknown=1", BAD_EDIT, 400)
            .isProblem(400, "BAD_REQUEST", "Use " + String.join(", ", names) + ".");
      }
      for (String absent : needed) {
        call(route, query(needed.stream().filter(name -> !name.equals(absent))), BAD_EDIT, 400)
            .isProblem(400, "BAD_REQUEST", absent + " is missing");
      }
      call(
          route,
          query(needed.stream()),
          route.endsWith("events") ? "{\"networkId\": \"north\"}" : "{}",
          200);
    }
  }

  @Test
  void describesEveryKindOfAnswer() throws IOException, InterruptedException {
    call("POST /api/what-if", "network=north", EDIT, 200);
    call("POST /api/what-if", "network=north", BAD_EDIT, 200);
    call("POST /api/events", "network=north", EDIT, 200);
    call("POST /api/events", "network=north", EDIT, 422).isProblem(422, "DUPLICATE", "");
    assertThat(call("GET /api/rejections", "", "", 200).json().get("rejections")).isNotEmpty();
    for (String more :
        List.of(
            "stageBudget=12",
            "stageBudget=12&fill=true",
            "format=csv",
            "format=geojson",
            "format=html")) {
      call("GET /api/phases", "network=north&" + more, "", 200);
    }
    for (String format : List.of("json", "csv", "geojson", "html")) {
      call("GET /api/budget", "network=north&budget=17&fill=true&format=" + format, "", 200);
      call("GET /api/cover", "network=north&cover=5&format=" + format, "", 200);
    }
    call("GET /api/plan", "network=nowhere", "", 404);
    call("GET /api/budget", "network=north&budget=1", "", 422);
    deployment.stop();
    try {
      call("POST /api/events", "network=late&timeout=1", "{}", 202);
      call("GET /health/ready", "", "", 503);
    } finally {
      deployment.start();
      site.close();
      site = new Site(deployment);
    }
  }

  @Test
  void listsTheCodesAndFieldsThatTheCodeHas() {
    JsonNode schemas = api.document.at("/components/schemas");
    assertThat(OpenApi.texts(schemas.at("/Problem/properties/reason/enum")))
        .containsExactlyInAnyOrderElementsOf(names(HttpProblem.Kind.values()));
    assertThat(OpenApi.texts(schemas.at("/Explanation/properties/reason/enum")))
        .containsExactlyInAnyOrderElementsOf(names(Explanation.Why.values()));
    assertThat(api.properties(schemas.get("Change")).keySet())
        .containsExactlyInAnyOrderElementsOf(fields(Change.class));
    assertThat(api.properties(schemas.get("Event")).keySet())
        .containsExactlyInAnyOrderElementsOf(
            fields(NetworkEvent.class).stream().filter(name -> !name.matches("parts?")).toList());
  }

  private static List<String> names(Enum<?>[] constants) {
    return Arrays.stream(constants).map(Enum::name).toList();
  }

  private static List<String> fields(Class<?> record) {
    return Arrays.stream(record.getRecordComponents()).map(RecordComponent::getName).toList();
  }

  private static String query(Stream<String> names) {
    return names.map(name -> name + "=" + SAMPLES.get(name)).collect(Collectors.joining("&"));
  }

  /** Makes a request, and checks it and its answer against the file. */
  private static Site.Reply call(String route, String query, String body, int status)
      throws IOException, InterruptedException {
    JsonNode operation = api.operations().get(route);
    String path = route.substring(route.indexOf('/') + 1) + "?" + query;
    boolean posts = route.startsWith("POST");
    if (posts) {
      api.check(
          Json.MAPPER.readTree(body),
          operation.requiredAt("/requestBody/content/application~1json/schema"),
          "body");
    }
    Site.Reply reply = posts ? site.post(path, "application/json", body) : site.get(path);
    assertThat(reply.status()).as("%s: %s", path, reply.body()).isEqualTo(status);
    JsonNode responses = operation.get("responses");
    String listed = status >= 400 && !responses.has("" + status) ? "default" : "" + status;
    JsonNode content =
        api.resolve(responses.required(listed))
            .get("content")
            .required(reply.type().replaceFirst(";.*", ""));
    if (content.has("schema")) {
      api.check(reply.json(), content.get("schema"), path);
    }
    return reply;
  }
}
