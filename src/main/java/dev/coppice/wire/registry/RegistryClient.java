package dev.coppice.wire.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import dev.coppice.wire.avro.Codec;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The calls that Coppice makes of a Confluent-compatible schema registry. */
public final class RegistryClient {
  public static final int NO_SUCH_SCHEMA = 40403;
  private static final int NO_SUCH_SUBJECT = 40401;
  private static final int READ_ONLY = 42205;

  /**
   * A schema that the registry has.
   *
   * @param avro null if it is of another kind, or does not parse
   * @param validNames whether Avro's strict parser takes its names too
   */
  public record Stored(@Nullable Schema avro, boolean validNames) {}

  private final RegistryHttp http;
  private final boolean autoRegister;

  public RegistryClient(Settings settings) {
    this.http = new RegistryHttp(settings);
    this.autoRegister = settings.flag("auto.register.schemas", "true");
  }

  /** The id of our schema under a subject, registering it if the settings allow. */
  public int idOf(String subject, Codec<?> codec) {
    String body = JsonNodeFactory.instance.objectNode().put("schema", codec.schemaText).toString();
    RegistryHttp.Answer answer =
        http.call(subjectPath(subject) + (autoRegister ? "/versions" : ""), body);
    String file = "schemas/" + codec.schema.getName() + ".avsc";
    if (answer.errorCode() == NO_SUCH_SCHEMA || answer.errorCode() == NO_SUCH_SUBJECT) {
      throw new SetupException(
          "The subject "
              + subject
              + " lacks Coppice's schema, and auto.register.schemas is false. Register "
              + file
              + " under it.");
    }
    if (answer.errorCode() == READ_ONLY) {
      RegistryHttp.Answer known = http.call(subjectPath(subject), body);
      if (known.status() != 404) {
        return known.require("id").path("id").asInt();
      }
      throw new SetupException(
          "The registry is read-only, and the subject "
              + subject
              + " lacks "
              + file
              + ". Register it where that registry is written, or set its mode to READWRITE.");
    }
    if (answer.status() == 409 || answer.status() == 422) {
      throw new SetupException(
          "The registry refuses "
              + file
              + " under the subject "
              + subject
              + " (HTTP "
              + answer.status()
              + "). Remove the schemas that conflict with it, or choose another topic.prefix.");
    }
    return answer.require("id").path("id").asInt();
  }

  /**
   * The schema with this id or GUID. Only the registry's own word makes it empty: a 404 from a
   * proxy on the way is an outage.
   *
   * @param subject lets the registry look for the id in its other contexts too
   */
  public Optional<Stored> schema(Object id, String subject) {
    boolean guid = id instanceof UUID;
    RegistryHttp.Answer answer =
        http.call(
            guid ? "/schemas/guids/" + id : "/schemas/ids/" + id + "?subject=" + escape(subject),
            null);
    if (answer.errorCode() == NO_SUCH_SCHEMA
        || answer.errorCode() == NO_SUCH_SUBJECT
        || (guid && answer.isNoRoute() && isUp(subject))) {
      return Optional.empty();
    }
    List<JsonNode> entries = new ArrayList<>();
    collect(answer.require("schema"), entries, new HashSet<>());
    Schema strict = parse(entries, new Schema.Parser());
    return Optional.of(
        strict != null
            ? new Stored(strict, true)
            : new Stored(parse(entries, new Schema.Parser(NameValidator.NO_VALIDATION)), false));
  }

  /**
   * Whether a registry is behind the address, and not merely a proxy. Those that have no GUIDs each
   * answer that route in their own way, but all know the subjects.
   */
  private boolean isUp(String subject) {
    RegistryHttp.Answer answer = http.call(subjectPath(subject) + "/versions", null);
    return (answer.status() == 200 && answer.body().isArray())
        || answer.errorCode() == NO_SUCH_SUBJECT;
  }

  /** Lists a schema after those that it refers to. */
  private void collect(JsonNode entry, List<JsonNode> entries, Set<String> seen) {
    for (JsonNode reference : entry.path("references")) {
      String path =
          subjectPath(reference.path("subject").asText())
              + "/versions/"
              + reference.path("version").asInt();
      if (seen.add(path)) {
        collect(http.call(path + "?deleted=true", null).require("schema"), entries, seen);
      }
    }
    entries.add(entry);
  }

  private static @Nullable Schema parse(List<JsonNode> entries, Schema.Parser parser) {
    Schema last = null;
    parser.setValidateDefaults(false);
    for (JsonNode entry : entries) {
      if (!entry.path("schemaType").asText("AVRO").equals("AVRO")) {
        return null;
      }
      try {
        last = parser.parse(entry.path("schema").asText());
      } catch (RuntimeException | StackOverflowError e) {
        return null;
      }
    }
    return last;
  }

  private static String subjectPath(String subject) {
    return "/subjects/" + escape(subject);
  }

  private static String escape(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }
}
