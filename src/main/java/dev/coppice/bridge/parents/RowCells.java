package dev.coppice.bridge.parents;

import dev.coppice.bridge.feed.Cell;
import dev.coppice.bridge.feed.RowImage;
import dev.coppice.bridge.tree.Exclusion;
import dev.coppice.files.table.Cells;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The cells of one row, as text and as exact numbers. An absent column reads as null. */
final class RowCells {
  private static final Pattern BASE64 = Pattern.compile("[A-Za-z0-9+/]+={0,2}");

  /** The base64 of up to 8 bytes. Only its padding tells it from a name. */
  private static final Pattern PADDED_NUMBER =
      Pattern.compile(
          "([A-Za-z0-9+/]{4}){0,2}([A-Za-z0-9+/][AQgw]==|[A-Za-z0-9+/]{2}[AEIMQUYcgkosw048]=)");

  private static final Pattern NOT_FINITE =
      Pattern.compile("(?i)nan|(-|positive_|negative_)?infinity");
  private static final int WIDEST_SCALE = 1000;
  private static final String NO_NUMBER = "not a number. Write a decimal such as 1250.5.";

  private final RowImage row;
  private final boolean textIsText;
  private final boolean amountsAreText;

  /**
   * Without a schema, {@code "1200"} is also the base64 of a negative decimal. No cost is negative,
   * so a cost that reads as a number shows that the connector writes decimals as text.
   */
  RowCells(RowImage row, boolean decimalsAsText, @Nullable String costColumn) {
    this.row = row;
    textIsText = row.typed() || decimalsAsText;
    Cell cost = row.cells().getOrDefault(costColumn, Cell.NULL);
    amountsAreText = textIsText || (cost.kind() == Cell.Kind.TEXT && parse(cost.text()) != null);
  }

  /** Without padding, and null if nothing else is left. */
  @Nullable String text(@Nullable String column) {
    Cell cell = cell(column);
    BigDecimal number = cell.kind() == Cell.Kind.NUMBER ? parse(cell.text()) : null;
    if (number != null && Math.abs((long) number.scale()) <= WIDEST_SCALE) {
      // The same number must be the same id in a column of another scale.
      return number.stripTrailingZeros().toPlainString();
    }
    if (cell.kind() != Cell.Kind.TEXT && !cell.isNull()) {
      throw invalid(column, "neither text nor a number. Use a column that is.");
    }
    String text = Cells.trim(cell.text());
    return text.isEmpty() ? null : text;
  }

  @Nullable String id(@Nullable String column) {
    String id = text(column);
    if (id != null && !amountsAreText && id.endsWith("=") && PADDED_NUMBER.matcher(id).matches()) {
      throw unknownScale(column, true);
    }
    return id;
  }

  @Nullable BigDecimal number(@Nullable String column) {
    Cell cell = cell(column);
    if (cell.isNull() || cell.text().isBlank()) {
      return null;
    }
    checkScale(column);
    BigDecimal number = parse(cell.text());
    if (number == null || Math.abs((long) number.scale()) > WIDEST_SCALE) {
      throw invalid(column, NO_NUMBER);
    }
    return number;
  }

  /** Refuses an amount such as NaN, which says nothing of what its row is worth. */
  void checkAmount(@Nullable String column) {
    Cell cell = cell(column);
    if (!cell.text().isBlank() && parse(cell.text()) == null) {
      checkScale(column);
      throw new BadRow(Exclusion.UNREADABLE, invalid(column, NO_NUMBER).fault().message());
    }
  }

  /** Refuses a cell that may be a decimal whose scale is unknown. */
  void checkScale(@Nullable String column) {
    Cell cell = cell(column);
    String text = cell.text();
    if (cell.kind() == Cell.Kind.BYTES
        || (cell.kind() == Cell.Kind.TEXT
            && !amountsAreText
            && text.length() % 4 == 0
            && BASE64.matcher(text).matches()
            && !text.equals("true")
            && !NOT_FINITE.matcher(text).matches())) {
      throw unknownScale(column, parse(text) != null);
    }
  }

  BadRow invalid(@Nullable String column, String complaint) {
    Cell cell = row.cells().getOrDefault(column, Cell.NULL);
    String value =
        cell.kind() == Cell.Kind.NULL_DECIMAL
            ? "null or NaN"
            : cell.isNull() ? "null" : Text.quote(cell.text());
    return new BadRow(
        Exclusion.INVALID_VALUE,
        "The column "
            + Text.quote(String.valueOf(column))
            + " holds "
            + value
            + ", which is "
            + complaint);
  }

  Cell cell(@Nullable String column) {
    Cell cell = row.cells().getOrDefault(column, Cell.NULL);
    if (cell.kind() == Cell.Kind.UNCHANGED) {
      throw new BadRow(
          Exclusion.UNREADABLE,
          "The update left the long value of "
              + Text.quote(String.valueOf(column))
              + " out, and the bridge has not seen it before. Give the table REPLICA IDENTITY FULL, and update the row.");
    }
    return cell;
  }

  private BadRow unknownScale(@Nullable String column, boolean mayBeText) {
    return new BadRow(
        Exclusion.UNKNOWN_SCALE,
        "The column "
            + Text.quote(String.valueOf(column))
            + " holds "
            + Text.quote(cell(column).text())
            + ", which may be the base64 of a decimal whose scale is unknown. Set the connector's decimal.handling.mode=string or value.converter.schemas.enable=true, and take a new snapshot."
            + (mayBeText ? " If it is plain text already, pass --decimals-as-text." : ""));
  }

  private static @Nullable BigDecimal parse(String text) {
    try {
      return text.length() > WIDEST_SCALE ? null : new BigDecimal(text.strip());
    } catch (NumberFormatException e) {
      return null;
    }
  }
}
