package dev.coppice.files.columns;

import dev.coppice.files.formula.Formula;
import dev.coppice.files.formula.RowValues;
import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.HeaderFinder;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The sizes that a link can have, by rising capacity, with the columns that formulas read. */
public final class Catalogue {
  private static final int MAX_SIZES = 100;
  private static final String SIZE = "size";
  private static final String CAPACITY = "capacity";

  /** Knows a catalogue's header. */
  public static final HeaderFinder FINDER =
      new HeaderFinder() {
        @Override
        public boolean accepts(Row row) {
          Header header = new Header(row);
          return column(header, SIZE) >= 0 && column(header, CAPACITY) >= 0;
        }

        @Override
        public boolean relax() {
          return false;
        }

        @Override
        public UnreadableFile failure(String source) {
          return new UnreadableFile(
              Place.of(source),
              "--sizes needs a header with one column 'size' and one 'capacity', such as size,capacity,price.");
        }
      };

  private record Size(String name, Row row, Map<Integer, BigDecimal> numbers) {}

  private final Header header;
  private final List<Size> sizes = new ArrayList<>();

  /** Reads the capacities, and the numbers that these formulas need. Reports what is wrong. */
  Catalogue(
      MappedTable table,
      List<Formula> formulas,
      @Nullable Character decimalMark,
      Diagnostics report)
      throws UnreadableFile {
    header = table.header();
    Set<Integer> numeric = new HashSet<>(Set.of(column(header, CAPACITY)));
    for (Formula formula : formulas) {
      for (int i = 0; i < formula.columns().size(); i++) {
        if (formula.readsAsNumber(i) && has(formula.columns().get(i))) {
          numeric.add(column(header, formula.columns().get(i)));
        }
      }
    }
    // The decimal mark is inferred from the columns that formulas read.
    numeric.forEach(
        column ->
            table.addFormula(
                new BoundFormula(FormulaUse.LOAD, Formula.amount("x"), List.of(column))));
    NumberReader numbers = new NumberReader(table, decimalMark, report);
    NonDataRows skipped = new NonDataRows(table, report);
    table
        .table()
        .rows()
        .visitWhile(
            row -> {
              if (row.width() > 0 && !(sizes.isEmpty() && skipped.isUnits(row))) {
                add(row, numeric, numbers, report);
              }
              return sizes.size() <= MAX_SIZES;
            });
    numbers.noteInferences();
    if (sizes.isEmpty() || sizes.size() > MAX_SIZES) {
      report.problem(
          header.place(), "a catalogue needs from 1 to " + MAX_SIZES + " sizes under its header.");
    }
    sizes.sort(Comparator.comparing(this::capacity).thenComparing(Size::name, Text.ORDER));
  }

  public List<String> names() {
    return sizes.stream().map(Size::name).toList();
  }

  public List<BigDecimal> capacities() {
    return sizes.stream().map(this::capacity).toList();
  }

  /** As it is written, with any unit. */
  String capacityHeader() {
    return header.text(column(header, CAPACITY));
  }

  boolean has(String name) {
    return column(header, name) >= 0;
  }

  /** The formula with one size's cells in place of the catalogue's columns. */
  Formula at(int size, Formula formula) {
    Size own = sizes.get(size);
    int[] columns = formula.columns().stream().mapToInt(name -> column(header, name)).toArray();
    return formula.withFixed(
        i -> columns[i] >= 0,
        new RowValues() {
          @Override
          public String text(int column) {
            return Cells.unescape(own.row.cell(columns[column]));
          }

          @Override
          public BigDecimal number(int column) {
            return Objects.requireNonNull(own.numbers.get(columns[column]));
          }
        });
  }

  private void add(Row row, Set<Integer> numeric, NumberReader numbers, Diagnostics report) {
    String name = Cells.unescape(row.cell(column(header, SIZE)));
    if (name.isEmpty() || names().contains(name)) {
      report.problem(
          row.place,
          name.isEmpty()
              ? "this size has no name. Give it one."
              : "the size " + Text.quote(name) + " is listed twice. Rename or delete one.");
    }
    if (row.width() > header.width() && !row.isFromSheet()) {
      report.problem(
          row.place,
          "this row has more cells than the header. Put quotes around any cell that holds the delimiter.");
    }
    Map<Integer, BigDecimal> values = new HashMap<>();
    for (int column : numeric) {
      values.put(
          column,
          Objects.requireNonNullElse(
              numbers.amount(row, column, RowName.node(name)), BigDecimal.ONE));
    }
    sizes.add(new Size(name, row, values));
    if (capacity(sizes.get(sizes.size() - 1)).signum() <= 0) {
      report.problem(
          row.place,
          "the size " + Text.quote(name) + " holds nothing. Give it a capacity above zero.");
    }
  }

  private BigDecimal capacity(Size size) {
    return Objects.requireNonNull(size.numbers.get(column(header, CAPACITY)));
  }

  private static int column(Header header, String name) {
    List<Integer> found = header.find(name, i -> true);
    return found.size() == 1 ? found.get(0) : -1;
  }
}
