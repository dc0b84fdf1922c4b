package dev.coppice.files.formula;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * What people bring from SQL, QGIS and spreadsheets that is not supported, and our way to say it.
 */
final class ForeignSyntax {
  static final String JOINED_TEXT =
      "text cannot be joined with & or ||. Test each column by itself, as in surface = \"asphalt\" and class = \"main\"";

  private static final Map<String, String> SPELLINGS = new HashMap<>();

  static {
    define(
        "CASE WHEN THEN ELSE END",
        "IF(a > 5, 110, 35), IFS(a > 9, 150, a > 5, 110, true, 35) or SWITCH(surface, \"asphalt\", 110, 35)");
    define("IS ISNULL ISEMPTY", "ISBLANK(price) or not ISBLANK(price)");
    define("LIKE ILIKE SEARCH FIND STRPOS REGEXP_MATCH", "CONTAINS(name, \"lane\")");
    define("BETWEEN", "a >= 1 and a <= 5");
    define(
        "VLOOKUP XLOOKUP HLOOKUP INDEX MATCH CHOOSE",
        "SWITCH(surface, \"asphalt\", 110, 35) for exact cases, or BANDS(homes, 0, 100, 5, 200) for ranges");
    define(
        "IFERROR IFNA IFNULL NVL", "COALESCE(price, 0) for an empty cell, or IF(b = 0, 0, a / b)");
    define(
        "CONCAT CONCATENATE",
        "a test of each column, as in surface = \"asphalt\" and class = \"main\"");
    define(
        "LOWER UPPER TRIM TO_REAL TO_INT TO_STRING VALUE",
        "the column alone, since case and padding do not count and cells need no conversion");
    define("IIF WENN SI ALS", "IF(a > 5, 110, 35)");
    define("POW", "POWER(a, 2) or a ^ 2");
    define("CEIL", "CEILING(a)");
    define("INT TRUNC", "FLOOR(a) or ROUNDDOWN(a)");
    define("LOG LOG10", "LN(a), or LN(a) / LN(10)");
    define("LEAST GREATEST", "MIN(a, b) or MAX(a, b)");
    define("NPV", "-PV(8%, 20, yearly_amount)");
  }

  private ForeignSyntax() {}

  private static void define(String words, String spelling) {
    List.of(words.split(" ", -1)).forEach(word -> SPELLINGS.put(word, spelling));
  }

  /** Refuses the word if it is another language's keyword or function. */
  static void refuse(String word) {
    String upper = word.toUpperCase(Locale.ROOT);
    String spelling = SPELLINGS.get(upper);
    if (spelling != null) {
      throw new BadFormula(
          (upper.matches("CASE|WHEN") ? "CASE WHEN" : upper)
              + " is not supported. Write "
              + spelling
              + ".");
    }
  }
}
