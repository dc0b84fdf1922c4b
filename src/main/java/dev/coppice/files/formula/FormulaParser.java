package dev.coppice.files.formula;

import com.ezylang.evalex.Expression;
import com.ezylang.evalex.config.ExpressionConfiguration;
import com.ezylang.evalex.config.MapBasedFunctionDictionary;
import com.ezylang.evalex.config.MapBasedOperatorDictionary;
import com.ezylang.evalex.data.EvaluationValue;
import com.ezylang.evalex.functions.basic.CoalesceFunction;
import com.ezylang.evalex.operators.AbstractOperator;
import com.ezylang.evalex.operators.OperatorIfc;
import com.ezylang.evalex.operators.PrefixOperator;
import com.ezylang.evalex.operators.arithmetic.InfixDivisionOperator;
import com.ezylang.evalex.operators.arithmetic.InfixMinusOperator;
import com.ezylang.evalex.operators.arithmetic.InfixModuloOperator;
import com.ezylang.evalex.operators.arithmetic.InfixMultiplicationOperator;
import com.ezylang.evalex.operators.arithmetic.InfixPlusOperator;
import com.ezylang.evalex.operators.arithmetic.InfixPowerOfOperator;
import com.ezylang.evalex.operators.arithmetic.PrefixMinusOperator;
import com.ezylang.evalex.operators.arithmetic.PrefixPlusOperator;
import com.ezylang.evalex.operators.booleans.InfixAndOperator;
import com.ezylang.evalex.operators.booleans.InfixEqualsOperator;
import com.ezylang.evalex.operators.booleans.InfixLessOperator;
import com.ezylang.evalex.operators.booleans.InfixOrOperator;
import com.ezylang.evalex.operators.booleans.PrefixNotOperator;
import com.ezylang.evalex.parser.ASTNode;
import com.ezylang.evalex.parser.ParseException;
import com.ezylang.evalex.parser.ShuntingYardConverter;
import com.ezylang.evalex.parser.Token;
import com.ezylang.evalex.parser.Tokenizer;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;

/** Gives a formula's syntax tree, by way of {@link FormulaRewriter} and EvalEx. */
final class FormulaParser {
  private static final int MOST_CHARS = 2000;
  private static final int MOST_CHAINED = 200;
  private static final String NAMING =
      " Write decimals with a dot, and a column with spaces or a unit in brackets, as in [length (m)].";
  private static final ExpressionConfiguration GRAMMAR = grammar();

  private final List<String> columns;
  private final ASTNode tree;

  /** With {@code quotesNameColumns}, {@code "surface"} is a column, as it is in SQL and QGIS. */
  FormulaParser(String text, boolean quotesNameColumns) {
    if (text.length() > MOST_CHARS) {
      throw new BadFormula(
          "the formula has "
              + text.length()
              + " characters, and the limit is "
              + MOST_CHARS
              + ". Move a part of it into a column.");
    }
    FormulaRewriter rewriter = new FormulaRewriter(typed(text), quotesNameColumns);
    columns = rewriter.columns();
    try {
      String source = rewriter.plain();
      tree =
          new ShuntingYardConverter(source, new Tokenizer(source, GRAMMAR).parse(), GRAMMAR)
              .toAbstractSyntaxTree();
      check(tree, 0);
    } catch (ParseException e) {
      throw malformed(
          String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).replace("brace", "parenthesis"));
    }
  }

  /** Without a spreadsheet's leading sign, and a word processor's quotes. */
  static String typed(String text) {
    return text.strip().replaceFirst("^=", "").replaceAll("[“”„]", "\"");
  }

  ASTNode tree() {
    return tree;
  }

  List<String> columns() {
    return columns;
  }

  static BadFormula malformed(String why) {
    return new BadFormula("the formula cannot be read: " + why + "." + NAMING);
  }

  /** A long chain of operators makes a deep tree without any parenthesis. */
  private static void check(ASTNode node, int depth) {
    if (depth > MOST_CHAINED) {
      throw new BadFormula(
          "the formula has a chain past the limit of "
              + MOST_CHAINED
              + " operators. Move a part of it into a column.");
    }
    FormulaFunction function =
        Syntax.is(node, Token.TokenType.FUNCTION) ? FormulaFunction.named(Syntax.name(node)) : null;
    if (function != null) {
      function.checkArguments(node.getParameters().size());
    }
    node.getParameters().forEach(part -> check(part, depth + 1));
  }

  /** Only precedence is taken from the operators, and only their names from the functions. */
  private static ExpressionConfiguration grammar() {
    MapBasedOperatorDictionary operators = new MapBasedOperatorDictionary();
    BiConsumer<String, OperatorIfc> add =
        (signs, operator) ->
            List.of(signs.split(" ", -1)).forEach(sign -> operators.addOperator(sign, operator));
    add.accept("+", new InfixPlusOperator());
    add.accept("-", new InfixMinusOperator());
    add.accept("*", new InfixMultiplicationOperator());
    add.accept("/", new InfixDivisionOperator());
    add.accept("%", new InfixModuloOperator());
    add.accept("^", new InfixPowerOfOperator());
    add.accept("+", new PrefixPlusOperator());
    add.accept("-", new PrefixMinusOperator());
    add.accept(
        "= == != <> " + FormulaRewriter.IS_IN + " " + FormulaRewriter.IS_NOT_IN,
        new InfixEqualsOperator());
    add.accept("< <= > >=", new InfixLessOperator());
    add.accept("& &&", new InfixAndOperator());
    add.accept("| ||", new InfixOrOperator());
    add.accept("!", new PrefixNotOperator());
    add.accept("~", new WeakNot());
    MapBasedFunctionDictionary functions = new MapBasedFunctionDictionary();
    CoalesceFunction anyArguments = new CoalesceFunction();
    for (FormulaFunction function : FormulaFunction.values()) {
      functions.addFunction(function.name(), anyArguments);
    }
    functions.addFunction(FormulaRewriter.PERCENT, anyArguments);
    functions.addFunction(FormulaRewriter.LIST, anyArguments);
    return ExpressionConfiguration.builder()
        .operatorDictionary(operators)
        .functionDictionary(functions)
        .arraysAllowed(false)
        .structuresAllowed(false)
        .implicitMultiplicationAllowed(false)
        .singleQuoteStringLiteralsAllowed(true)
        .build();
  }

  /** The word not, which takes in a whole comparison, as it does in SQL and Python. */
  @PrefixOperator(precedence = OperatorIfc.OPERATOR_PRECEDENCE_AND + 1, leftAssociative = false)
  private static final class WeakNot extends AbstractOperator {
    @Override
    public EvaluationValue evaluate(
        Expression expression, Token token, EvaluationValue... operands) {
      return EvaluationValue.booleanValue(!operands[0].getBooleanValue());
    }
  }
}
