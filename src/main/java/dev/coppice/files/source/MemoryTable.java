package dev.coppice.files.source;

import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.HeaderFinder;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.Table;
import dev.coppice.files.table.TableRequest;
import dev.coppice.files.table.UnreadableFile;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Rows that a program gives. They are read as a sheet is: a number is taken as it is, and text by
 * the rules for typed cells. The header is line 1.
 */
public final class MemoryTable implements Input {
  private final String name;
  private final Row header;
  private final List<Row> rows = new ArrayList<>();

  /** Copies the cells. A null is an empty cell. */
  public MemoryTable(
      String name, List<String> header, Iterable<? extends List<? extends @Nullable Object>> rows) {
    this.name = name;
    this.header = row(header, 1);
    for (List<? extends @Nullable Object> cells : rows) {
      int line = this.rows.size() + 2;
      if (cells.size() != header.size()) {
        throw new IllegalArgumentException(
            new Place(name, line)
                + " has "
                + Diagnostics.count(cells.size(), "cell")
                + ", but the header has "
                + header.size()
                + ". Give null for an empty cell.");
      }
      this.rows.add(row(cells, line));
    }
  }

  @Override
  public String name() {
    return name;
  }

  Table open(TableRequest request) throws UnreadableFile {
    HeaderFinder search = request.finder().get();
    do {
      if (search.accepts(header)) {
        return new Table(header, this::visitWhile, true);
      }
    } while (search.relax());
    throw search.failure(name);
  }

  private void visitWhile(Predicate<Row> visitor) {
    for (Row row : rows) {
      if (!visitor.test(row)) {
        return;
      }
    }
  }

  private Row row(List<? extends @Nullable Object> cells, int line) {
    String[] texts = new String[cells.size()];
    BitSet numbers = new BitSet();
    for (int i = 0; i < texts.length; i++) {
      Object cell = cells.get(i);
      texts[i] = cell == null ? "" : cell.toString();
      numbers.set(i, cell instanceof Number);
    }
    return new Row(new Place(name, line), texts, numbers);
  }
}
