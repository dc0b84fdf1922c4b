package dev.coppice.bridge.feed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.coppice.network.model.Refusal;
import dev.coppice.wire.avro.AvroInput;
import dev.coppice.wire.avro.AvroNumbers;
import dev.coppice.wire.serde.SchemaId;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.avro.Schema;

/** Reads Avro of any schema in the registry into the same tree as JSON. Not thread-safe. */
final class AvroTreeReader {
  private static final int DEEPEST = 32;
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private final Function<Object, Optional<Schema>> registry;
  private final Map<Object, Schema> schemas = new HashMap<>();

  AvroTreeReader(Function<Object, Optional<Schema>> registry) {
    this.registry = registry;
  }

  Decoded read(byte[] bytes, SchemaId named) {
    Schema schema =
        schemas.computeIfAbsent(
            named.id(),
            id ->
                registry
                    .apply(id)
                    .orElseThrow(
                        () ->
                            new UnreadableRecord(
                                "The registry has no Avro schema "
                                    + id
                                    + ". Check that the connector uses the same registry as the bridge.")));
    try {
      AvroInput in = new AvroInput(bytes, named.bodyStart());
      JsonNode data = value(in, schema, 0);
      in.expectEnd();
      return new Decoded(data, true);
    } catch (Refusal refusal) {
      throw new UnreadableRecord(refusal.getMessage());
    }
  }

  private static JsonNode value(AvroInput in, Schema type, int depth) {
    if (depth > DEEPEST) {
      throw AvroInput.malformed("it is nested over " + DEEPEST + " deep");
    }
    return switch (type.getType()) {
      case NULL -> NODES.nullNode();
      case BOOLEAN -> NODES.booleanNode(in.readBoolean());
      case INT -> NODES.numberNode(in.readInt());
      case LONG -> NODES.numberNode(in.readLong());
      case FLOAT -> shortestDecimal(in.readFloat());
      case DOUBLE -> shortestDecimal(in.readDouble());
      case STRING -> NODES.textNode(in.readString());
      case ENUM -> NODES.textNode(in.symbol(type.getEnumSymbols()));
      case BYTES -> Decoded.decimal(in.take(in.readLong()), AvroNumbers.scale(type));
      case FIXED -> Decoded.decimal(in.take(type.getFixedSize()), AvroNumbers.scale(type));
      case UNION -> {
        JsonNode chosen = value(in, in.symbol(type.getTypes()), depth + 1);
        yield chosen.isNull() && type.getTypes().stream().anyMatch(AvroTreeReader::isDecimal)
            ? new Decoded.NullDecimal()
            : chosen;
      }
      case ARRAY ->
          NODES
              .arrayNode()
              .addAll(in.list(items -> value(items, type.getElementType(), depth + 1)));
      case MAP -> {
        ObjectNode map = NODES.objectNode();
        in.list(
            entries ->
                map.replace(entries.readString(), value(entries, type.getValueType(), depth + 1)));
        yield map;
      }
      case RECORD -> {
        ObjectNode record = NODES.objectNode();
        type.getFields()
            .forEach(field -> record.replace(field.name(), value(in, field.schema(), depth + 1)));
        yield record;
      }
    };
  }

  private static boolean isDecimal(Schema type) {
    return "decimal".equals(type.getProp("logicalType"))
        || type.getName().equals("VariableScaleDecimal");
  }

  private static JsonNode shortestDecimal(Number number) {
    String text = AvroNumbers.amount(number);
    return Double.isFinite(number.doubleValue())
        ? DecimalNode.valueOf(new BigDecimal(text))
        : NODES.textNode(text);
  }
}
