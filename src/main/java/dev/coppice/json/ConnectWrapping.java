package dev.coppice.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Base64;

/**
 * Kafka Connect's {@code {"schema", "payload"}}, in which only the schema tells what bytes mean.
 */
final class ConnectWrapping {
  private static final String DECIMAL = "org.apache.kafka.connect.data.Decimal";
  private static final int MOST_DECIMAL_CHARS = 128;

  private ConnectWrapping() {}

  /** The payload with its decimals as numbers, or the value itself if it is not wrapped. */
  static JsonNode unwrap(JsonNode value) {
    return value.size() == 2 && value.has("schema") && value.has("payload")
        ? decode(value.get("payload"), value.get("schema"), "payload")
        : value;
  }

  private static JsonNode decode(JsonNode value, JsonNode schema, String name) {
    if (value instanceof ObjectNode struct) {
      if (schema.path("name").asText().endsWith(".VariableScaleDecimal")) {
        return decimal(struct.path("value"), struct.path("scale"), name);
      }
      for (JsonNode field : schema.path("fields")) {
        String fieldName = field.path("field").asText();
        if (struct.has(fieldName)) {
          struct.set(fieldName, decode(struct.get(fieldName), field, fieldName));
        }
      }
    } else if (value instanceof ArrayNode array) {
      for (int i = 0; i < array.size(); i++) {
        array.set(i, decode(array.get(i), schema.path("items"), name));
      }
    } else if (value.isTextual() && schema.path("type").asText().equals("bytes")) {
      return decimal(
          value,
          schema.path("name").asText().equals(DECIMAL)
              ? schema.path("parameters").path("scale")
              : MissingNode.getInstance(),
          name);
    }
    return value;
  }

  private static JsonNode decimal(JsonNode base64, JsonNode scale, String name) {
    String problem =
        "The field "
            + Text.quote(name)
            + " holds bytes that are no decimal with a known scale. Send text or a number.";
    if (base64.asText().length() > MOST_DECIMAL_CHARS) {
      throw new BadJson(problem);
    }
    try {
      return DecimalNode.valueOf(
          new BigDecimal(
              new BigInteger(Base64.getDecoder().decode(base64.asText())),
              Integer.parseInt(scale.asText())));
    } catch (IllegalArgumentException e) {
      throw new BadJson(problem);
    }
  }
}
