package dev.coppice.results.export;

import dev.coppice.files.table.Cells;
import dev.coppice.network.model.Node;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** Writes nodes, one a row, as CSV. It neither flushes nor closes. */
public final class NodeCsvWriter {
  private NodeCsvWriter() {}

  /** Writes a tree file that reads back to the same nodes. */
  public static void write(Appendable out, List<Node> nodes, List<Column> extra)
      throws IOException {
    List<Column> columns = Column.ofNodes(nodes);
    columns.add(Column.number("x", row -> plain(nodes.get(row).x())));
    columns.add(Column.number("y", row -> plain(nodes.get(row).y())));
    columns.addAll(extra);
    CSVFormat format = CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();
    format.printRecord(out, columns.stream().map(column -> Cells.escape(column.name())).toArray());
    // One append a row: the library writes piecemeal, and a PrintWriter locks on every call.
    StringBuilder line = new StringBuilder();
    for (int row = 0; row < nodes.size(); row++) {
      line.setLength(0);
      for (int i = 0; i < columns.size(); i++) {
        Column column = columns.get(i);
        String value = column.value(row);
        format.print(value != null && column.isText() ? Cells.escape(value) : value, line, i == 0);
      }
      out.append(line.append('\n'));
    }
  }

  /** Without an exponent at the sizes that maps use, which Java would give from ten million up. */
  private static @Nullable String plain(@Nullable Double coordinate) {
    if (coordinate == null) {
      return null;
    }
    double size = Math.abs(coordinate);
    return size >= 1e7 && size < 1e15
        ? BigDecimal.valueOf(coordinate).toPlainString()
        : coordinate.toString();
  }
}
