package dev.coppice.bridge.feed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BinaryNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.coppice.network.model.Refusal;
import dev.coppice.wire.avro.AvroNumbers;
import org.jspecify.annotations.Nullable;

/**
 * A key or a value, from JSON or Avro alike. Decimals of a known scale are numbers in it, and all
 * other bytes are binary nodes.
 *
 * @param typed whether it came with a schema; if not, any text in it may be base64
 */
record Decoded(JsonNode data, boolean typed) {
  /** A null in a column whose schema says that it holds decimals. */
  static final class NullDecimal extends NullNode {
    private static final long serialVersionUID = 1;
  }

  /** The number, or its bytes if the scale is null or they are too many or too few. */
  static JsonNode decimal(byte[] unscaled, @Nullable Integer scale) {
    try {
      return scale == null
          ? BinaryNode.valueOf(unscaled)
          : DecimalNode.valueOf(AvroNumbers.decimal(unscaled, scale));
    } catch (Refusal noDecimal) {
      return BinaryNode.valueOf(unscaled);
    }
  }
}
