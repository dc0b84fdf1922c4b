package dev.coppice.files.formula;

import static dev.coppice.files.formula.Syntax.argument;
import static dev.coppice.files.formula.Syntax.name;

import com.ezylang.evalex.parser.ASTNode;
import com.ezylang.evalex.parser.Token.TokenType;
import dev.coppice.files.formula.FormulaFailure.Cause;
import dev.coppice.files.table.Cells;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Compiles the functions that choose among results: each gives the first result whose test holds,
 * and computes no other.
 */
final class Choices {
  private static final Set<String> NAMES =
      Set.of("IF", "IFS", "SWITCH", "LOOKUP", "BANDS", "COALESCE");

  private final FormulaCompiler compiler;

  Choices(FormulaCompiler compiler) {
    this.compiler = compiler;
  }

  static boolean isChoice(ASTNode node) {
    return Syntax.is(node, TokenType.FUNCTION) && NAMES.contains(name(node));
  }

  /** In the order of their tests. One more than there are tests is the default. */
  static List<ASTNode> results(ASTNode node) {
    List<ASTNode> all = node.getParameters();
    IntStream places = IntStream.range(0, all.size());
    IntStream results =
        switch (name(node)) {
          case "IF" -> places.skip(1);
          case "IFS" -> places.filter(i -> i % 2 == 1);
          case "COALESCE" -> places;
          default -> places.skip(2).filter(i -> i % 2 == 0 || i == all.size() - 1);
        };
    return results.mapToObj(all::get).toList();
  }

  <T> Function<RowValues, T> compile(
      ASTNode node, Function<ASTNode, Function<RowValues, T>> compileResult) {
    List<Function<RowValues, Boolean>> tests = tests(node);
    List<Function<RowValues, T>> results = results(node).stream().map(compileResult).toList();
    Consumer<RowValues> noneFits = whenNoneFits(node, results.size() > tests.size());
    return row -> {
      for (int i = 0; i < tests.size(); i++) {
        if (tests.get(i).apply(row)) {
          return results.get(i).apply(row);
        }
      }
      noneFits.accept(row);
      return results.get(tests.size()).apply(row);
    };
  }

  /** Fails the row, unless the default is surely meant. */
  private Consumer<RowValues> whenNoneFits(ASTNode node, boolean hasDefault) {
    String name = name(node);
    if (name.equals("IF") || name.equals("COALESCE")) {
      return row -> {};
    }
    ASTNode key = name.equals("IFS") ? node : argument(node, 0);
    int column = Syntax.column(key);
    int[] columns = Syntax.columnsOf(key);
    Predicate<RowValues> couldMeanBands = couldMeanBands(node);
    return row -> {
      boolean inDoubt = couldMeanBands.test(row);
      if (hasDefault && !inDoubt) {
        Arrays.stream(columns).forEach(row::tookDefault);
        return;
      }
      String value = column < 0 ? "this row" : Text.quote(FormulaCompiler.filled(row, column));
      throw new FormulaFailure(
          Cause.OTHER,
          (name.equals("BANDS") ? "has no band low enough" : "has no case in " + name)
              + (inDoubt
                  ? ", which takes exact matches only (write BANDS(x, 0, 100, 5, 200) for ranges that start at 0 and 5, or SWITCH for exact cases and a default),"
                  : "")
              + " for "
              + value,
          columns);
    };
  }

  /** A spreadsheet's LOOKUP takes the last case at or below the value, where ours needs a match. */
  private Predicate<RowValues> couldMeanBands(ASTNode node) {
    if (!name(node).equals("LOOKUP")
        || cases(node).stream().anyMatch(each -> !FormulaCompiler.isNumber(each))) {
      return row -> false;
    }
    Function<RowValues, BigDecimal> value = compiler.number(argument(node, 0));
    Function<RowValues, BigDecimal> first = compiler.number(argument(node, 1));
    return row -> Arithmetic.compare(value.apply(row), first.apply(row)) > 0;
  }

  private List<Function<RowValues, Boolean>> tests(ASTNode node) {
    List<ASTNode> all = node.getParameters();
    return switch (name(node)) {
      case "IF" -> List.of(compiler.truth(all.get(0)));
      case "IFS" -> {
        if (all.size() % 2 != 0) {
          throw new BadFormula(
              "IFS takes pairs of a test and a result. For a default, end with true, as in IFS(a > 5, 110, true, 35).");
        }
        yield IntStream.range(0, all.size() / 2)
            .mapToObj(i -> compiler.truth(all.get(2 * i)))
            .toList();
      }
      case "COALESCE" -> all.subList(0, all.size() - 1).stream().map(Choices::isFilled).toList();
      case "BANDS" -> bands(node);
      default -> matches(node);
    };
  }

  private static Function<RowValues, Boolean> isFilled(ASTNode node) {
    int column = Syntax.column(node);
    if (column < 0) {
      String advice = "COALESCE takes columns and then one value, as in COALESCE(price, 0).";
      throw Syntax.isText(node) ? BadFormula.quotedName(advice) : new BadFormula(advice);
    }
    return row -> !Cells.hasNoValue(row.text(column));
  }

  private static List<ASTNode> cases(ASTNode node) {
    return IntStream.range(0, (node.getParameters().size() - 1) / 2)
        .mapToObj(i -> argument(node, 2 * i + 1))
        .toList();
  }

  private List<Function<RowValues, Boolean>> matches(ASTNode node) {
    Set<String> keys = new HashSet<>();
    for (ASTNode each : cases(node)) {
      if (Syntax.isText(each) && !keys.add(name(each).toLowerCase(Locale.ROOT))) {
        throw new BadFormula(
            name(node)
                + " has the case "
                + Text.quote(name(each))
                + " twice, as capitals do not count. Keep one.");
      }
    }
    return cases(node).stream().map(each -> compiler.equality(argument(node, 0), each)).toList();
  }

  /** Each band holds its start, and ends before the next one's. */
  private List<Function<RowValues, Boolean>> bands(ASTNode node) {
    List<BigDecimal> starts =
        cases(node).stream().filter(Syntax::isConstant).map(compiler::constantNumber).toList();
    if (2 * starts.size() + 1 != node.getParameters().size()
        || !starts.equals(List.copyOf(new TreeSet<>(starts)))) {
      throw new BadFormula(
          "BANDS takes a value, and then the start and result of each band. The starts are rising numbers, as in BANDS(homes, 0, 100, 5, 200), and the last band has no end.");
    }
    Function<RowValues, BigDecimal> value = compiler.number(argument(node, 0));
    List<Function<RowValues, Boolean>> tests = new ArrayList<>();
    for (int i = 0; i < starts.size(); i++) {
      BigDecimal start = starts.get(i);
      BigDecimal end = i + 1 < starts.size() ? starts.get(i + 1) : null;
      tests.add(
          value.andThen(
              x ->
                  Arithmetic.compare(x, start) >= 0
                      && (end == null || Arithmetic.compare(x, end) < 0)));
    }
    return tests;
  }
}
