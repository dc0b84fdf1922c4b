package dev.coppice.wire.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import dev.coppice.wire.avro.Codec;
import java.net.URLEncoder;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.apache.avro.Schema;

/** The calls that Coppice makes of a Confluent-compatible schema registry. */
public final class RegistryClient {
  public static final int NO_SUCH_SCHEMA = 40403;
  private static final int NO_SUCH_SUBJECT = 40401;
  private static final int NO_SUCH_ROUTE = 404;

  /** The registry has the schema, but it is of another kind or does not parse. */
  public static final class NotAvro extends Exception {
    private static final long serialVersionUID = 1;
  }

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
   */
  public Optional<Schema> schema(Object id) throws NotAvro {
    boolean guid = id instanceof UUID;
    RegistryHttp.Answer answer = http.call((guid ? "/schemas/guids/" : "/schemas/ids/") + id, null);
    // A registry from before GUIDs has no such route, and so no such schema.
    if (answer.errorCode() == NO_SUCH_SCHEMA || (guid && answer.errorCode() == NO_SUCH_ROUTE)) {
      return Optional.empty();
    }
    return Optional.of(
        parse(
            answer.require("schema"),
            new Schema.Parser().setValidateDefaults(false),
            new HashSet<>()));
  }

  private Schema parse(JsonNode entry, Schema.Parser parser, Set<String> seen) throws NotAvro {
    if (!entry.path("schemaType").asText("AVRO").equals("AVRO")) {
      throw new NotAvro();
    }
    for (JsonNode reference : entry.path("references")) {
      String path =
          subjectPath(reference.path("subject").asText())
              + "/versions/"
              + reference.path("version").asInt();
      if (seen.add(path)) {
        parse(http.call(path + "?deleted=true", null).require("schema"), parser, seen);
      }
    }
    try {
      return parser.parse(entry.path("schema").asText());
    } catch (RuntimeException e) {
      throw new NotAvro();
    }
  }

  private static String subjectPath(String subject) {
    return "/subjects/" + URLEncoder.encode(subject, UTF_8).replace("+", "%20");
  }
}
