package dev.coppice.files.table;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tries rows as the header, and remembers the nearest miss to explain a failure. */
final class HeaderSearch {
  private static final Comparator<ColumnMapping> NEARER =
      Comparator.comparingInt(ColumnMapping::rolesFound)
          .thenComparingInt(each -> each.headers().size());

  private final List<TableKind> shapes;
  private final ReadOptions options;
  private @Nullable ColumnMapping nearest;
  private boolean relaxed;

  HeaderSearch(boolean nodeTable, ReadOptions options) {
    this.options = options;
    if (nodeTable) {
      shapes = List.of(TableKind.NODES);
    } else if (options.headersFor(Role.FROM).isEmpty() && options.headersFor(Role.TO).isEmpty()) {
      shapes = List.of(TableKind.PARENTS, TableKind.EDGES);
    } else {
      shapes = List.of(TableKind.EDGES, TableKind.PARENTS);
    }
  }

  @Nullable ColumnMapping match(Row row) {
    if (row.width() == 0) {
      return null;
    }
    for (TableKind shape : shapes) {
      ColumnMapping layout = new ColumnMapping(shape, row, options);
      if (layout.hasKeys() && layout.rolesFound() > (relaxed ? 1 : shape.keys.size())) {
        relaxed = false;
        return layout;
      }
      if (nearest == null || NEARER.compare(layout, nearest) > 0) {
        nearest = layout;
      }
    }
    return null;
  }

  /**
   * Lowers the bar for a second pass, or raises it again after one. The first wants a column of
   * values, since 'From' and 'To' alone may be a title with dates.
   */
  boolean relax() {
    relaxed = !relaxed;
    return relaxed;
  }

  UnreadableFile failure(String source) {
    if (nearest == null) {
      return new UnreadableFile(
          Place.of(source), "there is nothing in it. Save or export the table again.");
    }
    String needed =
        shapes.contains(TableKind.NODES)
            ? "A node table needs a node column and a profit, pin, label or position. Name them"
                + " with --node-column and --profit-column."
            : "A table needs id and parent columns, or from and to. Add a header, or name them with"
                + " --id-column and --parent-column, or --from-column and --to-column.";
    return new UnreadableFile(
        nearest.header.place,
        "no header was recognised; this line has "
            + Diagnostics.some(nearest.headers())
            + ". "
            + needed
            + (nearest.header.width() == 1 ? " If it is split wrongly, give --delimiter." : ""));
  }
}
