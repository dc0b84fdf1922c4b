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
import dev.coppice.network.model.Text;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Gives a formula's syntax tree, by way of EvalEx. Column names, which may hold any character, are
 * first replaced by {@code c0}, {@code c1} and so on, and the words and, or and not by signs.
 */
final class FormulaParser {
  private static final int MOST_CHARS = 2000;
  private static final int MOST_DEPTH = 50;
  private static final int MOST_CHAINED = 200;
  private static final List<String> FUNCTIONS =
      List.of(
          "IF SWITCH LOOKUP COALESCE MIN MAX ABS ROUND FLOOR CEILING SQRT AND OR NOT"
              .split(" ", -1));
  private static final String NAMING =
      " Write decimals with a dot, and a column with spaces or a unit in brackets, as in [length (m)].";
  private static final Pattern PIECE =
      Pattern.compile(
          "(?<text>\"(?:[^\"\\\\]|\\\\.)*+\"|'(?:[^'\\\\]|\\\\.)*+')"
              + "|`(?<ticked>[^`]*)`|\\[(?<bracketed>(?:[^\\[\\]]|\\[[^\\[\\]]*\\])*+)\\]"
              + "|(?<number>(?:[0-9]+\\.?[0-9]*|\\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
              + "|(?<word>[\\p{L}_][\\p{L}\\p{M}\\p{Nd}_]*+)(?<call>\\s*\\()?"
              + "|(?<sign>[-+*/%^<>=!&|~(),])|[\\s\\p{Z}]+");
  private static final ExpressionConfiguration GRAMMAR = grammar();

  private final List<String> columns = new ArrayList<>();
  private final StringBuilder plain = new StringBuilder();
  private final ASTNode tree;
  private boolean afterValue;

  /** For each open parenthesis, whether it holds a function's arguments. */
  private final Deque<Boolean> open = new ArrayDeque<>();

  FormulaParser(String text) {
    if (text.length() > MOST_CHARS) {
      throw new BadFormula(
          "the formula has "
              + text.length()
              + " characters, and the limit is "
              + MOST_CHARS
              + ". Move a part of it into a column.");
    }
    rewrite(text.strip().replaceFirst("^=", "").replaceAll("[“”„]", "\""));
    try {
      String source = plain.toString();
      tree =
          new ShuntingYardConverter(source, new Tokenizer(source, GRAMMAR).parse(), GRAMMAR)
              .toAbstractSyntaxTree();
      checkDepth(tree, 0);
    } catch (ParseException e) {
      throw malformed(
          String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).replace("brace", "parenthesis"));
    }
  }

  ASTNode tree() {
    return tree;
  }

  List<String> columns() {
    return columns;
  }

  /** The column that a node stands for, or -1. */
  static int column(ASTNode node) {
    Token token = node.getToken();
    return token.getType() == Token.TokenType.VARIABLE_OR_CONSTANT
            && token.getValue().startsWith("c")
        ? Integer.parseInt(token.getValue().substring(1))
        : -1;
  }

  static BadFormula malformed(String why) {
    return new BadFormula("the formula cannot be read: " + why + "." + NAMING);
  }

  /** A long chain of operators makes a deep tree without any parenthesis. */
  private static void checkDepth(ASTNode node, int depth) {
    if (depth > MOST_CHAINED) {
      throw new BadFormula(
          "the formula has a chain past the limit of "
              + MOST_CHAINED
              + " operators. Move a part of it into a column.");
    }
    node.getParameters().forEach(part -> checkDepth(part, depth + 1));
  }

  private void rewrite(String text) {
    Matcher piece = PIECE.matcher(text);
    for (int at = 0; at < text.length(); at = piece.end()) {
      if (!piece.region(at, text.length()).lookingAt()) {
        throw malformed("unexpected or unclosed " + Text.quote(text.substring(at)));
      }
      String found = piece.group();
      if (piece.group("ticked") != null || piece.group("bracketed") != null) {
        value(found, name(found.substring(1, found.length() - 1).strip()));
      } else if (piece.group("word") != null) {
        word(piece.group("word"), piece.group("call") != null);
      } else if (piece.group("sign") != null) {
        sign(found.charAt(0));
      } else if (piece.group("number") != null && found.matches("0[0-9].*|.*[eE][-+]?[0-9]{4,}")) {
        throw malformed(Text.quote(found) + " has a leading zero or a huge power");
      } else if (piece.group("number") != null || piece.group("text") != null) {
        value(found, found);
      } else {
        plain.append(' ');
      }
    }
  }

  private void word(String word, boolean call) {
    String upper = word.toUpperCase(Locale.ROOT);
    if (afterValue && (upper.equals("AND") || upper.equals("OR"))) {
      plain.append(upper.equals("AND") ? "&& " : "|| ");
      afterValue = false;
    } else if (call && !FUNCTIONS.contains(upper)) {
      throw malformed(
          Text.quote(word) + " is none of the functions " + String.join(", ", FUNCTIONS));
    } else if (call || upper.equals("NOT")) {
      value(word, call ? upper : "~");
      afterValue = false;
    } else {
      value(word, upper.equals("TRUE") || upper.equals("FALSE") ? upper : name(word));
    }
    if (call) {
      sign('(');
    }
  }

  private void sign(char sign) {

    if (sign == '(' && afterValue) {
      throw malformed("an operator is missing before '('");
    }
    if ((sign == ',' || sign == ')') && !afterValue) {
      throw malformed("a value is missing before '" + sign + "'");
    }
    if (sign == ',' && (open.isEmpty() || !open.element())) {
      throw malformed("a comma stands outside any function");
    }
    if (sign == '(') {
      open.push(!plain.isEmpty() && Character.isLetter(plain.charAt(plain.length() - 1)));
    } else if (sign == ')') {
      open.poll();
    }
    if (open.size() > MOST_DEPTH) {
      throw new BadFormula(
          "the formula is nested past the limit of "
              + MOST_DEPTH
              + " parentheses. SWITCH can replace a chain of IFs.");
    }
    plain.append(sign);
    afterValue = sign == ')';
  }

  /** EvalEx would take {@code MIN(1 000, a)} for three arguments. */
  private void value(String written, String replacement) {
    if (afterValue) {
      throw malformed("an operator is missing before " + Text.quote(written));
    }
    plain.append(' ').append(replacement);
    afterValue = true;
  }

  private String name(String column) {
    if (!columns.contains(column)) {
      columns.add(column);
    }
    return "c" + columns.indexOf(column);
  }

  /**
   * Only precedence is taken from the operators, and the compiler counts a function's arguments.
   */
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
    add.accept("= == != <>", new InfixEqualsOperator());
    add.accept("< <= > >=", new InfixLessOperator());
    add.accept("& &&", new InfixAndOperator());
    add.accept("| ||", new InfixOrOperator());
    add.accept("!", new PrefixNotOperator());
    add.accept("~", new WeakNot());
    MapBasedFunctionDictionary functions = new MapBasedFunctionDictionary();
    CoalesceFunction anyArguments = new CoalesceFunction();
    FUNCTIONS.forEach(name -> functions.addFunction(name, anyArguments));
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
