package dev.coppice.bridge.feed;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.bridge.tree.Exclusion;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The cells of one row, as text and as exact numbers. An absent column reads as null. */
final class RowCells {
  private static final Pattern BASE64 = Pattern.compile("[A-Za-z0-9+/]+={0,2}");

  /** What Debezium writes for a large value that an update left alone. */
  private static final String UNAVAILABLE = "__debezium_unavailable_value";

  private static final int WIDEST_SCALE = 1000;

  private final JsonNode row;
  private final boolean textMayBeBase64;

  /**
   * Without a schema, {@code "1200"} is also the base64 of a negative decimal. No cost is negative,
   * so a cost that reads as a number shows that the connector writes decimals as text.
   */
  RowCells(JsonNode row, boolean textIsText, @Nullable String costColumn) {
    this.row = row;
    this.textMayBeBase64 =
        !textIsText && (costColumn == null || parse(row.path(costColumn).textValue()) == null);
  }

  @Nullable String text(@Nullable String column) {
    JsonNode cell = cell(column);
    if (cell == null) {
      return null;
    }
    if (cell.isNumber() && Math.abs((long) cell.decimalValue().scale()) <= WIDEST_SCALE) {
      // The same number must be the same id in a column of another scale.
      return cell.decimalValue().stripTrailingZeros().toPlainString();
    }
    if (!cell.isTextual()) {
      throw invalid(column, "neither text nor a number. Use a column that is.");
    }
    return cell.textValue();
  }

  @Nullable BigDecimal number(@Nullable String column) {
    JsonNode cell = cell(column);
    if (cell == null || (cell.isTextual() && cell.textValue().isBlank())) {
      return null;
    }
    String text = cell.textValue();
    BigDecimal number = cell.isNumber() ? cell.decimalValue() : parse(text);
    if (cell.isBinary()
        || (text != null
            && textMayBeBase64
            && text.length() % 4 == 0
            && BASE64.matcher(text).matches())) {
      throw new BadRow(
          Exclusion.UNKNOWN_SCALE,
          "The column "
              + Text.quote(String.valueOf(column))
              + " holds "
              + Text.quote(cell.asText())
              + ", which may be the base64 of a decimal whose scale is unknown. Set the connector's decimal.handling.mode=string or value.converter.schemas.enable=true, and take a new snapshot."
              + (number == null ? "" : " If it is plain text already, pass --decimals-as-text."));
    }
    if (number == null || Math.abs((long) number.scale()) > WIDEST_SCALE) {
      throw invalid(column, "not a number. Write a decimal such as 1250.5.");
    }
    return number;
  }

  BadRow invalid(@Nullable String column, String complaint) {
    JsonNode cell = row.path(String.valueOf(column));
    return new BadRow(
        Exclusion.INVALID_VALUE,
        "The column "
            + Text.quote(String.valueOf(column))
            + " holds "
            + (cell.isTextual() || cell.isContainerNode()
                ? Text.quote(cell.isTextual() ? cell.textValue() : cell.toString())
                : cell.isNull() ? "null" : Text.quote(cell.asText()))
            + ", which is "
            + complaint);
  }

  private @Nullable JsonNode cell(@Nullable String column) {
    JsonNode cell = column == null ? null : row.get(column);
    if (cell != null && UNAVAILABLE.equals(cell.textValue())) {
      throw invalid(
          column,
          "a placeholder for an unchanged value. Give the table REPLICA IDENTITY FULL, and update the row.");
    }
    return cell == null || cell.isNull() ? null : ConnectJsonReader.variableScaleDecimal(cell);
  }

  private static @Nullable BigDecimal parse(@Nullable String text) {
    try {
      return text == null || text.length() > WIDEST_SCALE ? null : new BigDecimal(text.strip());
    } catch (NumberFormatException e) {
      return null;
    }
  }
}
