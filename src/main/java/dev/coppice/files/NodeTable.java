package dev.coppice.files;

import dev.coppice.network.Amounts;
import dev.coppice.network.Internal;
import dev.coppice.network.Node;
import dev.coppice.network.Pin;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** Writes nodes, one a row, for a spreadsheet or a GIS. It neither flushes nor closes. */
@Internal
public final class NodeTable {
  private NodeTable() {}

  /** A named value for each index into the list of nodes. Null is an empty cell. */
  public static final class Column {
    final String name;
    final boolean isText;
    final IntFunction<@Nullable String> values;

    private Column(String name, boolean isText, IntFunction<@Nullable String> values) {
      this.name = name;
      this.isText = isText;
      this.values = values;
    }

    public static Column text(String name, IntFunction<@Nullable String> values) {
      return new Column(name, true, values);
    }

    /** The values are decimals as JSON spells them, and are written digit for digit. */
    public static Column number(String name, IntFunction<@Nullable String> values) {
      return new Column(name, false, values);
    }

    public static Column flag(String name, IntPredicate values) {
      return new Column(name, false, row -> Boolean.toString(values.test(row)));
    }
  }

  /** Writes a tree file that {@link TreeFiles} reads back to the same nodes. */
  public static void writeCsv(Appendable out, List<Node> nodes, List<Column> extra)
      throws IOException {
    List<Column> columns = ownColumns(nodes);
    columns.add(Column.number("x", row -> plain(nodes.get(row).x())));
    columns.add(Column.number("y", row -> plain(nodes.get(row).y())));
    columns.addAll(extra);
    CSVFormat format = CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();
    format.printRecord(out, columns.stream().map(column -> Cells.escape(column.name)).toArray());
    // One append a row: the library writes piecemeal, and a PrintWriter locks on every call.
    StringBuilder line = new StringBuilder();
    for (int row = 0; row < nodes.size(); row++) {
      line.setLength(0);
      for (int i = 0; i < columns.size(); i++) {
        Column column = columns.get(i);
        String value = column.values.apply(row);
        format.print(value != null && column.isText ? Cells.escape(value) : value, line, i == 0);
      }
      out.append(line.append('\n'));
    }
  }

  /**
   * Writes a feature for each node: the link from its parent, or a point where the parent is absent
   * or has no position, or no geometry where the node has none. Coordinates are not transformed.
   */
  public static void writeGeoJson(Appendable out, List<Node> nodes, List<Column> extra)
      throws IOException {
    List<Column> columns = ownColumns(nodes);
    columns.addAll(extra);
    GeoJson.write(out, nodes, columns);
  }

  private static List<Column> ownColumns(List<Node> nodes) {
    return new ArrayList<>(
        List.of(
            Column.text("id", row -> nodes.get(row).id()),
            Column.text("parent", row -> nodes.get(row).parentId()),
            Column.number("profit", row -> Amounts.format(nodes.get(row).profit())),
            Column.number("cost", row -> Amounts.format(nodes.get(row).cost())),
            Column.text("pin", row -> name(nodes.get(row).pin())),
            Column.text("label", row -> nodes.get(row).label())));
  }

  private static @Nullable String name(Pin pin) {
    return pin == Pin.NONE ? null : pin.name();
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
