package dev.coppice.embedded;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.embedded.SchemaStore.Entry;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.Schema;

/**
 * The part of Confluent's REST API that serializers use. It deletes nothing and checks no
 * compatibility.
 */
final class RegistryApi {
  /** An error in Confluent's numbering, where a five-digit code starts with its HTTP status. */
  static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int code;

    Failure(int code, String message) {
      super(message, null, false, false);
      this.code = code;
    }

    int status() {
      return code < 1000 ? code : code / 100;
    }

    Object body() {
      return Map.of("error_code", code, "message", String.valueOf(getMessage()));
    }
  }

  private final SchemaStore store;

  RegistryApi(SchemaStore store) {
    this.store = store;
  }

  Object get(List<String> path) {
    if (path.isEmpty()) {
      return Map.of();
    } else if (matches(path, "config")) {
      return Map.of("compatibilityLevel", "NONE");
    } else if (matches(path, "schemas", "types")) {
      return List.of("AVRO");
    } else if (matches(path, "schemas", "ids", "*")) {
      return found(store.first(e -> Integer.toString(e.id()).equals(path.get(2))));
    } else if (matches(path, "schemas", "guids", "*")) {
      return found(store.first(e -> e.guid().equalsIgnoreCase(path.get(2))));
    } else if (matches(path, "subjects")) {
      return store.all(e -> e.version() == 1).stream().map(Entry::subject).sorted().toList();
    } else if (matches(path, "subjects", "*", "versions")) {
      return versions(path.get(1)).stream().map(Entry::version).toList();
    } else if (matches(path, "subjects", "*", "versions", "*")) {
      List<Entry> versions = versions(path.get(1));
      String wanted =
          path.get(3).matches("latest|-1") ? Integer.toString(versions.size()) : path.get(3);
      return versions.stream()
          .filter(e -> Integer.toString(e.version()).equals(wanted))
          .findFirst()
          .orElseThrow(() -> new Failure(40402, "Version not found."));
    }
    throw noSuchRoute();
  }

  Object post(List<String> path, JsonNode body) {
    if (matches(path, "subjects", "*", "versions")) {
      return store.register(path.get(1), normalised(body));
    } else if (matches(path, "subjects", "*")) {
      String schema = normalised(body);
      return found(
          versions(path.get(1)).stream().filter(e -> e.schema().equals(schema)).findFirst());
    }
    throw noSuchRoute();
  }

  private List<Entry> versions(String subject) {
    List<Entry> versions = store.all(e -> e.subject().equals(subject));
    if (versions.isEmpty()) {
      throw new Failure(40401, "Subject not found.");
    }
    return versions;
  }

  private static Entry found(Optional<Entry> entry) {
    return entry.orElseThrow(() -> new Failure(40403, "Schema not found."));
  }

  private static Failure noSuchRoute() {
    return new Failure(404, "The embedded registry has no such route.");
  }

  private static String normalised(JsonNode body) {
    if (!body.path("schemaType").asText("AVRO").equals("AVRO")
        || !body.path("references").isEmpty()) {
      throw new Failure(42201, "The embedded registry takes Avro schemas without references only.");
    }
    try {
      return new Schema.Parser().parse(body.path("schema").asText()).toString();
    } catch (RuntimeException e) {
      throw new Failure(42201, "The field 'schema' is not a valid Avro schema: " + e.getMessage());
    }
  }

  private static boolean matches(List<String> path, String... pattern) {
    boolean same = path.size() == pattern.length;
    for (int i = 0; same && i < pattern.length; i++) {
      same = pattern[i].equals("*") || pattern[i].equals(path.get(i));
    }
    return same;
  }
}
