package dev.coppice.bridge.feed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.coppice.bridge.feed.RowChange.Kind;
import dev.coppice.network.model.Text;
import dev.coppice.wire.serde.SchemaId;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Reads the records of one Debezium topic: envelopes or flattened rows, as JSON or Avro. It gives
 * no column a meaning. Not thread-safe.
 */
public final class DebeziumReader {
  /** Asks the registry. Empty means that it has no such Avro schema. */
  public interface Schemas {
    Optional<Schema> find(Object id, String subject);
  }

  private static final int LONGEST_KEY = 1000;
  private static final String APICURIO =
      "It names its schema in Apicurio's own way. Set the converters' apicurio.registry.as-confluent=true, apicurio.registry.use-id=contentId and apicurio.registry.headers.enabled=false, or use Connect's JsonConverter, and take a new snapshot.";
  private static final String CLOUD_EVENT =
      "It is a CloudEvent. Set the connector's value.converter to Connect's JsonConverter or an Avro converter, and take a new snapshot.";

  private final ConnectJsonReader jsonKeys = new ConnectJsonReader();
  private final ConnectJsonReader jsonValues = new ConnectJsonReader();
  private final AvroTreeReader avroKeys;
  private final AvroTreeReader avroValues;

  public DebeziumReader(String topic, Schemas schemas) {
    // A binary key may only look like Avro, and would be asked about at every record.
    Map<Object, Optional<Schema>> keySchemas = new HashMap<>();
    avroKeys =
        new AvroTreeReader(
            id -> keySchemas.computeIfAbsent(id, unused -> schemas.find(id, topic + "-key")));
    avroValues = new AvroTreeReader(id -> schemas.find(id, topic + "-value"));
  }

  /**
   * Reads a record of a table's topic.
   *
   * @param written the record's time, in milliseconds since 1970
   */
  public RowChange read(
      byte @Nullable [] key, byte @Nullable [] value, Headers headers, long written) {
    Origin plain = Origin.capturedAt(TimeUnit.MILLISECONDS.toNanos(written));
    try {
      Decoded decoded = value == null ? null : decode(value, headers);
      return decoded == null || decoded.data().isNull()
          ? RowChange.of(Kind.TOMBSTONE, key(key, headers, false), plain)
          : change(key, headers, decoded, plain);
    } catch (UnreadableRecord bad) {
      RowKey known = key(key, headers, false);
      return new RowChange(
          Kind.UNREADABLE,
          known == null ? null : new RowKey(known.text(), "", ""),
          null,
          null,
          bad.getMessage(),
          plain);
    }
  }

  /**
   * Reads a record of the topic of transactions. Null unless it ends one. If an end is unreadable,
   * its transaction is reported as unfinished.
   */
  public @Nullable TransactionEnd readEnd(byte @Nullable [] value, Headers headers, long written) {
    try {
      return value == null
          ? null
          : TransactionEnd.of(
              decode(value, headers).data(), TimeUnit.MILLISECONDS.toNanos(written));
    } catch (UnreadableRecord bad) {
      return null;
    }
  }

  private Decoded decode(byte[] value, Headers headers) {
    SchemaId named = SchemaId.of(value, headers);
    // Apicurio's id of 8 bytes starts as Confluent's id 0 would.
    if (named != null && named.id().equals(0)) {
      throw new UnreadableRecord(APICURIO);
    }
    Decoded decoded;
    try {
      decoded = named == null ? jsonValues.read(value) : avroValues.read(value, named);
    } catch (UnreadableRecord bad) {
      boolean apicurio =
          Stream.of(headers.toArray()).anyMatch(each -> each.key().startsWith("apicurio.value."));
      throw apicurio ? new UnreadableRecord(APICURIO) : bad;
    }
    JsonNode data = decoded.data();
    if (data.size() == 2 && data.has("schemaId") && data.has("payload")) {
      throw new UnreadableRecord(APICURIO);
    }
    if ((data.has("specversion") && data.has("data"))
        || headers.lastHeader("ce_specversion") != null) {
      throw new UnreadableRecord(CLOUD_EVENT);
    }
    return decoded;
  }

  private RowChange change(
      byte @Nullable [] keyBytes, Headers headers, Decoded value, Origin plain) {
    JsonNode data = value.data();
    boolean envelope =
        data.path("op").isTextual()
            && Stream.of("before", "after", "source")
                .anyMatch(
                    field ->
                        data.path(field).isObject()
                            || (data.path(field).isNull() && !field.equals("source")));
    String op = data.path(envelope ? "op" : "__op").asText();
    Origin origin = envelope ? Origin.of(data, plain.captured()) : plain;
    if (op.equals("t")) {
      return RowChange.of(Kind.TRUNCATE, null, origin);
    }
    boolean deleted = op.equals("d") || data.path("__deleted").asBoolean();
    RowImage before =
        envelope || deleted ? image(envelope ? data.path("before") : data, value, envelope) : null;
    RowImage after = deleted ? null : image(envelope ? data.path("after") : data, value, envelope);
    if (after == null && !deleted) {
      throw new UnreadableRecord("It holds no row. Check that --from-topic names a table's topic.");
    }
    Kind kind = deleted ? Kind.DELETE : op.equals("c") ? Kind.CREATE : Kind.PUT;
    RowKey key = key(keyBytes, headers, !origin.table().isEmpty());
    return new RowChange(kind, key, before, after, null, origin);
  }

  private static @Nullable RowImage image(JsonNode row, Decoded value, boolean envelope) {
    return row.isObject() ? RowImage.of(row, value.typed(), envelope || value.typed()) : null;
  }

  private @Nullable RowKey key(byte @Nullable [] bytes, Headers headers, boolean fromDebezium) {
    if (bytes == null || bytes.length == 0) {
      return null;
    }
    SchemaId named = SchemaId.ofKey(bytes, headers);
    String text = new String(bytes, StandardCharsets.ISO_8859_1);
    JsonNode key = MissingNode.getInstance();
    // A bare key is text, though it may look like a number: 1E1 and 1e1 are two keys.
    if (named != null || "{[\"".indexOf((text.strip() + ' ').charAt(0)) >= 0) {
      try {
        key = (named == null ? jsonKeys.read(bytes) : avroKeys.read(bytes, named)).data();
        if (key.isNull()) {
          return null;
        }
        text = key.toString();
      } catch (UnreadableRecord opaque) {
        // Its bytes tell rows apart as well.
      }
    }
    boolean fits = text.length() <= LONGEST_KEY && Text.utf8Length(text) >= 0;
    return RowKey.of(fits ? text : UUID.nameUUIDFromBytes(bytes).toString(), key, fromDebezium);
  }
}
