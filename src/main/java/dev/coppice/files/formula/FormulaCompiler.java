package dev.coppice.files.formula;

import static dev.coppice.files.formula.Syntax.argument;
import static dev.coppice.files.formula.Syntax.columnsOf;
import static dev.coppice.files.formula.Syntax.is;
import static dev.coppice.files.formula.Syntax.name;

import com.ezylang.evalex.parser.ASTNode;
import com.ezylang.evalex.parser.Token.TokenType;
import dev.coppice.files.formula.FormulaFailure.Cause;
import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Numeral;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;

/**
 * Turns a syntax tree into functions of a row. A cell has no type of its own: it is read as a
 * number, as text or as yes or no, by where it stands. EvalEx's evaluator is not used, because it
 * takes text for 0 or false where this must refuse it.
 */
final class FormulaCompiler {
  private enum Type {
    NUMBER,
    TEXT,
    TRUTH,
    CELL
  }

  private static final Set<String> CONDITIONS =
      Set.of(
          "=",
          "==",
          "!=",
          "<>",
          "<",
          "<=",
          ">",
          ">=",
          "&",
          "&&",
          "|",
          "||",
          "!",
          "~",
          "AND",
          "OR",
          "NOT",
          "TRUE",
          "FALSE",
          "IN",
          "ISBLANK",
          "CONTAINS",
          FormulaRewriter.IS_IN,
          FormulaRewriter.IS_NOT_IN);

  /** For the parts of a formula that read no cell. */
  private static final RowValues NO_ROW =
      new RowValues() {
        @Override
        public String text(int column) {
          throw new IllegalStateException("A constant read a cell.");
        }

        @Override
        public BigDecimal number(int column) {
          throw new IllegalStateException("A constant read a cell.");
        }
      };

  private final BitSet numeric = new BitSet();

  private final Choices choices = new Choices(this);
  private boolean comparesConstants;
  private boolean hasPresentValue;

  /** See {@link Formula#notes}. */
  List<String> notes(String text) {
    List<String> notes = new ArrayList<>();
    if (comparesConstants) {
      notes.add("compares two constants, which gives the same answer in every row.");
    }
    if (hasPresentValue && !text.contains("-")) {
      notes.add(
          "has PV without a minus sign. As in a spreadsheet, PV of an income is negative; -PV(8%, 20, income) is its worth.");
    }
    return notes;
  }

  BitSet numericColumns() {
    return numeric;
  }

  /**
   * Whatever reads no cell is computed now, so that its faults are refused before any file is read.
   */
  Function<RowValues, BigDecimal> number(ASTNode node) {
    int[] columns = columnsOf(node);
    Function<RowValues, BigDecimal> unbounded = unboundedNumber(node, columns);
    Function<RowValues, BigDecimal> value =
        row -> Arithmetic.bounded(unbounded.apply(row), columns);
    return columns.length == 0 ? constant(value) : value;
  }

  Function<RowValues, BigDecimal> oneOrZero(ASTNode node) {
    Function<RowValues, Boolean> truth = truth(node);
    return row -> truth.apply(row) ? BigDecimal.ONE : BigDecimal.ZERO;
  }

  BigDecimal constantNumber(ASTNode node) {
    return number(node).apply(NO_ROW);
  }

  private static <T> Function<RowValues, T> constant(Function<RowValues, T> value) {
    try {
      T result = value.apply(NO_ROW);
      return row -> result;
    } catch (FormulaFailure e) {
      throw new BadFormula("the formula " + e.getMessage() + ". Check its numbers.");
    }
  }

  private Function<RowValues, BigDecimal> unboundedNumber(ASTNode node, int[] columns) {
    int column = Syntax.column(node);
    if (column >= 0) {
      numeric.set(column);
      return row -> cellAsNumber(row, column);
    }
    if (is(node, TokenType.NUMBER_LITERAL)) {
      BigDecimal literal = new BigDecimal(name(node), Arithmetic.EXACT);
      return row -> literal;
    }
    if (Syntax.isText(node)) {
      throw textInPlaceOf("a number", node);
    }
    if (Choices.isChoice(node)) {
      return choices.compile(node, this::number);
    }
    if (CONDITIONS.contains(name(node))) {
      return oneOrZero(node);
    }
    return is(node, TokenType.INFIX_OPERATOR) ? operation(node, columns) : function(node, columns);
  }

  private Function<RowValues, BigDecimal> operation(ASTNode node, int[] columns) {
    Function<RowValues, BigDecimal> a = number(argument(node, 0));
    Function<RowValues, BigDecimal> right = number(argument(node, 1));
    int[] rightColumns = columnsOf(argument(node, 1));
    Function<RowValues, BigDecimal> checked =
        switch (name(node)) {
          case "/", "%" -> right.andThen(value -> Arithmetic.divisor(value, rightColumns));
          case "^" -> right.andThen(value -> Arithmetic.exponent(value, rightColumns));
          default -> right;
        };
    Function<RowValues, BigDecimal> b = rightColumns.length == 0 ? constant(checked) : checked;
    return switch (name(node)) {
      case "+" -> row -> a.apply(row).add(b.apply(row), Arithmetic.EXACT);
      case "-" -> row -> a.apply(row).subtract(b.apply(row), Arithmetic.EXACT);
      case "*" -> row -> a.apply(row).multiply(b.apply(row), Arithmetic.EXACT);
      case "/" -> row -> Arithmetic.divide(a.apply(row), b.apply(row), rightColumns);
      case "%" -> row -> Arithmetic.settle(a.apply(row)).remainder(Arithmetic.settle(b.apply(row)));
      default -> row -> Arithmetic.power(a.apply(row), b.apply(row), columns);
    };
  }

  private Function<RowValues, BigDecimal> function(ASTNode node, int[] columns) {
    String name = name(node);
    hasPresentValue |= name.equals("PV");
    List<Function<RowValues, BigDecimal>> all =
        node.getParameters().stream()
            .map(each -> name.equals("SUM") ? summand(each) : number(each))
            .toList();
    return row -> {
      List<BigDecimal> values = new ArrayList<>(all.size());
      all.forEach(each -> values.add(each.apply(row)));
      return NumberFunctions.apply(name, values, columns);
    };
  }

  /** As in a spreadsheet, SUM passes over an empty cell. */
  private Function<RowValues, BigDecimal> summand(ASTNode node) {
    int column = Syntax.column(node);
    Function<RowValues, BigDecimal> value = number(node);
    return row ->
        column >= 0 && Cells.hasNoValue(row.text(column)) ? BigDecimal.ZERO : value.apply(row);
  }

  Function<RowValues, Boolean> truth(ASTNode node) {
    int column = Syntax.column(node);
    if (column >= 0) {
      return row -> cellAsTruth(row, column, "");
    }
    if (Syntax.isText(node)) {
      throw textInPlaceOf("a condition", node);
    }
    if (Choices.isChoice(node)) {
      return choices.compile(node, this::truth);
    }
    return switch (name(node)) {
      case "TRUE" -> row -> true;
      case "FALSE" -> row -> false;
      case "!", "~", "NOT" -> truth(argument(node, 0)).andThen(value -> !value);
      case "&", "&&", "AND" -> junction(node, false);
      case "|", "||", "OR" -> junction(node, true);
      case "=", "==" -> equality(argument(node, 0), argument(node, 1));
      case "!=", "<>" -> equality(argument(node, 0), argument(node, 1)).andThen(value -> !value);
      case "IN" -> isAmong(argument(node, 0), node.getParameters().stream().skip(1).toList());
      case FormulaRewriter.IS_IN -> isInList(node);
      case FormulaRewriter.IS_NOT_IN -> isInList(node).andThen(value -> !value);
      case "ISBLANK" -> isBlank(argument(node, 0));
      case "CONTAINS" -> contains(argument(node, 0), argument(node, 1));
      case "<" -> comparison(node, order -> order < 0);
      case "<=" -> comparison(node, order -> order <= 0);
      case ">" -> comparison(node, order -> order > 0);
      case ">=" -> comparison(node, order -> order >= 0);
      default -> number(node).andThen(value -> Arithmetic.settle(value).signum() != 0);
    };
  }

  /** Stops at the first part that gives the deciding value. */
  private Function<RowValues, Boolean> junction(ASTNode node, boolean deciding) {
    List<Function<RowValues, Boolean>> parts = new ArrayList<>();
    for (ASTNode part : node.getParameters()) {
      int column = Syntax.column(part);
      boolean isFirst = parts.isEmpty();
      if (!isFirst && isBareValue(part) && endsInEquality(argument(node, 0), deciding)) {
        throw BadFormula.quotedName(
            Text.quote(name(part))
                + " stands alone after "
                + (deciding ? "'or'" : "'and'")
                + ". To test for several values, write homes in (5, 7) or surface not in (\"asphalt\", \"paving\").");
      }
      // In a & "x" = "y", the comparison takes the text for itself.
      if (couldJoinText(node)
          && (Syntax.isText(part)
              || (!isFirst
                  && Syntax.column(argument(node, 0)) >= 0
                  && isEquality(part)
                  && part.getParameters().stream().allMatch(Syntax::isText)))) {
        throw BadFormula.quotedName(ForeignSyntax.JOINED_TEXT + ".");
      }
      parts.add(
          couldJoinText(node) && column >= 0
              ? row -> cellAsTruth(row, column, " (" + ForeignSyntax.JOINED_TEXT + ")")
              : truth(part));
    }
    return firstDeciding(parts, deciding);
  }

  private static boolean isEquality(ASTNode node) {
    return is(node, TokenType.INFIX_OPERATOR) && name(node).matches("==?");
  }

  /**
   * Whether a further value could be meant for it, as after {@code a = 5 or} or {@code a <> 5 and}.
   */
  private static boolean endsInEquality(ASTNode node, boolean beforeOr) {
    if (!is(node, TokenType.INFIX_OPERATOR)) {
      return false;
    }
    return name(node).matches("&&?|\\|\\|?")
        ? endsInEquality(argument(node, 1), beforeOr)
        : name(node).matches(beforeOr ? "==?|!=|<>" : "!=|<>");
  }

  /** As the 7 in {@code a = 5 or 7}, which would hold in every row. */
  private static boolean isBareValue(ASTNode node) {
    return Syntax.isText(node) || is(node, TokenType.NUMBER_LITERAL);
  }

  /** The signs that mean and and or here, but join text in spreadsheets and SQL. */
  private static boolean couldJoinText(ASTNode node) {
    return is(node, TokenType.INFIX_OPERATOR)
        && (name(node).equals("&") || name(node).equals("||"));
  }

  private static Function<RowValues, Boolean> firstDeciding(
      List<Function<RowValues, Boolean>> parts, boolean deciding) {
    return row -> {
      for (Function<RowValues, Boolean> part : parts) {
        if (part.apply(row) == deciding) {
          return deciding;
        }
      }
      return !deciding;
    };
  }

  private Function<RowValues, Boolean> isInList(ASTNode node) {
    if (!name(argument(node, 1)).equals(FormulaRewriter.LIST)) {
      throw FormulaParser.malformed("the list after IN is used as a number");
    }
    return isAmong(argument(node, 0), argument(node, 1).getParameters());
  }

  private Function<RowValues, Boolean> isAmong(ASTNode value, List<ASTNode> list) {
    return firstDeciding(list.stream().map(each -> equality(value, each)).toList(), true);
  }

  private static Function<RowValues, Boolean> isBlank(ASTNode node) {
    int column = Syntax.column(node);
    if (column < 0) {
      throw Syntax.isText(node)
          ? textInPlaceOf("a column", node)
          : new BadFormula("ISBLANK takes a column, as in ISBLANK(price).");
    }
    return row -> Cells.hasNoValue(row.text(column));
  }

  private Function<RowValues, Boolean> contains(ASTNode whole, ASTNode part) {
    checkConstants(whole, part);
    Function<RowValues, String> a = text(whole);
    Function<RowValues, String> b = text(part);
    return row ->
        a.apply(row).toLowerCase(Locale.ROOT).contains(b.apply(row).toLowerCase(Locale.ROOT));
  }

  /** Text that is compared with a constant was most likely meant to name a column. */
  private void checkConstants(ASTNode left, ASTNode right) {
    if (!Syntax.isConstant(left) || !Syntax.isConstant(right)) {
      return;
    }
    comparesConstants = true;
    ASTNode text = Syntax.isText(left) ? left : right;
    if (Syntax.isText(text)) {
      throw BadFormula.quotedName(
          "the formula compares the text "
              + Text.quote(name(text))
              + " with another constant, which gives the same answer in every row. If it is a column, write "
              + Formula.reference(name(text))
              + ", without quotes.");
    }
  }

  private Function<RowValues, Boolean> comparison(ASTNode node, IntPredicate test) {
    if (is(argument(node, 0), TokenType.INFIX_OPERATOR)
        && name(argument(node, 0)).matches("[<>]=?")) {
      throw new BadFormula("comparisons cannot be chained. Write a < b and b < c.");
    }
    Function<RowValues, BigDecimal> a = number(argument(node, 0));
    Function<RowValues, BigDecimal> b = number(argument(node, 1));
    checkConstants(argument(node, 0), argument(node, 1));
    return row -> test.test(Arithmetic.compare(a.apply(row), b.apply(row)));
  }

  Function<RowValues, Boolean> equality(ASTNode left, ASTNode right) {
    if ((couldJoinText(left) && Syntax.isText(right))
        || (couldJoinText(right) && Syntax.isText(left))) {
      throw new BadFormula(ForeignSyntax.JOINED_TEXT + ".");
    }
    checkConstants(left, right);
    Type type = type(left) == Type.CELL ? type(right) : type(left);
    if (type == Type.TRUTH) {
      Function<RowValues, Boolean> a = truth(left);
      Function<RowValues, Boolean> b = truth(right);
      return row -> a.apply(row).equals(b.apply(row));
    }
    if (type == Type.NUMBER) {
      Function<RowValues, BigDecimal> a = number(left);
      Function<RowValues, BigDecimal> b = number(right);
      return row -> Arithmetic.compare(a.apply(row), b.apply(row)) == 0;
    }
    Function<RowValues, String> a = text(left);
    Function<RowValues, String> b = text(right);
    if (type == Type.TEXT) {
      return row -> a.apply(row).equalsIgnoreCase(b.apply(row));
    }
    Function<RowValues, BigDecimal> x = number(left);
    Function<RowValues, BigDecimal> y = number(right);
    return row ->
        a.apply(row).equalsIgnoreCase(b.apply(row))
            || (Numeral.parse(a.apply(row)) != null
                && Numeral.parse(b.apply(row)) != null
                && x.apply(row).compareTo(y.apply(row)) == 0);
  }

  private Function<RowValues, String> text(ASTNode node) {
    int column = Syntax.column(node);
    if (column >= 0) {
      return row -> Cells.isNull(row.text(column)) ? "" : composed(row.text(column));
    }
    if (Syntax.isText(node)) {
      String literal = composed(name(node));
      return row -> literal;
    }
    if (Choices.isChoice(node)) {
      return choices.compile(node, this::text);
    }
    throw new BadFormula(
        "the formula compares text with a number. Put quotes around both or neither.");
  }

  private static String composed(String text) {
    return Text.utf8Length(text) == text.length()
        ? text
        : Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  static boolean isNumber(ASTNode node) {
    return type(node) == Type.NUMBER;
  }

  private static Type type(ASTNode node) {
    if (Syntax.column(node) >= 0) {
      return Type.CELL;
    }
    if (Syntax.isText(node)) {
      return Type.TEXT;
    }
    if (Choices.isChoice(node)) {
      return Choices.results(node).stream()
          .map(FormulaCompiler::type)
          .filter(type -> type != Type.CELL)
          .findFirst()
          .orElse(Type.CELL);
    }
    return CONDITIONS.contains(name(node)) ? Type.TRUTH : Type.NUMBER;
  }

  private static BigDecimal cellAsNumber(RowValues row, int column) {
    String cell = filled(row, column);
    Boolean truth = Character.isLetter(cell.charAt(0)) ? Truth.of(cell) : null;
    return truth == null ? row.number(column) : truth ? BigDecimal.ONE : BigDecimal.ZERO;
  }

  private static boolean cellAsTruth(RowValues row, int column, String hint) {
    String cell = filled(row, column);
    Boolean truth = Truth.of(cell);
    if (truth == null && Numeral.parse(cell) == null) {
      throw new FormulaFailure(
          Cause.OTHER,
          "needs true or false, or a comparison with text" + hint + ", for " + Text.quote(cell),
          column);
    }
    return truth != null ? truth : row.number(column).signum() != 0;
  }

  static String filled(RowValues row, int column) {
    String cell = row.text(column);
    if (Cells.hasNoValue(cell)) {
      throw new FormulaFailure(Cause.EMPTY_CELL, "meets an empty cell", column);
    }
    return cell;
  }

  private static BadFormula textInPlaceOf(String wanted, ASTNode node) {
    return BadFormula.quotedName(
        "the formula has the text "
            + Text.quote(name(node))
            + " in place of "
            + wanted
            + ". If it is a column, write "
            + Formula.reference(name(node))
            + ".");
  }
}
