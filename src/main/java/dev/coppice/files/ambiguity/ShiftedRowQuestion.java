package dev.coppice.files.ambiguity;

import dev.coppice.files.columns.Header;
import dev.coppice.files.columns.MappedTable;
import dev.coppice.files.columns.Role;
import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Numeral;
import dev.coppice.files.table.Row;
import dev.coppice.network.model.Text;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * In a comma-separated file an unquoted {@code 1,234} moves the rest of its row to the right. If
 * the row leaves out its last cell, it still has the header's width. What gives it away is a number
 * in a column of text, where no row without such a pair of cells has one.
 */
final class ShiftedRowQuestion implements Question {
  private static final String TEXT =
      "label|name|notes?|comments?|description|remarks?|address|street";
  private static final Pattern THOUSANDS =
      Pattern.compile("[-+(]?\\D{0,4}[1-9][0-9]{0,2},[0-9]{3}(\\.[0-9]+)?\\D{0,5}");
  private static final Pattern DECIMAL = Pattern.compile("[-+(]?\\D{0,4}[0-9.]+,[0-9]+\\D{0,5}");

  /** Each column looks back over those before it, so a very wide row would take minutes. */
  private static final int MAX_COLUMNS = 200;

  private final MappedTable table;
  private final int column;
  private final BitSet amounts = new BitSet();
  private final BitSet keys = new BitSet();
  private final boolean isCoordinate;
  private final boolean isMeantForText;
  private boolean holdsText;
  private int suspects;
  private int others;
  private boolean dispelled;
  private boolean othersAreLong;
  private @Nullable Row suspect;
  private String joined = "";

  private ShiftedRowQuestion(MappedTable table, ColumnTitle title) {
    this.table = table;
    this.column = title.column;
    this.isCoordinate = column == table.column(Role.X) && table.column(Role.Y) == column + 1;
    this.isMeantForText = isCoordinate || title.hasWord(TEXT);
    Arrays.stream(table.amountColumns()).forEach(amounts::set);
    table.kind().keys.forEach(role -> keys.set(table.column(role)));
  }

  static List<Question> of(MappedTable table, List<ColumnTitle> titles) {
    int[] amounts = table.amountColumns();
    if (!table.table().commaSeparated() || amounts.length == 0 || table.kind().isLayer()) {
      return List.of();
    }
    return Stream.concat(
            table.unusedColumns().stream(),
            Stream.of(Role.LABEL, Role.X).filter(table::isInferred).map(table::column))
        .filter(column -> column > amounts[0])
        .sorted()
        .limit(MAX_COLUMNS)
        .<Question>map(column -> new ShiftedRowQuestion(table, titles.get(column)))
        .toList();
  }

  @Override
  public void see(Row row) {
    if (dispelled) {
      return;
    }
    String cell = isCoordinate && !row.cell(column + 1).isEmpty() ? "" : row.cell(column);
    boolean isLong = row.size() > table.table().header().size();
    if (!isNumber(cell)) {
      holdsText |= !Cells.hasNoValue(cell);
      othersAreLong |= isLong;
      others++;
      return;
    }
    String pair = splitNumber(row, isLong ? DECIMAL : THOUSANDS);
    if (pair == null) {
      dispelled = true;
    } else if (suspects++ == 0) {
      suspect = row;
      joined = pair;
    }
  }

  /**
   * Two cells that could be one number, in the run of numbers that ends here and takes in an
   * amount.
   */
  private @Nullable String splitNumber(Row row, Pattern form) {
    String found = null;
    boolean shiftsAmount = false;
    for (int i = column - 1; i >= 0 && !keys.get(i) && isNumber(row.cell(i)); i--) {
      String pair = row.cell(i) + "," + row.cell(i + 1);
      shiftsAmount |= amounts.get(i);
      if (shiftsAmount
          && (THOUSANDS.matcher(pair).matches()
              || (found == null && form.matcher(pair).matches()))) {
        found = pair;
      }
    }
    return found;
  }

  private static boolean isNumber(String cell) {
    boolean couldBe =
        !cell.isEmpty()
            && !(cell.length() > 1
                && Character.isLetter(cell.charAt(0))
                && Character.isLowerCase(cell.charAt(1)));
    return couldBe && Numeral.parse(cell) != null;
  }

  @Override
  public void finish(Diagnostics report) {
    if (suspect == null
        || dispelled
        || !(holdsText || (isMeantForText && suspects <= others))
        || (othersAreLong && !THOUSANDS.matcher(joined).matches())) {
      return;
    }
    Header header = table.header();
    Role role = isCoordinate ? Role.X : Role.LABEL;
    report.question(
        suspect.place,
        header.quote(column)
            + " has the number "
            + Text.quote(suspect.cell(column))
            + " here, so "
            + joined
            + " may be one number that has shifted the row. If so, put it in quotes. If the row is right, give "
            + (column == table.column(role)
                ? role.with(header.address(column))
                : Questions.ignore(header, column))
            + ".");
  }
}
