package dev.coppice.files.table;

import dev.coppice.network.model.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The decimal mark of some columns: the user's, or else the one that their first telling cell has.
 */
public final class DecimalMark {
  public static final char UNKNOWN = 0;

  private final Table table;
  private final List<Role> roles;
  private char mark;
  private String grounds = "--decimal-mark";
  private boolean searched;

  public DecimalMark(Table table, List<Role> roles, @Nullable Character given) {
    this.table = table;
    this.roles = roles;
    this.mark = given == null ? UNKNOWN : given;
  }

  public char soFar() {
    return mark;
  }

  /** Where the mark comes from, for a message. */
  public String grounds() {
    return grounds;
  }

  public void learnFrom(Row row, int column, Numeral numeral) {
    if (mark == UNKNOWN && numeral.provenMark() != UNKNOWN && !row.isStoredAsNumber(column)) {
      mark = numeral.provenMark();
      grounds = Text.quote(row.cell(column)) + " on line " + row.place.line();
    }
  }

  /** The mark after looking as far ahead as it takes, which is done at most once. */
  public char search() {
    if (mark == UNKNOWN && !searched) {
      searched = true;
      try {
        table.rows().visitWhile(this::lacksProof);
      } catch (UnreadableFile e) {
        // The main pass will reach the same line and report it.
      }
    }
    return mark;
  }

  private boolean lacksProof(Row row) {
    for (Role role : roles) {
      int column = table.layout().column(role);
      Numeral numeral = Numeral.parse(row.cell(column));
      if (numeral != null && !row.cell(0).startsWith("# ")) {
        learnFrom(row, column, numeral);
      }
    }
    return mark == UNKNOWN;
  }
}
