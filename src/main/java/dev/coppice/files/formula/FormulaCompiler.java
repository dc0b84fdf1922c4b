package dev.coppice.files.formula;

import com.ezylang.evalex.parser.ASTNode;
import com.ezylang.evalex.parser.Token.TokenType;
import dev.coppice.files.formula.FormulaFailure.Cause;
import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Numeral;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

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
          "=", "==", "!=", "<>", "<", "<=", ">", ">=", "&", "&&", "|", "||", "!", "~", "AND", "OR",
          "NOT", "TRUE", "FALSE");
  private static final Set<String> CHOICES = Set.of("IF", "SWITCH", "LOOKUP", "COALESCE");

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

  private static <T> Function<RowValues, T> constant(Function<RowValues, T> value) {
    try {
      T result = value.apply(NO_ROW);
      return row -> result;
    } catch (FormulaFailure e) {
      throw new BadFormula("the formula " + e.getMessage() + ". Check its numbers.");
    }
  }

  private Function<RowValues, BigDecimal> unboundedNumber(ASTNode node, int[] columns) {
    int column = FormulaParser.column(node);
    if (column >= 0) {
      numeric.set(column);
      return row -> cellAsNumber(row, column);
    }
    if (is(node, TokenType.NUMBER_LITERAL)) {
      BigDecimal literal = new BigDecimal(name(node), Arithmetic.EXACT);
      return row -> literal;
    }
    if (is(node, TokenType.STRING_LITERAL)) {
      throw textInPlaceOf("a number", node);
    }
    if (CHOICES.contains(name(node))) {
      return choice(node, this::number);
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
    boolean many = name.equals("MIN") || name.equals("MAX");
    List<Function<RowValues, BigDecimal>> all =
        arguments(node, 1, many ? Integer.MAX_VALUE : name.equals("ROUND") ? 2 : 1).stream()
            .map(this::number)
            .toList();
    Function<RowValues, BigDecimal> a = all.get(0);
    return switch (name) {
      case "+" -> a;
      case "-" -> a.andThen(BigDecimal::negate);
      case "ABS" -> a.andThen(BigDecimal::abs);
      case "SQRT" -> a.andThen(value -> Arithmetic.squareRoot(value, columns));
      case "FLOOR" -> a.andThen(value -> Arithmetic.settle(value).setScale(0, RoundingMode.FLOOR));
      case "CEILING" ->
          a.andThen(value -> Arithmetic.settle(value).setScale(0, RoundingMode.CEILING));
      case "ROUND" ->
          row ->
              Arithmetic.round(
                  a.apply(row), all.size() > 1 ? all.get(1).apply(row) : BigDecimal.ZERO, columns);
      default -> fold(all, name.equals("MIN") ? BigDecimal::min : BigDecimal::max);
    };
  }

  private static Function<RowValues, BigDecimal> fold(
      List<Function<RowValues, BigDecimal>> all, BinaryOperator<BigDecimal> pick) {
    return row -> {
      BigDecimal best = all.get(0).apply(row);
      for (int i = 1; i < all.size(); i++) {
        best = pick.apply(best, all.get(i).apply(row));
      }
      return best;
    };
  }

  private Function<RowValues, Boolean> truth(ASTNode node) {
    int column = FormulaParser.column(node);
    if (column >= 0) {
      return row -> cellAsTruth(row, column);
    }
    if (is(node, TokenType.STRING_LITERAL)) {
      throw textInPlaceOf("a condition", node);
    }
    if (CHOICES.contains(name(node))) {
      return choice(node, this::truth);
    }
    return switch (name(node)) {
      case "TRUE" -> row -> true;
      case "FALSE" -> row -> false;
      case "!", "~", "NOT" -> truth(arguments(node, 1, 1).get(0)).andThen(value -> !value);
      case "&", "&&", "AND" -> junction(node, false);
      case "|", "||", "OR" -> junction(node, true);
      case "=", "==" -> equality(argument(node, 0), argument(node, 1));
      case "!=", "<>" -> equality(argument(node, 0), argument(node, 1)).andThen(value -> !value);
      case "<" -> comparison(node, order -> order < 0);
      case "<=" -> comparison(node, order -> order <= 0);
      case ">" -> comparison(node, order -> order > 0);
      case ">=" -> comparison(node, order -> order >= 0);
      default -> number(node).andThen(value -> Arithmetic.settle(value).signum() != 0);
    };
  }

  /** Stops at the first part that gives the deciding value. */
  private Function<RowValues, Boolean> junction(ASTNode node, boolean deciding) {
    List<Function<RowValues, Boolean>> parts =
        node.getParameters().stream().map(this::truth).toList();
    return row -> {
      for (Function<RowValues, Boolean> part : parts) {
        if (part.apply(row) == deciding) {
          return deciding;
        }
      }
      return !deciding;
    };
  }

  private Function<RowValues, Boolean> comparison(ASTNode node, IntPredicate test) {
    if (is(argument(node, 0), TokenType.INFIX_OPERATOR)
        && name(argument(node, 0)).matches("[<>]=?")) {
      throw new BadFormula("comparisons cannot be chained. Write a < b and b < c.");
    }
    Function<RowValues, BigDecimal> a = number(argument(node, 0));
    Function<RowValues, BigDecimal> b = number(argument(node, 1));
    return row -> test.test(Arithmetic.compare(a.apply(row), b.apply(row)));
  }

  private Function<RowValues, Boolean> equality(ASTNode left, ASTNode right) {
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
    int column = FormulaParser.column(node);
    if (column >= 0) {
      return row -> Cells.isNull(row.text(column)) ? "" : composed(row.text(column));
    }
    if (is(node, TokenType.STRING_LITERAL)) {
      String literal = composed(name(node));
      return row -> literal;
    }
    if (CHOICES.contains(name(node))) {
      return choice(node, this::text);
    }
    throw new BadFormula(
        "the formula compares text with a number. Put quotes around both or neither.");
  }

  private static String composed(String text) {
    return Text.utf8Length(text) == text.length()
        ? text
        : Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  /** IF, SWITCH and COALESCE: the first result whose test holds. No other result is computed. */
  private <T> Function<RowValues, T> choice(
      ASTNode node, Function<ASTNode, Function<RowValues, T>> compile) {
    List<Function<RowValues, T>> results = results(node).stream().map(compile).toList();
    List<Function<RowValues, Boolean>> tests = tests(node);
    ASTNode key = argument(node, 0);
    int column = FormulaParser.column(key);
    int[] columns = columnsOf(key);
    return row -> {
      for (int i = 0; i < results.size(); i++) {
        if (i == tests.size() || tests.get(i).apply(row)) {
          return results.get(i).apply(row);
        }
      }
      String value = column < 0 ? "this row" : Text.quote(filled(row, column));
      throw new FormulaFailure(
          Cause.OTHER, "has no case in " + name(node) + " for " + value, columns);
    };
  }

  private List<Function<RowValues, Boolean>> tests(ASTNode node) {
    List<ASTNode> all = node.getParameters();
    List<Function<RowValues, Boolean>> tests = new ArrayList<>();
    if (name(node).equals("IF")) {
      tests.add(truth(all.get(0)));
    } else if (name(node).equals("COALESCE")) {
      for (ASTNode each : all.subList(0, all.size() - 1)) {
        int column = FormulaParser.column(each);
        if (column < 0) {
          throw new BadFormula(
              "COALESCE takes columns and then one value, as in COALESCE(price, 0).");
        }
        tests.add(row -> !Cells.hasNoValue(row.text(column)));
      }
    } else {
      Set<String> keys = new HashSet<>();
      for (int i = 1; i + 1 < all.size(); i += 2) {
        if (is(all.get(i), TokenType.STRING_LITERAL)
            && !keys.add(name(all.get(i)).toLowerCase(Locale.ROOT))) {
          throw new BadFormula(
              name(node)
                  + " has the case "
                  + Text.quote(name(all.get(i)))
                  + " twice, as capitals do not count. Keep one.");
        }
        tests.add(equality(all.get(0), all.get(i)));
      }
    }
    return tests;
  }

  private static List<ASTNode> results(ASTNode node) {
    if (name(node).equals("IF")) {
      return arguments(node, 3, 3).subList(1, 3);
    }
    if (name(node).equals("COALESCE")) {
      return arguments(node, 2, Integer.MAX_VALUE);
    }
    List<ASTNode> all = arguments(node, 3, Integer.MAX_VALUE);
    return IntStream.range(2, all.size())
        .filter(i -> i % 2 == 0 || i == all.size() - 1)
        .mapToObj(all::get)
        .toList();
  }

  private static Type type(ASTNode node) {
    if (FormulaParser.column(node) >= 0) {
      return Type.CELL;
    }
    if (is(node, TokenType.STRING_LITERAL)) {
      return Type.TEXT;
    }
    if (CHOICES.contains(name(node))) {
      return results(node).stream()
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

  private static boolean cellAsTruth(RowValues row, int column) {
    String cell = filled(row, column);
    Boolean truth = Truth.of(cell);
    if (truth == null && Numeral.parse(cell) == null) {
      throw new FormulaFailure(
          Cause.OTHER,
          "needs true or false, or a comparison with text, for " + Text.quote(cell),
          column);
    }
    return truth != null ? truth : row.number(column).signum() != 0;
  }

  private static String filled(RowValues row, int column) {
    String cell = row.text(column);
    if (Cells.hasNoValue(cell)) {
      throw new FormulaFailure(Cause.EMPTY_CELL, "meets an empty cell", column);
    }
    return cell;
  }

  private static BadFormula textInPlaceOf(String wanted, ASTNode node) {
    return new BadFormula(
        "the formula has the text "
            + Text.quote(name(node))
            + " in place of "
            + wanted
            + ". If it is a column, write "
            + Formula.reference(name(node))
            + ".");
  }

  private static List<ASTNode> arguments(ASTNode node, int least, int most) {
    int count = node.getParameters().size();
    if (count < least || count > most) {
      throw FormulaParser.malformed(
          name(node)
              + " takes "
              + (least == most ? "" : count < least ? "at least " : "at most ")
              + Diagnostics.count(count < least ? least : most, "argument")
              + ", and has "
              + count);
    }
    return node.getParameters();
  }

  private static ASTNode argument(ASTNode node, int index) {
    return node.getParameters().get(index);
  }

  private static int[] columnsOf(ASTNode top) {
    BitSet columns = new BitSet();
    Deque<ASTNode> open = new ArrayDeque<>(List.of(top));
    while (!open.isEmpty()) {
      ASTNode node = open.pop();

      if (FormulaParser.column(node) >= 0) {
        columns.set(FormulaParser.column(node));
      }
      open.addAll(node.getParameters());
    }
    return columns.stream().toArray();
  }

  private static String name(ASTNode node) {
    return node.getToken().getValue();
  }

  private static boolean is(ASTNode node, TokenType type) {
    return node.getToken().getType() == type;
  }
}
