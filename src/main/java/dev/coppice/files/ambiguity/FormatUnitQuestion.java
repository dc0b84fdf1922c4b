package dev.coppice.files.ambiguity;

import dev.coppice.files.ambiguity.Unit.Dimension;
import dev.coppice.files.columns.Header;
import dev.coppice.files.columns.MappedTable;
import dev.coppice.files.columns.Role;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The number formats of a sheet's column may show several units, so that 1.4 km would count as less
 * than 100 m. A cell whose format shows none has the header's unit.
 */
final class FormatUnitQuestion implements Question {
  private static final int MAX_FORMATS = 100;

  private final MappedTable table;
  private final int column;

  /** The first row with each format's text. */
  private final Map<String, Place> formats = new LinkedHashMap<>();

  private FormatUnitQuestion(MappedTable table, int column) {
    this.table = table;
    this.column = column;
  }

  static List<Question> of(MappedTable table) {
    return table.table().commaSeparated()
        ? List.of()
        : Arrays.stream(table.amountColumns())
            .<Question>mapToObj(column -> new FormatUnitQuestion(table, column))
            .toList();
  }

  @Override
  public void see(Row row) {
    if (row.isStoredAsNumber(column)
        && !row.cell(column).equals("0")
        && formats.size() < MAX_FORMATS) {
      formats.putIfAbsent(row.formatUnit(column), row.place);
    }
  }

  @Override
  public void finish(Diagnostics report) {
    Header header = table.header();
    ColumnTitle title = new ColumnTitle(column, header.text(column));
    List<String> stated =
        formats.keySet().stream().filter(text -> ColumnTitle.ofUnit(text).unit() != null).toList();
    for (String text : stated) {
      ColumnTitle format = ColumnTitle.ofUnit(text);
      String rival = null;
      if (differ(format, ColumnTitle.ofUnit(stated.get(0)), true)) {
        rival =
            "as "
                + Text.quote(stated.get(0))
                + " on line "
                + Objects.requireNonNull(formats.get(stated.get(0))).line();
      } else if (differ(format, title, false)) {
        rival = "its header has another unit";
      } else if (formats.containsKey("") && title.unit() == null && isLargeUnit(format.unit())) {
        rival = "without a unit on line " + Objects.requireNonNull(formats.get("")).line();
      }
      if (rival != null) {
        report(report, text, rival);
        return;
      }
    }
  }

  /** A header may leave out what a format adds to its unit, as EUR does of EUR/m. */
  private static boolean differ(ColumnTitle a, ColumnTitle b, boolean areFormats) {
    Unit unit = a.unit();
    Unit other = b.unit();
    Unit per = a.perUnit();
    Unit otherPer = b.perUnit();
    // Spreadsheets put their own currency's sign on any money.
    boolean comparable =
        unit != null
            && other != null
            && (areFormats || unit.dimension() != Dimension.MONEY || unit.convertsTo(other));
    if (comparable && !Objects.requireNonNull(unit).isSameAs(Objects.requireNonNull(other))) {
      return true;
    }
    if (per != null && otherPer != null) {
      return !per.isSameAs(otherPer);
    }
    return areFormats && (per != null || otherPer != null);
  }

  /** Beside km a plain number could be metres. Beside m or € it has no other likely unit. */
  private static boolean isLargeUnit(@Nullable Unit unit) {
    return unit != null && unit.size().compareTo(BigDecimal.ONE) > 0;
  }

  private void report(Diagnostics report, String text, String rival) {
    Place place = Objects.requireNonNull(formats.get(text));
    Role role =
        Stream.of(Role.COST, Role.PROFIT)
            .filter(each -> table.column(each) == column)
            .findFirst()
            .orElse(null);
    String fault =
        table.header().quote(column)
            + " is in several units: it is formatted as "
            + Text.quote(text)
            + " here, and "
            + rival
            + ". ";
    if (role != null && !table.isInferred(role)) {
      report.note(place + ": " + fault + "They are not converted.");
    } else {
      report.question(
          place,
          fault
              + "Convert the cells to one unit"
              + (role == null
                  ? "."
                  : " or, to take the numbers as they stand, give "
                      + role.with(table.header().address(column))
                      + "."));
    }
  }
}
