package dev.coppice.files.source;

import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.Table;
import dev.coppice.files.table.UnreadableFile;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cells of a row by its place. The tables are split into cells again at the first search,
 * so that a study which never asks holds only their text. Threads may share it.
 */
public final class SourceRows {
  private record Entry(Row header, Row row) {}

  private final List<Table> tables;
  private @Nullable Map<Place, Entry> byPlace;

  public SourceRows(List<Table> tables) {
    this.tables = List.copyOf(tables);
  }

  /** The cells by header, from left to right. Empty if no table has such a row. */
  public Map<String, String> cells(Place place) {
    Entry entry = index().get(place);
    Map<String, String> cells = new LinkedHashMap<>();
    for (int i = 0; entry != null && i < entry.header.width(); i++) {
      cells.putIfAbsent(entry.header.cell(i), entry.row.cell(i));
    }
    return Collections.unmodifiableMap(cells);
  }

  private synchronized Map<Place, Entry> index() {
    if (byPlace == null) {
      Map<Place, Entry> all = new HashMap<>();
      for (Table table : tables) {
        try {
          table
              .rows()
              .visitWhile(
                  row -> {
                    all.putIfAbsent(row.place, new Entry(table.header(), row));
                    return true;
                  });
        } catch (UnreadableFile e) {
          throw new IllegalStateException("It was read to its end before.", e);
        }
      }
      byPlace = all;
    }
    return byPlace;
  }
}
