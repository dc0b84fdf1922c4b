package dev.coppice.bridge.feed;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.bridge.tree.Exclusion;
import dev.coppice.bridge.tree.Row;
import dev.coppice.network.model.Text;
import dev.coppice.wire.serde.SchemaId;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Reads one record of a Debezium topic: an envelope or a flattened row, as JSON or Avro. A row is
 * known by its record's key alone, because {@code before} is usually null or holds only the key.
 * Not thread-safe.
 */
public final class DebeziumReader {
  /** Asks the registry. Empty means that it has no such Avro schema. */
  public interface Schemas {
    Optional<Schema> find(Object id, String subject);
  }

  private static final int LONGEST_KEY = 1000;

  private final ConnectJsonReader jsonKeys = new ConnectJsonReader();
  private final ConnectJsonReader jsonValues = new ConnectJsonReader();
  private final AvroTreeReader avroKeys;
  private final AvroTreeReader avroValues;
  private final RowMapper mapper;
  private final boolean ordered;

  /**
   * Makes a reader for one topic.
   *
   * @param ordered whether the topic has one partition, so that records without keys have an order
   * @param notes told which columns are in use
   */
  public DebeziumReader(
      String topic,
      boolean ordered,
      TableOptions options,
      Schemas schemas,
      Consumer<String> notes) {
    this.ordered = ordered;
    // A binary key may only look like Avro, and would be asked about at every record.
    Map<Object, Optional<Schema>> keySchemas = new HashMap<>();
    avroKeys =
        new AvroTreeReader(
            id -> keySchemas.computeIfAbsent(id, unused -> schemas.find(id, topic + "-key")));
    avroValues = new AvroTreeReader(id -> schemas.find(id, topic + "-value"));
    mapper = new RowMapper(options, notes);
  }

  public List<RowChange> read(
      byte @Nullable [] keyBytes, byte @Nullable [] value, Headers headers) {
    String key = keyBytes == null ? null : key(keyBytes, headers);
    try {
      if (value == null) {
        return key == null ? List.of() : List.of(new RowChange.Delete(key));
      }
      SchemaId named = SchemaId.of(value, headers);
      return changes(key, named == null ? jsonValues.read(value) : avroValues.read(value, named));
    } catch (BadRow bad) {
      // The row's old values are no longer true, so it must not keep them.
      return List.of(
          key == null
              ? new RowChange.Skip(bad.fault().message())
              : new RowChange.Put(new Row(key, Row.NO_NETWORK, null, bad.fault(), 0, 0)));
    }
  }

  private List<RowChange> changes(@Nullable String key, Decoded value) {
    JsonNode data = value.data();
    if (data.isNull()) {
      return key == null ? List.of() : List.of(new RowChange.Delete(key));
    }
    boolean envelope =
        data.path("op").isTextual()
            && Stream.of("before", "after", "source")
                .anyMatch(
                    field ->
                        data.path(field).isObject()
                            || (data.path(field).isNull() && !field.equals("source")));
    String op = data.path(envelope ? "op" : "__op").asText();
    long captured = envelope ? captured(data) : 0;
    if (op.equals("t")) {
      return List.of(new RowChange.Truncate(captured));
    }
    boolean deleted = op.equals("d") || data.path("__deleted").asBoolean();
    JsonNode row = envelope ? data.path(deleted ? "before" : "after") : data;
    if (!row.isObject() && !deleted) {
      throw new BadRow(
          Exclusion.UNREADABLE, "It holds no row. Check that --from-topic names a table's topic.");
    }
    List<RowChange> changes = new ArrayList<>(1);
    String identity = key != null ? key : naturalKey(row);
    if (key == null && envelope && !deleted && data.path("before").isObject()) {
      String former = mapper.naturalKey(data.get("before"));
      if (former != null && !former.equals(identity)) {
        changes.add(new RowChange.Delete(former));
      }
    }
    changes.add(
        deleted
            ? new RowChange.Delete(identity)
            : new RowChange.Put(mapper.map(identity, row, value.typed(), captured)));
    return changes;
  }

  private String naturalKey(JsonNode row) {
    String key = ordered ? mapper.naturalKey(row) : null;
    if (key == null) {
      throw new BadRow(
          Exclusion.UNREADABLE,
          "It has no key, "
              + (ordered
                  ? "and no usable id and network"
                  : "so its order among the partitions is unknown")
              + ". Give the table a primary key, or set the connector's message.key.columns.");
    }
    return key;
  }

  /** The key's content as text, which stays the same when its schema or converter changes. */
  private @Nullable String key(byte[] bytes, Headers headers) {
    SchemaId named = SchemaId.ofKey(bytes, headers);
    String text;
    try {
      JsonNode key = (named == null ? jsonKeys.read(bytes) : avroKeys.read(bytes, named)).data();
      if (key.isNull() || key.isMissingNode()) {
        return null;
      }
      text = key.toString();
    } catch (BadRow opaque) {
      text = new String(bytes, StandardCharsets.ISO_8859_1);
    }
    return text.length() <= LONGEST_KEY && Text.utf8Length(text) >= 0
        ? text
        : UUID.nameUUIDFromBytes(bytes).toString();
  }

  private static long captured(JsonNode envelope) {
    return envelope
        .path("ts_ns")
        .asLong(TimeUnit.MILLISECONDS.toNanos(envelope.path("ts_ms").asLong()));
  }
}
