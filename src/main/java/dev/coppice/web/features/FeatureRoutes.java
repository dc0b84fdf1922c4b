package dev.coppice.web.features;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.coppice.json.Json;
import dev.coppice.network.model.Text;
import dev.coppice.web.cache.NetworkSummary;
import dev.coppice.web.cache.ViewCache;
import dev.coppice.web.cache.Views;
import dev.coppice.web.http.Deadline;
import dev.coppice.web.http.HttpProblem;
import dev.coppice.web.http.JsonReplies;
import dev.coppice.web.http.QueryParameters;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The routes of OGC API Features, Part 1. {@code openapi.json}, beside this class, describes them.
 */
public final class FeatureRoutes {
  private static final String ROOT = "/api/features";
  private static final String GEOJSON = "application/geo+json";
  private static final String OPENAPI = "application/vnd.oai.openapi+json;version=3.0";
  private static final String CONFORMANCE =
      "http://www.opengis.net/spec/ogcapi-features-1/1.0/conf/";
  private static final int DEFAULT_LIMIT = 1000;
  private static final int MAX_LIMIT = 10_000;

  record Link(String href, String rel, String type) {}

  private final Views views;

  public FeatureRoutes(Views views) {
    this.views = views;
  }

  public void addTo(RoutesConfig routes) {
    routes.get(ROOT, FeatureRoutes::landing);
    routes.get(ROOT + "/api", FeatureRoutes::definition);
    routes.get(ROOT + "/conformance", FeatureRoutes::conformance);
    routes.get(ROOT + "/collections", views.admit(this::collections));
    routes.get(ROOT + "/collections/{collectionId}", views.admit(this::collection));
    routes.get(ROOT + "/collections/{collectionId}/items", views.admit(this::items));
    routes.get(ROOT + "/collections/{collectionId}/items/{featureId}", views.admit(this::item));
  }

  private static void landing(Context context) throws IOException {
    query(context);
    String root = root(context);
    JsonReplies.json(
        context,
        Map.of(
            "title", "Coppice",
            "description", "Each network with its plan, as of its latest version.",
            "links",
                List.of(
                    new Link(root, "self", JsonReplies.JSON),
                    new Link(root + "/api", "service-desc", OPENAPI),
                    new Link(root + "/conformance", "conformance", JsonReplies.JSON),
                    new Link(root + "/collections", "data", JsonReplies.JSON))));
  }

  private static void definition(Context context) throws IOException {
    query(context);
    try (InputStream in = FeatureRoutes.class.getResourceAsStream("openapi.json")) {
      ObjectNode api = (ObjectNode) Json.MAPPER.readTree(in);
      api.putArray("servers").addObject().put("url", root(context));
      context.contentType(OPENAPI).result(JsonReplies.bytes(api));
    }
  }

  private static void conformance(Context context) throws IOException {
    query(context);
    JsonReplies.json(
        context,
        Map.of(
            "conformsTo", Stream.of("core", "oas30", "geojson").map(CONFORMANCE::concat).toList()));
  }

  private void collections(Context context, Deadline deadline) throws IOException {
    query(context);
    String root = root(context);
    List<NetworkSummary> networks =
        views.catalog.ask(deadline, known -> known.list("", "", Integer.MAX_VALUE)).networks();
    JsonReplies.json(
        context,
        Map.of(
            "links", List.of(new Link(root + "/collections", "self", JsonReplies.JSON)),
            "collections",
                networks.stream().map(network -> describe(root, network.networkId())).iterator()));
  }

  private void collection(Context context, Deadline deadline) throws IOException {
    try (ViewCache.Held held = open(context, query(context), deadline)) {
      Map<String, Object> fields = describe(root(context), networkId(context));
      String note = new FeatureLayer(held.snapshot).note();
      if (note != null) {
        fields.put("note", note);
      }
      JsonReplies.json(context, fields);
    }
  }

  private void items(Context context, Deadline deadline) throws IOException {
    QueryParameters query =
        query(context, "limit", "bbox", "datetime", "inPlan", "phase", "version", "start");
    FeatureFilter filter = new FeatureFilter(query);
    long limit = Math.min(MAX_LIMIT, query.count("limit", Long.MAX_VALUE, DEFAULT_LIMIT));
    long skipped = query.count("start", Long.MAX_VALUE, 1) - 1;
    try (ViewCache.Held held = open(context, query, deadline)) {
      FeatureLayer layer = new FeatureLayer(held.snapshot);
      int[] rows =
          views.snapshots.compute(
              deadline,
              () ->
                  IntStream.range(0, layer.size())
                      .filter(row -> filter.matches(layer, row))
                      .toArray());
      int from = (int) Math.min(skipped, rows.length);
      int to = (int) Math.min(from + limit, rows.length);
      String items = collectionUrl(root(context), networkId(context)) + "/items";
      List<Link> links =
          new ArrayList<>(List.of(new Link(pageUrl(items, context, layer, from), "self", GEOJSON)));
      if (to < rows.length) {
        links.add(new Link(pageUrl(items, context, layer, to), "next", GEOJSON));
      }
      try (JsonGenerator json = begin(context, layer, links)) {
        json.writeStringField("type", "FeatureCollection");
        json.writeNumberField("numberMatched", rows.length);
        json.writeNumberField("numberReturned", to - from);
        json.writeArrayFieldStart("features");
        for (int at = from; at < to; at++) {
          json.writeStartObject();
          layer.write(json, rows[at]);
          json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
      }
    }
  }

  private void item(Context context, Deadline deadline) throws IOException {
    String nodeId = PathId.parse(context.pathParam("featureId"));
    try (ViewCache.Held held = open(context, query(context, "version"), deadline)) {
      FeatureLayer layer = new FeatureLayer(held.snapshot);
      int row = views.snapshots.compute(deadline, () -> layer.rowOf(nodeId));
      if (row < 0) {
        throw new HttpProblem(
            HttpProblem.Kind.NO_SUCH_NODE,
            "There is no node "
                + Text.quote(nodeId)
                + " at version "
                + layer.version()
                + ". Take the id of a feature from the collection's items.");
      }
      String collection = collectionUrl(root(context), networkId(context));
      List<Link> links =
          List.of(
              new Link(
                  collection + "/items/" + PathId.of(nodeId) + "?version=" + layer.version(),
                  "self",
                  GEOJSON),
              new Link(collection, "collection", JsonReplies.JSON));
      try (JsonGenerator json = begin(context, layer, links)) {
        layer.write(json, row);
        json.writeEndObject();
      }
    }
  }

  private ViewCache.Held open(Context context, QueryParameters query, Deadline deadline) {
    return views.open(networkId(context), query.version(), false, deadline);
  }

  private static JsonGenerator begin(Context context, FeatureLayer layer, List<Link> links)
      throws IOException {
    context.contentType(GEOJSON).header("Coppice-Version", Long.toString(layer.version()));
    JsonGenerator json = Json.MAPPER.createGenerator(context.outputStream());
    json.writeStartObject();
    json.writeObjectField("links", links);
    if (layer.note() != null) {
      json.writeStringField("note", layer.note());
    }
    return json;
  }

  /** It has no extent, as the list would have to load every network for that. */
  private static Map<String, Object> describe(String root, String networkId) {
    String url = collectionUrl(root, networkId);
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("id", PathId.of(networkId));
    fields.put("title", networkId);
    fields.put(
        "description",
        "Each node, as the link from its parent. A network without longitudes and latitudes has no geometry.");
    fields.put("itemType", "feature");
    fields.put(
        "links",
        List.of(
            new Link(url, "self", JsonReplies.JSON), new Link(url + "/items", "items", GEOJSON)));
    return fields;
  }

  /** It names the version, so that the pages of one listing fit together. */
  private static String pageUrl(String items, Context context, FeatureLayer layer, int skipped) {
    Map<String, String> parameters = new LinkedHashMap<>();
    context.queryParamMap().forEach((name, values) -> parameters.put(name, values.get(0)));
    parameters.put("version", Long.toString(layer.version()));
    parameters.put("start", Integer.toString(skipped + 1));
    return parameters.entrySet().stream()
        .map(one -> one.getKey() + '=' + URLEncoder.encode(one.getValue(), UTF_8))
        .collect(Collectors.joining("&", items + '?', ""));
  }

  /** Clients add {@code f=json} to choose the only format that there is. */
  private static QueryParameters query(Context context, String... known) {
    QueryParameters query =
        new QueryParameters(
            context, Stream.concat(Stream.of(known), Stream.of("f")).toArray(String[]::new));
    if (!query.optional("f", "json").matches("(geo)?json")) {
      throw QueryParameters.bad("f can only be json.");
    }
    return query;
  }

  private static String networkId(Context context) {
    return PathId.parse(context.pathParam("collectionId"));
  }

  private static String collectionUrl(String root, String networkId) {
    return root + "/collections/" + PathId.of(networkId);
  }

  /** The address as the client knows it, which a proxy in between reports in these headers. */
  private static String root(Context context) {
    return forwarded(context, "Proto", "http")
        + "://"
        + forwarded(context, "Host", String.valueOf(context.host()))
        + forwarded(context, "Prefix", "")
        + ROOT;
  }

  private static String forwarded(Context context, String what, String otherwise) {
    String values = context.header("X-Forwarded-" + what);
    return values == null ? otherwise : values.split(",", 2)[0].strip();
  }
}
