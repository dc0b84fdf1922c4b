package dev.coppice.files.table;

import java.util.Locale;
import java.util.Set;

/**
 * How text goes into a cell and comes out the same.
 *
 * <p>An apostrophe goes before text that a spreadsheet would run or that the reader would take for
 * something else, and on both sides of text that trimming would change. The reader removes only
 * apostrophes that the writer could have added, so {@code 't Zand} keeps its own.
 */
public final class Cells {
  private static final String SPECIAL_STARTS = "=+-@#`\uff1d\uff0b\uff0d\uff20";
  private static final Set<String> NO_VALUE = Set.of("null", "na", "n/a", "none", "\\n", "-");

  private Cells() {}

  public static String escape(String text) {
    if (needsBothSides(text)) {
      return "'" + text + "'";
    }
    return needsPrefix(text) ? "'" + text : text;
  }

  public static String unescape(String cell) {
    if (!cell.startsWith("'")) {
      return cell;
    }
    if (cell.length() > 1 && cell.endsWith("'")) {
      String inner = cell.substring(1, cell.length() - 1);
      return needsBothSides(inner) ? inner : cell;
    }
    return needsPrefix(cell) ? cell.substring(1) : cell;
  }

  /** Drops the padding that exports leave, which includes NULs and no-break spaces. */
  public static String trim(String cell) {
    int start = 0;
    int end = cell.length();
    while (start < end && isPadding(cell.charAt(start))) {
      start++;
    }
    while (start < end && isPadding(cell.charAt(end - 1))) {
      end--;
    }
    return cell.substring(start, end);
  }

  /** Empty or NULL, the only marks of absence that cannot be somebody's name. */
  public static boolean isNull(String cell) {
    return cell.isEmpty() || cell.equalsIgnoreCase("null");
  }

  /** Any usual mark of absence, for cells where it cannot be meant as text. */
  public static boolean hasNoValue(String cell) {
    return cell.isEmpty()
        || (cell.length() <= 4 && NO_VALUE.contains(cell.toLowerCase(Locale.ROOT)));
  }

  private static boolean needsBothSides(String text) {
    return text.isEmpty()
        || isPadding(text.charAt(0))
        || isPadding(text.charAt(text.length() - 1))
        || (text.endsWith("'") && (text.startsWith("'") || needsPrefix(text)));
  }

  private static boolean needsPrefix(String text) {
    int start = 0;
    while (start < text.length() && text.charAt(start) == '\'') {
      start++;
    }
    return start < text.length()
        && (SPECIAL_STARTS.indexOf(text.charAt(start)) >= 0 || isNull(text.substring(start)));
  }

  private static boolean isPadding(char c) {
    return c <= 0x7f
        ? c == 0 || c == 0x1a || Character.isWhitespace(c)
        : Character.isSpaceChar(c) || c == 0x200b || c == 0xfeff;
  }
}
