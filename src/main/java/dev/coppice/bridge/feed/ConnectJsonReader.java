package dev.coppice.bridge.feed;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.coppice.json.Json;
import dev.coppice.json.JsonErrors;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads what Kafka Connect's {@code JsonConverter} writes, with or without {@code {"schema",
 * "payload"}}. Not thread-safe.
 */
final class ConnectJsonReader {
  private static final String DECIMAL = "org.apache.kafka.connect.data.Decimal";
  private static final String PAYLOAD_FIELD = ",\"payload\":";
  private static final ObjectReader READER =
      Json.MAPPER.reader().with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  /** The last value up to its payload. The schema is most of each value, and seldom changes. */
  private byte[] prefix = {};

  private JsonNode schema = MissingNode.getInstance();

  Decoded read(byte[] bytes) {
    JsonNode payload = payloadAfterPrefix(bytes);
    if (payload == null) {
      JsonNode whole = parse(bytes, 0, bytes.length);
      if (whole.size() != 2 || !whole.has("schema") || !whole.has("payload")) {
        return new Decoded(whole, false);
      }
      schema = whole.get("schema");
      payload = whole.get("payload");
      int at = new String(bytes, StandardCharsets.ISO_8859_1).indexOf(PAYLOAD_FIELD);
      prefix = Arrays.copyOf(bytes, at < 0 ? 0 : at + PAYLOAD_FIELD.length());
    }
    return new Decoded(withBytesDecoded(payload, schema), schema.isObject());
  }

  /**
   * Debezium's {@code {"scale", "value"}}, which needs no schema, as a number. Else the value
   * itself.
   */
  static JsonNode variableScaleDecimal(JsonNode value) {
    if (value.size() != 2 || !value.path("scale").isInt()) {
      return value;
    }
    byte[] unscaled = bytes(value.path("value"));
    return unscaled == null ? value : Decoded.decimal(unscaled, value.get("scale").intValue());
  }

  private @Nullable JsonNode payloadAfterPrefix(byte[] bytes) {
    int from = prefix.length;
    if (from == 0
        || bytes.length < from + 2
        || bytes[bytes.length - 1] != '}'
        || !Arrays.equals(bytes, 0, from, prefix, 0, from)) {
      return null;
    }
    try {
      return parse(bytes, from, bytes.length - 1);
    } catch (UnreadableRecord laidOutOtherwise) {
      return null;
    }
  }

  private static JsonNode parse(byte[] bytes, int from, int to) {
    try {
      return READER.readTree(bytes, from, to - from);
    } catch (IOException | NumberFormatException e) {
      throw new UnreadableRecord(
          "It is neither JSON ("
              + JsonErrors.describe(e)
              + ") nor Avro with a schema id. Use Connect's JsonConverter or an Avro converter.");
    }
  }

  private static JsonNode withBytesDecoded(JsonNode value, JsonNode type) {
    if (value instanceof ObjectNode struct) {
      for (JsonNode field : type.path("fields")) {
        String name = field.path("field").asText();
        JsonNode cell = struct.get(name);
        if (cell != null) {
          struct.replace(name, withBytesDecoded(cell, field));
        }
      }
    } else if (value.isNull() && type.path("name").asText().endsWith("Decimal")) {
      return new Decoded.NullDecimal();
    } else if (value.isTextual() && type.path("type").asText().equals("bytes")) {
      int scale = type.path("parameters").path("scale").asInt(Integer.MIN_VALUE);
      boolean known = type.path("name").asText().equals(DECIMAL) && scale != Integer.MIN_VALUE;
      return Decoded.decimal(
          Objects.requireNonNullElse(bytes(value), new byte[0]), known ? scale : null);
    }
    return value;
  }

  private static byte @Nullable [] bytes(JsonNode value) {
    try {
      return value.binaryValue();
    } catch (IOException notBase64) {
      return null;
    }
  }
}
