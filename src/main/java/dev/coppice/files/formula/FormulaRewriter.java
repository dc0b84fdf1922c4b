package dev.coppice.files.formula;

import dev.coppice.network.model.Text;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Respells a formula in the plain syntax that EvalEx parses. Column names, which may hold any
 * character, become {@code c0}, {@code c1} and so on. The words and, or, not and in become signs,
 * semicolons become commas, and {@code 19%} becomes a call.
 */
final class FormulaRewriter {
  /** The calls that stand for {@code x%} and for the list in {@code x in (a, b)}. */
  static final String PERCENT = "PERCENT";

  static final String LIST = "LIST";

  /** The signs that stand for {@code in} and {@code not in}. */
  static final String IS_IN = "@";

  static final String IS_NOT_IN = "#";

  private static final int MAX_DEPTH = 50;
  private static final Pattern PIECE =
      Pattern.compile(
          "(?<text>\"(?:[^\"\\\\]|\\\\.)*+\"|'(?:[^'\\\\]|\\\\.)*+')"
              + "|`(?<ticked>[^`]*)`|\\[(?<bracketed>(?:[^\\[\\]]|\\[[^\\[\\]]*\\])*+)\\]"
              + "|(?<number>(?:[0-9]+\\.?[0-9]*|\\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
              + "|(?i:\\$(?<measure>length|area)\\b)"
              + "|(?<word>[\\p{L}_][\\p{L}\\p{M}\\p{Nd}_]*+)(?<call>\\s*\\()?"
              + "|(?<sign>[<>!=]=|<>|&&|\\|\\||[-+*/%^<>=!&|~(),;])|[\\s\\p{Z}]+");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("[0-9]+,[0-9]+");
  private static final Pattern NOT_IN = Pattern.compile("(?i)not\\s+in\\s*\\(");
  private static final Pattern VALUE_AHEAD =
      Pattern.compile("(?is)[\\s\\p{Z}]*+(?!(and|or|in|not)\\b)[\\p{L}\\p{N}_.\"'`\\[($].*");

  /**
   * An open parenthesis.
   *
   * @param function null if it only groups
   * @param start where it, or its function's name, stands in the result
   * @param bounds where it and its commas stand in the formula
   */
  private record Parenthesis(@Nullable FormulaFunction function, int start, List<Integer> bounds) {}

  private final String text;
  private final boolean quotesNameColumns;
  private final boolean hasSemicolons;
  private final List<String> columns = new ArrayList<>();
  private final StringBuilder plain = new StringBuilder();
  private final Deque<Parenthesis> open = new ArrayDeque<>();
  private boolean afterValue;
  private boolean afterNumber;

  /** Where the last complete value starts in the result. */
  private int valueStart;

  /** With {@code quotesNameColumns}, {@code "surface"} is a column, as it is in SQL and QGIS. */
  FormulaRewriter(String text, boolean quotesNameColumns) {
    this.text = text;
    this.quotesNameColumns = quotesNameColumns;
    this.hasSemicolons = hasPiece(text, ";");
    for (int at = 0; at < text.length(); ) {
      at = piece(at);
    }
  }

  /** Whether it has both kinds of quotes, as a formula in QGIS's manner has. */
  static boolean mixesQuotes(String text) {
    return hasPiece(text, "'") && hasPiece(text, "\"");
  }

  private static boolean hasPiece(String text, String start) {
    return PIECE.matcher(text).results().anyMatch(piece -> piece.group().startsWith(start));
  }

  String plain() {
    return plain.toString();
  }

  List<String> columns() {
    return columns;
  }

  /** Reads the piece that starts here, and returns its end. */
  private int piece(int at) {
    Matcher piece = PIECE.matcher(text).region(at, text.length());
    if (!piece.lookingAt()) {
      throw FormulaParser.malformed("unexpected or unclosed " + Text.quote(text.substring(at)));
    }
    String found = piece.group();
    Matcher notIn = NOT_IN.matcher(text).region(at, text.length());
    if (afterValue && notIn.lookingAt()) {
      list(IS_NOT_IN, notIn.end() - 1);
      return notIn.end();
    }
    if (piece.group("number") != null) {
      Matcher comma = DECIMAL_COMMA.matcher(text).region(at, text.length());
      String number = hasSemicolons && comma.lookingAt() ? comma.group() : found;
      number(number);
      return at + number.length();
    }
    if (piece.group("ticked") != null
        || piece.group("bracketed") != null
        || (quotesNameColumns && found.startsWith("\""))) {
      value(found, name(found.substring(1, found.length() - 1).strip()));
    } else if (piece.group("measure") != null) {
      value(found, name(piece.group("measure").toLowerCase(Locale.ROOT)));
    } else if (piece.group("word") != null) {
      word(piece.group("word"), piece.group("call") == null ? -1 : piece.end() - 1);
    } else if (piece.group("sign") != null) {
      sign(found, at);
    } else if (piece.group("text") != null) {
      value(found, found);
    } else {
      plain.append(' ');
    }
    return piece.end();
  }

  private void number(String written) {
    if (written.matches("0[0-9].*|.*[eE][-+]?[0-9]{4,}")) {
      throw FormulaParser.malformed(Text.quote(written) + " has a leading zero or a huge power");
    }
    if (hasSemicolons && written.matches("[1-9][0-9]{0,2}[.,][0-9]{3}")) {
      throw new BadFormula(
          "in a formula with semicolons, "
              + Text.quote(written)
              + " could be "
              + written.replaceAll("[.,]", "")
              + " or a decimal. Write it without the mark, or as "
              + written
              + "0.");
    }
    value(written, written.replace(',', '.'));
    afterNumber = true;
  }

  /** A word, and the place of the parenthesis that follows it, or -1. */
  private void word(String word, int parenthesis) {
    String upper = word.toUpperCase(Locale.ROOT);
    boolean isCall = parenthesis >= 0;
    if (afterValue && (upper.equals("AND") || upper.equals("OR"))) {
      plain.append(upper.equals("AND") ? "&& " : "|| ");
      afterValue = false;
      if (isCall) {
        sign("(", parenthesis);
      }
    } else if (afterValue && isCall && upper.equals("IN")) {
      list(IS_IN, parenthesis);
    } else if (afterValue) {
      throw operatorMissing(word);
    } else if (isCall) {
      FormulaFunction function = FormulaFunction.named(upper);
      if (function == null) {
        ForeignSyntax.refuse(word);
        throw FormulaParser.malformed(
            Text.quote(word) + " is none of the functions " + FormulaFunction.allNames());
      }
      open(function, " " + upper, parenthesis);
    } else if (upper.equals("NOT")) {
      sign("~", -1);
    } else {
      value(word, upper.equals("TRUE") || upper.equals("FALSE") ? upper : name(word));
    }
  }

  private static void refuseKeyword(String piece) {
    String word = piece.replace("(", "").strip();
    if (word.matches("(?i)when|then|is|i?like|between")) {
      ForeignSyntax.refuse(word);
    }
  }

  private void list(String sign, int parenthesis) {
    plain.append(' ').append(sign);
    open(FormulaFunction.IN, " " + LIST, parenthesis);
  }

  private void open(@Nullable FormulaFunction function, String name, int at) {
    open.push(new Parenthesis(function, plain.length(), new ArrayList<>(List.of(at))));
    if (open.size() > MAX_DEPTH) {
      throw new BadFormula(
          "the formula is nested past the limit of "
              + MAX_DEPTH
              + " parentheses. SWITCH or IFS can replace a chain of IFs.");
    }
    plain.append(name).append('(');
    afterValue = false;
  }

  private void sign(String sign, int at) {
    boolean startsValue = sign.matches("[(!~]");
    if (startsValue && afterValue) {
      throw operatorMissing(sign);
    }
    if (!startsValue && !afterValue && !sign.matches("[-+]")) {
      throw FormulaParser.malformed("a value is missing before '" + sign + "'");
    }
    // It takes in a whole comparison, so it cannot be a part of one.
    if (sign.equals("~") && plain.toString().strip().matches("(?s).*[-+*/%^<>=!]")) {
      throw FormulaParser.malformed(
          "'not' follows an operator, and needs parentheses, as in 2 * (not a)");
    }
    if (sign.equals("(")) {
      open(null, "", at);
    } else if (sign.matches("[,;)]")) {
      endArgument(sign.charAt(0), at);
    } else if (sign.equals("%") && isPercentSign(at)) {
      plain.insert(valueStart, " " + PERCENT + "(").append(')');
    } else {
      plain.append(' ').append(sign);
      afterValue = false;
    }
    afterNumber = false;
  }

  private void endArgument(char sign, int at) {
    Parenthesis inner = open.peek();
    if (inner == null || (sign != ')' && inner.function == null)) {
      throw FormulaParser.malformed(
          sign == ')'
              ? "a parenthesis is closed but was never opened"
              : (sign == ',' ? "a comma" : "a semicolon") + " stands outside any function");
    }
    if (sign == ',' && hasSemicolons) {
      throw new BadFormula(
          "the formula has both commas and semicolons between arguments. Use one of them.");
    }
    inner.bounds.add(at);
    plain.append(sign == ';' ? ',' : sign);
    afterValue = sign == ')';
    if (afterValue) {
      valueStart = open.pop().start;
      if (inner.function != null && !hasSemicolons) {
        ArgumentCommas.check(inner.function, text, inner.bounds);
      }
    }
  }

  /** It is a remainder if a value follows, as in {@code a % b} and {@code a % -b}. */
  private boolean isPercentSign(int at) {
    String rest = text.substring(at + 1);
    boolean isAttached = !Character.isWhitespace(text.charAt(at - 1));
    boolean valueFollows = VALUE_AHEAD.matcher(rest).matches();
    boolean signedValueFollows = !isAttached && rest.matches("(?s)\\s*[-+]\\S.*");
    if (afterNumber
        && (signedValueFollows || (valueFollows && isAttached && rest.startsWith(" ")))) {
      throw new BadFormula(
          "the % after a number could be a percentage or a remainder. Write 40% * homes or 40% - a for a percentage, and MOD(40, a) for a remainder.");
    }
    if (!afterNumber && isAttached && rest.matches("(?s)-\\S.*")) {
      throw new BadFormula(
          "the % before a minus could be a percentage or a remainder. Write a% - 7 for a percentage, and a % -7 for a remainder.");
    }
    return !valueFollows && !signedValueFollows;
  }

  /** EvalEx would take {@code MIN(1 000, a)} for three arguments. */
  private void value(String written, String replacement) {
    if (afterValue) {
      throw operatorMissing(written);
    }
    valueStart = plain.length();
    plain.append(' ').append(replacement);
    afterValue = true;
    afterNumber = false;
  }

  /** A keyword of SQL anywhere in the formula is the likelier cause. */
  private BadFormula operatorMissing(String before) {
    PIECE.matcher(text).results().forEach(piece -> refuseKeyword(piece.group()));
    return FormulaParser.malformed("an operator is missing before " + Text.quote(before));
  }

  private String name(String column) {
    if (!columns.contains(column)) {
      columns.add(column);
    }
    return "c" + columns.indexOf(column);
  }
}
