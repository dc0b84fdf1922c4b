package dev.coppice.files.table;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number as somebody wrote it, and what it means under each decimal mark: {@code 1.5} has only
 * the one reading, {@code 1.500} has two that differ, and {@code 15} two that agree.
 *
 * @param unit the currency, the unit of measure or the percent sign beside it, or empty. A
 *     percentage is divided by 100 already.
 */
public record Numeral(@Nullable BigDecimal withDot, @Nullable BigDecimal withComma, String unit) {
  /** In place of a decimal mark that is not known. */
  public static final char NO_MARK = 0;

  private static final int MOST_CHARS = 100;
  private static final int LONG_DIGITS = 18;

  /** The numeral in a cell, or null if there is none. */
  public static @Nullable Numeral parse(String cell) {
    if (cell.length() > MOST_CHARS) {
      return null;
    }
    Numeral plain = plain(cell);
    return plain != null ? plain : FormattedNumber.parse(cell);
  }

  /** For a flag's value: {@code 40%} gives {@code 0.40}, and any other text stays as it is. */
  public static String withoutPercentSign(String text) {
    return text.length() <= MOST_CHARS && text.matches("[-+]?([0-9]+\\.?[0-9]*|\\.[0-9]+) ?%")
        ? new BigDecimal(text.replace("%", "").strip()).movePointLeft(2).toPlainString()
        : text;
  }

  public boolean isAmbiguous() {
    return withDot != null && withComma != null && withDot.compareTo(withComma) != 0;
  }

  /** The decimal mark that this spelling proves, if any. */
  public char provenMark() {
    return withComma == null ? '.' : withDot == null ? ',' : NO_MARK;
  }

  public @Nullable BigDecimal under(char mark) {
    return mark == ',' ? withComma : withDot;
  }

  public boolean isPercentage() {
    return unit.equals("%");
  }

  public boolean hasMeasure() {
    return !unit.isEmpty() && unit.matches(FormattedNumber.MEASURE);
  }

  /** Digits with at most one dot: nearly every cell, so it is read without patterns. */
  private static @Nullable Numeral plain(String cell) {
    int start = cell.startsWith("-") ? 1 : 0;
    int dot = -1;
    long digits = 0;
    for (int i = start; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c == '.' && dot < 0) {
        dot = i;
      } else if (c < '0' || c > '9') {
        return null;
      } else {
        digits = 10 * digits + (c - '0');
      }
    }
    if (cell.length() - start <= (dot < 0 ? 0 : 1)) {
      return null;
    }
    BigDecimal value =
        cell.length() > LONG_DIGITS
            ? new BigDecimal(cell)
            : BigDecimal.valueOf(
                start == 0 ? digits : -digits, dot < 0 ? 0 : cell.length() - dot - 1);
    if (dot < 0) {
      return new Numeral(value, value, "");
    }
    boolean couldBeThousands =
        cell.length() - dot == 4 && dot > start && dot - start <= 3 && cell.charAt(start) != '0';
    return new Numeral(value, couldBeThousands ? value.movePointRight(3) : null, "");
  }

  /** Numerals with grouping, exponents, units or an accountant's signs. Loaded on first use. */
  private static final class FormattedNumber {
    /** No bare k or M: a multiplier that is dropped is a misreading. */
    static final String MEASURE = "km|m|ft|mi|[kM]?Wh?|[kM]VA";

    private static final String CURRENCY =
        "[A-Z]{0,2}\\p{Sc}|EUR|USD|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|BRL|ZAR"
            + "|kr\\.?|zł|Kč|Fr\\.";
    private static final Pattern WHOLE =
        Pattern.compile(
            "(?<lead>[-+( ]*)(?<before>"
                + CURRENCY
                + ")?(?<sign>[-+( ]*)"
                + "(?<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?)(?:[eE](?<power>[-+]?[0-9]{1,4}))?"
                + "(?<close>[-) ]*)(?<after>"
                + CURRENCY
                + "|%|"
                + MEASURE
                + ")?(?<tail>[-) ]*)");

    // The second form of grouping is the Indian one, 12,34,567.
    private static final Pattern DOT =
        Pattern.compile(
            "([0-9]*|[1-9][0-9]{0,2}([,' ][0-9]{3})+|[1-9][0-9]?(,[0-9]{2})+,[0-9]{3})"
                + "(\\.[0-9]*)?");
    private static final Pattern COMMA =
        Pattern.compile("([0-9]*|[1-9][0-9]{0,2}([.' ][0-9]{3})+)(,[0-9]*)?");
    private static final Pattern NOT_DIGITS = Pattern.compile("[^0-9]");

    static @Nullable Numeral parse(String cell) {
      Matcher match = WHOLE.matcher(inAscii(cell));
      if (!match.matches() || (match.group("before") != null && match.group("after") != null)) {
        return null;
      }
      String signs =
          (match.group("lead") + match.group("sign") + match.group("close") + match.group("tail"))
              .replace(" ", "");
      boolean negative = signs.equals("-") || signs.equals("()");
      String digits = match.group("digits");
      String bare = NOT_DIGITS.matcher(digits).replaceAll("");
      if (bare.isEmpty() || !(negative || signs.isEmpty() || signs.equals("+"))) {
        return null;
      }
      String power = match.group("power");
      BigDecimal unscaled =
          new BigDecimal((negative ? "-" : "") + bare + (power == null ? "" : "e" + power));
      if ("%".equals(match.group("after"))) {
        unscaled = unscaled.scaleByPowerOfTen(-2);
      }
      BigDecimal withDot = reading(digits, '.', unscaled, power != null);
      BigDecimal withComma = reading(digits, ',', unscaled, power != null);
      String unit = match.group(match.group("before") != null ? "before" : "after");
      return withDot == null && withComma == null
          ? null
          : new Numeral(withDot, withComma, unit == null ? "" : unit);
    }

    private static @Nullable BigDecimal reading(
        String digits, char mark, BigDecimal unscaled, boolean hasExponent) {
      // Nobody groups the digits before an exponent, so 1.234E3 is not ambiguous.
      if (!(mark == '.' ? DOT : COMMA).matcher(digits).matches()
          || (hasExponent && digits.indexOf(mark == '.' ? ',' : '.') >= 0)) {
        return null;
      }
      int at = digits.indexOf(mark);
      return at < 0 ? unscaled : unscaled.scaleByPowerOfTen(at + 1 - digits.length());
    }

    /** Folds wide digits and odd spaces, but not superscripts, which would turn 10² into 102. */
    private static String inAscii(String cell) {
      if (cell.chars().anyMatch(c -> Character.getType(c) == Character.OTHER_NUMBER)) {
        return cell;
      }
      return Normalizer.normalize(cell, Normalizer.Form.NFKC)
          .replace('\u2212', '-')
          .replace('\u2013', '-')
          .replace('\u2019', '\'');
    }
  }
}
