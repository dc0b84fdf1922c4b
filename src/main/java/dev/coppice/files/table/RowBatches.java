package dev.coppice.files.table;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Hands over a table's rows a few at a time, so that a reader can prepare for those to come. */
public final class RowBatches {
  private static final int ROWS = 64;

  private RowBatches() {}

  /** The list is reused. The rows above an unreadable one are handed over before it is reported. */
  public static void visit(Table table, Consumer<List<Row>> visitor) throws UnreadableFile {
    List<Row> batch = new ArrayList<>(ROWS);
    try {
      table
          .rows()
          .visitWhile(
              row -> {
                batch.add(row);
                if (batch.size() == ROWS) {
                  visitor.accept(batch);
                  batch.clear();
                }
                return true;
              });
    } catch (UnreadableFile e) {
      visitor.accept(batch);
      throw e;
    }
    visitor.accept(batch);
  }
}
