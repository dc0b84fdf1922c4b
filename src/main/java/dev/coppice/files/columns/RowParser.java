package dev.coppice.files.columns;

import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.RowBatches;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads the values of a table's rows. A row with a bad value is still passed on, with a harmless
 * value in its place, so that its children are not reported as orphans too.
 */
public final class RowParser {
  private final MappedTable table;
  private final RowOptions options;
  private final List<String> roots;
  private final Diagnostics report;
  private final NumberReader numbers;
  private final FormulaRunner formulas;
  private int kept;
  private int filtered;

  /** In a parent table, the rows of the {@code roots} may leave a formula's cells empty. */
  public RowParser(
      MappedTable table, List<String> roots, @Nullable Character decimalMark, Diagnostics report) {
    this.table = table;
    this.options = table.options();
    this.roots = roots;
    this.report = report;
    this.numbers = new NumberReader(table, decimalMark, report);
    this.formulas = new FormulaRunner(table.header(), numbers, report);
  }

  /**
   * Passes on each row of data that the filters keep, with its cells.
   *
   * @param comingIds hears the key cells of the next few rows before they are read
   */
  public void forEach(Consumer<List<String>> comingIds, BiConsumer<Row, ParsedRow> sink)
      throws UnreadableFile {
    int[] keys = table.kind().keys.stream().mapToInt(table::column).toArray();
    read(
        row -> Cells.unescape(row.cell(keys[0])),
        rows -> comingIds.accept(cells(rows, keys)),
        sink);
  }

  /** The same for a layer, whose ids come from elsewhere. */
  public void forEachFeature(Function<Row, String> ids, BiConsumer<Row, ParsedRow> sink)
      throws UnreadableFile {
    read(ids, rows -> {}, sink);
  }

  private static List<String> cells(List<Row> rows, int[] columns) {
    List<String> cells = new ArrayList<>(rows.size() * columns.length);
    for (Row row : rows) {
      for (int column : columns) {
        cells.add(row.cell(column));
      }
    }
    return cells;
  }

  private void read(
      Function<Row, String> ids, Consumer<List<Row>> comingRows, BiConsumer<Row, ParsedRow> sink)
      throws UnreadableFile {
    NonDataRows skipped = new NonDataRows(table, report);
    RowBatches.visit(
        table.table(),
        rows -> {
          comingRows.accept(rows);
          for (Row row : rows) {
            ParsedRow parsed = skipped.skips(row) ? null : parse(row, ids.apply(row));
            if (parsed != null) {
              kept++;
              if (options.loads() != null) {
                options.loads().keep(table, row, parsed);
              }
              sink.accept(row, parsed);
            }
          }
        });
    numbers.noteInferences();
    formulas.noteDefaults(use -> true);
    if (filtered > 0) {
      report.note(
          table.source()
              + ": "
              + table.filters().get(0).use().flag
              + " kept "
              + kept
              + " of "
              + Diagnostics.count(kept + filtered, "row")
              + ".");
    } else if (kept == 0) {
      report.note(table.source() + ": no rows were read from it.");
    }
  }

  /** Whether a formula prices the links to its buildings, or across its streets' gaps. */
  public boolean pricesLinks() {
    return table.linkPrice() != null;
  }

  /** What that formula says, before scaling. */
  public BigDecimal linkCost(Row row, ParsedRow parsed) {
    return value(Objects.requireNonNull(table.linkPrice()), row, parsed);
  }

  /** Whether buildings may join this street. */
  public boolean takesTaps(Row row, ParsedRow parsed) {
    return table.tapConditions().stream().allMatch(each -> value(each, row, parsed).signum() != 0);
  }

  private BigDecimal value(BoundFormula formula, Row row, ParsedRow parsed) {
    return Objects.requireNonNull(formulas.value(formula, row, RowName.node(parsed.id()), false));
  }

  /** How many rows the filters left out. */
  public int filtered() {
    return filtered;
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

  private @Nullable ParsedRow parse(Row row, String id) {
    TableKind kind = table.kind();
    String other = kind.keys.size() > 1 ? Cells.unescape(cell(row, kind.keys.get(1))) : "";
    RowName subject = new RowName(id, kind == TableKind.EDGES ? other : "");
    boolean isRoot =
        kind == TableKind.PARENTS
            && (Cells.isNull(other) || other.equals(id) || roots.contains(id));
    checkWidth(row, subject);
    if (!keeps(row, subject, isRoot)) {
      filtered++;
      return null;
    }
    if ((!kind.isLayer() && !hasId(row, kind.keys.get(0), id))
        || (kind == TableKind.EDGES && !hasId(row, Role.TO, other))) {
      return null;
    }
    BigDecimal profit = amount(row, Role.PROFIT, subject, isRoot);
    BigDecimal cost = amount(row, Role.COST, subject, isRoot);
    return new ParsedRow(
        row.place,
        id,
        other,
        profit == null ? BigDecimal.ZERO : scaled(profit, options.profitScale()),
        cost != null
            ? scaled(cost, options.costScale())
            : kind.isNodeTable() ? null : options.defaultCost(),
        pin(row, subject),
        label(row),
        kind.isLayer() ? null : numbers.coordinate(row, Role.X, subject),
        kind.isLayer() ? null : numbers.coordinate(row, Role.Y, subject));
  }

  /** Whether every filter holds for a row. */
  public boolean keeps(Row row, RowName subject, boolean isRoot) {
    for (BoundFormula filter : table.filters()) {
      BigDecimal holds = formulas.value(filter, row, subject, isRoot);
      if (holds != null && holds.signum() == 0) {
        return false;
      }
    }
    return true;
  }

  private static BigDecimal scaled(BigDecimal amount, BigDecimal scale) {
    return scale.compareTo(BigDecimal.ONE) == 0 ? amount : amount.multiply(scale);
  }

  /** In a sheet a remark beside the table shifts nothing. */
  private void checkWidth(Row row, RowName subject) {
    int columns = table.table().header().size();
    if (row.width() > columns && !row.isFromSheet()) {
      report.problem(
          "width",
          row.place,
          () ->
              "the row of "
                  + subject
                  + " has "
                  + row.width()
                  + " cells, but the header has "
                  + columns
                  + ". Put quotes around any cell that holds the delimiter.");
    }
  }

  private boolean hasId(Row row, Role role, String id) {
    // A GIS writes NULL for an end that it could not snap; as an id it would join all such links.
    if (id.isEmpty() || (table.kind() == TableKind.EDGES && Cells.isNull(cell(row, role)))) {
      report.problem(
          "id",
          row.place,
          () ->
              "the row that starts "
                  + Text.quote(row.opening())
                  + " has no node under "
                  + table.header().quote(table.column(role))
                  + ". Fill it in, or delete the row.");
      return false;
    }
    checkLength(row.place, "id", id, Limits.ID_BYTES, report);
    return true;
  }

  /** A row's profit or cost before scaling, or null if it has none. */
  public @Nullable BigDecimal amount(Row row, Role role, RowName subject, boolean isRoot) {
    BoundFormula formula = table.formula(role);
    if (formula != null) {
      return formulas.value(formula, row, subject, isRoot);
    }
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
    return Objects.requireNonNullElse(
        numbers.amount(row, table.column(role), subject), BigDecimal.ONE);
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
    // A street's name is only a help, and is left off where it does not fit.
    if (table.kind() != TableKind.STREETS) {
      checkLength(row.place, "label", label, Limits.LABEL_BYTES, report);
    }
    return label;
  }

  public static void checkLength(
      Place place, String what, String text, int most, Diagnostics report) {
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
    return row.cell(table.column(role));
  }
}
