package dev.coppice.bridge.feed;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The cells of one row at one moment, by column, in the table's order.
 *
 * @param typed whether it came with a schema; if not, any text in it may be base64
 * @param listsNulls whether it surely has every column; plain JSON may leave out a null
 */
public record RowImage(Map<String, Cell> cells, boolean typed, boolean listsNulls) {
  static RowImage of(JsonNode row, boolean typed, boolean listsNulls) {
    Map<String, Cell> cells = new LinkedHashMap<>();
    row.properties().forEach(column -> cells.put(column.getKey(), Cell.of(column.getValue())));
    return new RowImage(cells, typed, listsNulls);
  }

  public List<String> columns() {
    return List.copyOf(cells.keySet());
  }

  /** Whether it lacks a value that an update left alone. */
  public boolean isPartial() {
    return cells.values().stream().anyMatch(cell -> cell.kind() == Cell.Kind.UNCHANGED);
  }

  /** This image with its unchanged values taken from an earlier one, as far as that has them. */
  public RowImage completedFrom(@Nullable RowImage earlier) {
    if (earlier == null || !isPartial()) {
      return this;
    }
    Map<String, Cell> whole = new LinkedHashMap<>(cells);
    whole.replaceAll(
        (column, cell) ->
            cell.kind() == Cell.Kind.UNCHANGED ? earlier.cells.getOrDefault(column, cell) : cell);
    return new RowImage(whole, typed, listsNulls);
  }

  /** Whether the columns that both have hold the same values. */
  public boolean agreesWith(RowImage other) {
    return cells.entrySet().stream()
        .allMatch(
            own -> {
              Cell cell = other.cells.get(own.getKey());
              return cell == null
                  || cell.equals(own.getValue())
                  || cell.kind() == Cell.Kind.UNCHANGED
                  || own.getValue().kind() == Cell.Kind.UNCHANGED;
            });
  }
}
