package dev.coppice.bridge.feed;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.json.Json;
import dev.coppice.network.model.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What a row is known by.
 *
 * @param text the key's content, which stays the same when its schema or converter changes
 * @param columns its columns, for people; empty if unknown
 * @param types a letter for each column, by whether it is a number; empty if unknown
 */
public record RowKey(String text, String columns, String types) {
  /** Keys of different forms cannot be compared, so the form is empty wherever it is in doubt. */
  static RowKey of(String text, JsonNode key, boolean fromDebezium) {
    if (!key.isObject()) {
      return new RowKey(text, "a single value", "");
    }
    List<String> columns = new ArrayList<>();
    StringBuilder types = new StringBuilder();
    for (Map.Entry<String, JsonNode> column : key.properties()) {
      columns.add(Text.quote(column.getKey()));
      types.append(column.getValue().isNull() ? '?' : column.getValue().isNumber() ? 'n' : 't');
    }
    boolean known = fromDebezium && types.indexOf("?") < 0;
    return new RowKey(text, String.join(", ", columns), known ? types.toString() : "");
  }

  /** The key of which only the text was stored. */
  public static RowKey parse(String text, boolean fromDebezium) {
    try {
      return text.startsWith("{")
          ? of(text, Json.MAPPER.readTree(text), fromDebezium)
          : new RowKey(text, "", "");
    } catch (IOException | NumberFormatException notJson) {
      return new RowKey(text, "", "");
    }
  }

  /** The text under which 0.2.0 stored the row: it read a bare key such as 1E1 as a number. */
  public String formerText() {
    try {
      return text.startsWith("{")
          ? text
          : Json.MAPPER
              .readerFor(JsonNode.class)
              .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
              .readTree(text)
              .toString();
    } catch (IOException | NumberFormatException notJson) {
      return text;
    }
  }

  /** The columns and types alone. */
  public RowKey form() {
    return new RowKey("", columns, types);
  }

  /** Whether one row would have the same text under both. */
  public boolean isComparableTo(RowKey other) {
    return columns.isEmpty()
        || other.columns.isEmpty()
        || (columns.equals(other.columns)
            && (types.isEmpty() || other.types.isEmpty() || types.equals(other.types)));
  }
}
