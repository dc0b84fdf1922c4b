package dev.coppice.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.Deployment;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds {@code /api/features} to OGC API Features, Part 1. Comments name its requirements. */
class FeaturesIT {
  private static final String ITEMS = "api/features/collections/street/items";

  private static Deployment deployment;
  private static Site site;

  @BeforeAll
  static void start() {
    deployment = Deployment.started(1);
    deployment.accept(Site.street("street", 30));
    site = new Site(deployment);
  }

  @AfterAll
  static void stop() {
    site.close();
    deployment.close();
  }

  @Test
  void theLandingPageLeadsToEverything() throws IOException, InterruptedException {
    // core/root-success, core/api-definition-success, core/conformance-success
    JsonNode landing = site.json("api/features");
    assertThat(OpenApi.texts(follow(landing, "conformance").get("conformsTo")))
        .map(uri -> uri.replace("http://www.opengis.net/spec/ogcapi-features-1/1.0/conf/", ""))
        .containsExactlyInAnyOrder("core", "oas30", "geojson");
    // oas30/oas-impl, oas30/completeness
    JsonNode definition = follow(landing, "service-desc");
    assertThat(site.routes().stream().filter(route -> route.contains("/api/features")))
        .containsExactlyInAnyOrderElementsOf(
            definition
                .get("paths")
                .propertyStream()
                .map(path -> "GET /api/features" + path.getKey().replaceFirst("^/$", ""))
                .toList());
    // core/fc-md-links, core/fc-md-items-links, core/sfc-md-success
    JsonNode collections = follow(landing, "data");
    assertThat(follow(collections, "self")).isEqualTo(collections);
    JsonNode street =
        collections
            .get("collections")
            .valueStream()
            .filter(one -> one.get("id").asText().equals("street"))
            .findFirst()
            .orElseThrow();
    assertThat(follow(street, "self")).isEqualTo(street);
    // core/fc-response, core/fc-links, core/fc-numberReturned, geojson/content
    JsonNode items = follow(street, "items");
    assertThat(items.get("type").asText()).isEqualTo("FeatureCollection");
    assertThat(follow(items, "self")).isEqualTo(items);
    assertThat(
            List.of(
                items.get("numberMatched").asInt(),
                items.get("numberReturned").asInt(),
                items.get("features").size()))
        .containsOnly(31);
    // core/f-success, core/f-links
    JsonNode house = site.json(ITEMS + "/house-2");
    assertThat(follow(house, "self")).isEqualTo(house);
    assertThat(follow(house, "collection")).isEqualTo(street);
    assertThat(house.at("/geometry/coordinates")).hasToString("[[9.001,50.0],[9.002,50.0]]");
    assertThat(house.at("/properties/inPlan").asBoolean()).isTrue();
  }

  @Test
  void takesTheParametersThatItsDefinitionListsAndNoOthers()
      throws IOException, InterruptedException {
    // core/query-param-unknown
    JsonNode definition = site.json("api/features/api");
    for (Map.Entry<String, JsonNode> path : definition.get("paths").properties()) {
      List<String> names =
          path.getValue()
              .at("/get/parameters")
              .valueStream()
              .map(reference -> definition.requiredAt(reference.get("$ref").asText().substring(1)))
              .filter(parameter -> parameter.get("in").asText().equals("query"))
              .map(parameter -> parameter.get("name").asText())
              .toList();
      site.get(
              "api/features"
                  + path.getKey().replace("{collectionId}", "street").replace("{featureId}", "root")
                  + "?other=1")
          .isProblem(400, "BAD_REQUEST", "Use " + String.join(", ", names) + ".");
    }
    // core/query-param-invalid
    for (String bad :
        List.of(
            "limit=0",
            "limit=x",
            "bbox=1,2,3",
            "bbox=0,5,1,4",
            "bbox=0,0,200,1",
            "bbox=NaN,0,1,1",
            "datetime=soon",
            "datetime=../..",
            "inPlan=maybe",
            "phase=-1",
            "f=xml")) {
      site.get(ITEMS + "?" + bad).isProblem(400, "BAD_REQUEST", bad.split("=", 2)[0]);
    }
    site.get(ITEMS + "/nobody").isProblem(404, "NO_SUCH_NODE", "nobody");
    site.get("api/features/collections/nowhere").isProblem(404, "NO_SUCH_NETWORK", "nowhere");
  }

  @Test
  void filters() throws IOException, InterruptedException {
    // core/fc-bbox-response: a link that only crosses the box matches, as does a feature with no
    // geometry.
    assertThat(ids("bbox=9.0042,49,9.0048,51")).containsExactly("root", "house-5");
    assertThat(ids("bbox=9.0042,49,0,9.0048,51,100")).containsExactly("root", "house-5");
    assertThat(ids("bbox=9.0285,49,-170,51")).containsExactly("root", "house-29", "house-30");
    assertThat(ids("bbox=9,50.1,10,51")).containsExactly("root");
    // core/fc-time-response, core/fc-limit-response-1
    assertThat(ids("datetime=2020-01-01T00:00:00Z/..&limit=99999999")).hasSize(31);

    List<String> plan = OpenApi.texts(site.json("api/plan?network=street").get("nodes"));
    assertThat(ids("inPlan=true")).hasSizeBetween(2, 30).containsExactlyInAnyOrderElementsOf(plan);
    assertThat(ids("inPlan=false")).hasSize(31 - plan.size()).doesNotContainAnyElementsOf(plan);
    assertThat(ids("phase=2"))
        .isNotEmpty()
        .isEqualTo(OpenApi.texts(site.json("api/phases?network=street").at("/phases/1/added")));
  }

  @Test
  void thePagesOfAListingAreOfOneVersion() throws IOException, InterruptedException {
    deployment.accept(Site.street("changing", 10));
    JsonNode page = site.json("api/features/collections/changing/items?limit=3");
    List<JsonNode> features = new ArrayList<>();
    for (int last = 10; ; last--) {
      page.get("features").forEach(features::add);
      if (!page.get("links").findValuesAsText("rel").contains("next")) {
        break;
      }
      deployment.accept(NetworkEvent.of("changing", Change.remove("house-" + last)));
      page = follow(page, "next");
    }
    assertThat(features)
        .hasSize(11)
        .doesNotHaveDuplicates()
        .allMatch(one -> one.at("/properties/version").asInt() == 1);
    assertThat(site.json("api/features/collections/changing/items").get("numberMatched").asInt())
        .isEqualTo(8);
  }

  @Test
  void anyIdHasAPath() throws IOException, InterruptedException {
    for (String id : List.of("..", "a\\b c%2F?#", "Straße~41", "<b>")) {
      deployment.accept(NetworkEvent.of(id, Change.upsert(id).withCost("1")));
      JsonNode collection =
          site.json("api/features/collections")
              .get("collections")
              .valueStream()
              .filter(one -> one.get("title").asText().equals(id))
              .findFirst()
              .orElseThrow();
      String feature = follow(collection, "items").at("/features/0/id").asText();
      assertThat(
              site.json(
                      "api/features/collections/"
                          + collection.get("id").asText()
                          + "/items/"
                          + feature)
                  .at("/properties/id")
                  .asText())
          .isEqualTo(id);
    }
  }

  @Test
  void aNetworkWithoutLongitudesAndLatitudesIsNotDrawn() throws IOException, InterruptedException {
    // Metres of a national grid, a sketch in whole units, and a sketch in the unit square.
    double[][] positions = {
      {500_000, 5_500_000, 500_030, 5_500_000}, {10, 10, 12, 11}, {0.5, 0.5, 0.51, 0.5}
    };
    for (double[] at : positions) {
      deployment.accept(
          NetworkEvent.of(
              "grid",
              Change.upsert("a").withCost("1").withPosition(at[0], at[1]),
              Change.upsert("b").withParent("a").withCost("1").withPosition(at[2], at[3])));
      JsonNode items = site.json("api/features/collections/grid/items");
      assertThat(items.findValues("geometry")).hasSize(2).allMatch(JsonNode::isNull);
      assertThat(items.get("note").asText()).contains("longitudes and latitudes");
      assertThat(site.json("api/features/collections/grid").get("note"))
          .isEqualTo(items.get("note"));
    }
  }

  @Test
  void linksAreThoseOfAProxy() throws IOException, InterruptedException {
    Site.Reply reply =
        site.send(
            site.request("api/features")
                .header("X-Forwarded-Proto", "https")
                .header("X-Forwarded-Host", "plans.example")
                .header("X-Forwarded-Prefix", "/coppice"));
    assertThat(reply.json().findValuesAsText("href"))
        .hasSize(4)
        .allMatch(href -> href.startsWith("https://plans.example/coppice/api/features"));
  }

  private static List<String> ids(String query) throws IOException, InterruptedException {
    return site.json(ITEMS + "?" + query)
        .get("features")
        .valueStream()
        .map(one -> one.get("id").asText())
        .toList();
  }

  /** Gets a link, which must have the type that it says. */
  private static JsonNode follow(JsonNode from, String rel)
      throws IOException, InterruptedException {
    JsonNode link =
        from.get("links")
            .valueStream()
            .filter(one -> one.get("rel").asText().equals(rel))
            .findFirst()
            .orElseThrow();
    assertThat(link.get("href").asText()).startsWith(site.url());
    Site.Reply reply = site.get(link.get("href").asText().substring(site.url().length()));
    assertThat(reply.status()).as(reply.body()).isEqualTo(200);
    assertThat(reply.type()).startsWith(link.get("type").asText());
    return reply.json();
  }
}
