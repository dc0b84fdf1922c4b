package dev.coppice.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * schemas/openapi.yaml, and a check of values against it. The check is stricter than JSON Schema:
 * the file lets later releases add fields, but this release must have none that it does not
 * describe.
 */
final class OpenApi {
  final JsonNode document = new YAMLMapper().readTree(Path.of("schemas", "openapi.yaml").toFile());

  OpenApi() throws IOException {}

  JsonNode resolve(JsonNode node) {
    return node.has("$ref") ? document.requiredAt(node.get("$ref").asText().substring(1)) : node;
  }

  /** By method and path, as in {@code GET /metrics}. */
  Map<String, JsonNode> operations() {
    Map<String, JsonNode> operations = new TreeMap<>();
    document
        .get("paths")
        .forEachEntry(
            (path, methods) ->
                methods.forEachEntry(
                    (method, operation) ->
                        operations.put(method.toUpperCase(Locale.ROOT) + " " + path, operation)));
    return operations;
  }

  List<JsonNode> queryParameters(JsonNode operation) {
    return operation
        .path("parameters")
        .valueStream()
        .map(this::resolve)
        .filter(p -> p.get("in").asText().equals("query"))
        .toList();
  }

  /** The properties of a schema, with those of its {@code allOf}. */
  Map<String, JsonNode> properties(JsonNode schema) {
    Map<String, JsonNode> properties = new TreeMap<>();
    parts(schema).forEach(part -> part.path("properties").forEachEntry(properties::put));
    return properties;
  }

  void check(JsonNode value, JsonNode given, String place) {
    JsonNode schema = resolve(given);
    if (schema.has("oneOf")) {
      check(value, schema.get("oneOf").get(value.isNull() ? 1 : 0), place);
      return;
    }
    String type = value.getNodeType().name().toLowerCase(Locale.ROOT);
    for (JsonNode part : parts(schema)) {
      JsonNode allowed = part.required("type");
      assertThat(allowed.isArray() ? texts(allowed) : List.of(allowed.asText()))
          .as(place)
          .containsAnyOf(type, value.isIntegralNumber() ? "integer" : type);
      texts(part.path("required"))
          .forEach(name -> assertThat(value.has(name)).as("%s.%s", place, name).isTrue());
    }
    if (schema.has("enum")) {
      assertThat(texts(schema.get("enum"))).as(place).contains(value.asText());
    }
    Map<String, JsonNode> properties = properties(schema);
    value.forEachEntry(
        (name, field) -> {
          assertThat(properties.keySet()).as(place).contains(name);
          check(field, properties.get(name), place + "." + name);
        });
    if (value.isArray()) {
      value.forEach(item -> check(item, schema.required("items"), place + "[]"));
    }
  }

  static List<String> texts(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }

  private List<JsonNode> parts(JsonNode given) {
    JsonNode schema = resolve(given);
    return schema.has("allOf")
        ? schema.get("allOf").valueStream().flatMap(part -> parts(part).stream()).toList()
        : List.of(schema);
  }
}
