package dev.coppice.files.formula;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;

/** A checked formula, ready to run on any number of rows. It can reach nothing but the row. */
public final class Formula {
  private static final Pattern BARE_NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{Nd}_]*");
  private static final Pattern KEYWORD = Pattern.compile("(?i)and|or|not|true|false");

  private final String text;
  private final List<String> columns;
  private final BitSet numeric;
  private final Function<RowValues, BigDecimal> value;

  private final List<String> notes;

  private Formula(String text, boolean isCondition, boolean quotesNameColumns) {
    FormulaParser parser = new FormulaParser(text, quotesNameColumns);
    FormulaCompiler compiler = new FormulaCompiler();
    this.text = text;
    this.value = isCondition ? compiler.oneOrZero(parser.tree()) : compiler.number(parser.tree());
    this.columns = List.copyOf(parser.columns());
    this.numeric = compiler.numericColumns();
    this.notes = compiler.notes(text);
  }

  /**
   * Double quotes hold text, unless that makes no sense and the formula has text in single quotes
   * too. Then they name columns, as in QGIS's {@code "surface" = 'Asphalt'}.
   */
  private static Formula compile(String text, boolean isCondition) {
    try {
      return new Formula(text, isCondition, false);
    } catch (BadFormula e) {
      if (e.couldBeQuotedName() && FormulaRewriter.mixesQuotes(FormulaParser.typed(text))) {
        return new Formula(text, isCondition, true);
      }
      throw e;
    }
  }

  /**
   * A formula for an amount.
   *
   * @throws BadFormula if it is malformed or past a limit
   */
  public static Formula amount(String text) {
    return compile(text, false);
  }

  /**
   * A formula that holds or does not.
   *
   * @throws BadFormula if it is malformed or past a limit
   */
  public static Formula condition(String text) {
    return compile(text, true);
  }

  /** How a formula refers to the column with this header. */
  public static String reference(String header) {
    if (BARE_NAME.matcher(header).matches() && !KEYWORD.matcher(header).matches()) {
      return header;
    }
    return header.contains("[") || header.contains("]") ? "`" + header + "`" : "[" + header + "]";
  }

  /** How a formula spells this text. */
  public static String literal(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  public String text() {
    return text;
  }

  /** The names of the columns that it reads, as written. */
  public List<String> columns() {
    return columns;
  }

  /** What may surprise its author. Each continues "the formula ...". */
  public List<String> notes() {
    return notes;
  }

  public boolean readsAsNumber(int column) {
    return numeric.get(column);
  }

  /**
   * The value for a row, not yet rounded to an amount's places.
   *
   * @throws FormulaFailure if the row has none
   */
  public BigDecimal value(RowValues row) {
    return Arithmetic.settle(value.apply(row));
  }

  public boolean holds(RowValues row) {
    return value(row).signum() != 0;
  }

  /**
   * The formula over its other columns, where the chosen ones always have the same cells. Those are
   * numbered as in this formula's {@link #columns}, and must not be empty where numbers are read.
   */
  public Formula withFixed(IntPredicate isFixed, RowValues cells) {
    return new Formula(this, new FixedColumns(columns.size(), isFixed, cells));
  }

  private Formula(Formula whole, FixedColumns fixed) {
    this.text = whole.text;
    this.notes = whole.notes;
    this.columns = fixed.others().mapToObj(whole.columns::get).toList();
    this.numeric = new BitSet();
    fixed
        .others()
        .forEach(column -> numeric.set(fixed.numberOf(column), whole.readsAsNumber(column)));
    this.value = row -> fixed.run(whole.value, row);
  }
}
