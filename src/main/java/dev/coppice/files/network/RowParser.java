package dev.coppice.files.network;

import dev.coppice.files.table.Cells;
import dev.coppice.files.table.ColumnMapping;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.ReadOptions;
import dev.coppice.files.table.Role;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.Table;
import dev.coppice.files.table.TableKind;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table's rows as entries. A row with a bad value still gives one, with a harmless value in
 * its place, so that its children are not reported as orphans too.
 */
final class RowParser {
  private final Table table;
  private final ColumnMapping layout;
  private final ReadOptions options;
  private final Diagnostics report;
  private final NumberReader numbers;
  private boolean empty = true;

  RowParser(Table table, ReadOptions options, Diagnostics report) {
    this.table = table;
    this.layout = table.layout();
    this.options = options;
    this.report = report;
    this.numbers = new NumberReader(table, options.dialect().decimalMark(), report);
  }

  void forEach(Consumer<ParsedRow> sink) throws UnreadableFile {
    NonDataRows asides = new NonDataRows(layout, options.defaultCost() != null, report);
    table
        .rows()
        .visitWhile(
            row -> {
              ParsedRow entry = asides.skips(row) ? null : entry(row);
              if (entry != null) {
                empty = false;
                sink.accept(entry);
              }
              return true;
            });
    numbers.noteInferences();
    if (empty) {
      report.note(layout.header.place.source() + ": no rows were read from it.");
    }
  }

  /** The pin that a cell names, or null. */
  static @Nullable Pin pin(String cell) {
    return switch (cell.toLowerCase(Locale.ROOT)) {
      case "none" -> Pin.NONE;
      case "required" -> Pin.REQUIRED;
      case "forbidden" -> Pin.FORBIDDEN;
      default -> null;
    };
  }

  private @Nullable ParsedRow entry(Row row) {
    String id = id(row, layout.shape.keys.get(0));
    String other =
        switch (layout.shape) {
          case PARENTS -> Cells.unescape(cell(row, Role.PARENT));
          case EDGES -> id == null ? null : id(row, Role.TO);
          case NODES -> "";
        };
    if (id == null || other == null) {
      return null;
    }
    RowName subject = new RowName(id, layout.shape == TableKind.EDGES ? other : "");
    // In a sheet a remark beside the table shifts nothing.
    if (row.width() > layout.header.size() && !row.isFromSheet()) {
      report.problem(
          "width",
          row.place,
          () ->
              "the row of "
                  + subject
                  + " has "
                  + row.width()
                  + " cells, but the header has "
                  + layout.header.size()
                  + ". Put quotes around any cell that holds the delimiter.");
    }
    BigDecimal profit = amount(row, Role.PROFIT, subject, options.profitScale());
    BigDecimal cost = amount(row, Role.COST, subject, options.costScale());
    return new ParsedRow(
        row.place,
        id,
        other,
        profit == null ? BigDecimal.ZERO : profit,
        cost == null ? options.defaultCost() : cost,
        pin(row, subject),
        label(row),
        numbers.coordinate(row, Role.X, subject),
        numbers.coordinate(row, Role.Y, subject));
  }

  private @Nullable String id(Row row, Role role) {
    String cell = cell(row, role);
    String id = Cells.unescape(cell);
    // A GIS writes NULL for an end that it could not snap; as an id it would join all such links.
    if (id.isEmpty() || (layout.shape == TableKind.EDGES && Cells.isNull(cell))) {
      report.problem(
          "id",
          row.place,
          () ->
              "the row that starts "
                  + Text.quote(row.opening())
                  + " has no node under "
                  + Text.quote(layout.header.cell(layout.column(role)))
                  + ". Fill it in, or delete the row.");
      return null;
    }
    checkLength(row.place, "id", id, Limits.ID_BYTES, report);
    return id;
  }

  private @Nullable BigDecimal amount(Row row, Role role, RowName subject, BigDecimal scale) {
    String cell = cell(row, role);
    if (Cells.hasNoValue(cell)) {
      if (role == Role.PROFIT && !cell.isEmpty()) {
        report.note(
            "Profits marked as missing",
            row.place,
            () -> "took the profit " + Text.quote(cell) + " of " + subject + " as 0.");
      }
      return null;
    }
    BigDecimal value = numbers.amount(row, role, subject);
    if (value == null) {
      return BigDecimal.ONE;
    }
    return value.multiply(scale);
  }

  private Pin pin(Row row, RowName subject) {
    String cell = cell(row, Role.PIN);
    Pin pin = Cells.hasNoValue(cell) ? Pin.NONE : pin(cell);
    if (pin == null) {
      report.problem(
          "pin",
          row.place,
          () ->
              "the pin "
                  + Text.quote(cell)
                  + " of "
                  + subject
                  + " is unknown. Write REQUIRED or FORBIDDEN, or leave it empty.");
      return Pin.NONE;
    }
    return pin;
  }

  private @Nullable String label(Row row) {
    String cell = cell(row, Role.LABEL);
    if (Cells.isNull(cell)) {
      return null;
    }
    String label = Cells.unescape(cell);
    checkLength(row.place, "label", label, Limits.LABEL_BYTES, report);
    return label;
  }

  static void checkLength(Place place, String what, String text, int most, Diagnostics report) {
    int bytes = Text.utf8Length(text);
    if (bytes < 0 || bytes > most) {
      String fault =
          bytes < 0
              ? "is not valid Unicode. Retype it."
              : "has " + bytes + " bytes. Shorten it to " + most + ".";
      report.problem("length", place, () -> "the " + what + " " + Text.quote(text) + " " + fault);
    }
  }

  private String cell(Row row, Role role) {
    return row.cell(layout.column(role));
  }
}
