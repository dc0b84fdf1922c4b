package dev.coppice.files.geo.format;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Respells the well-known text of PostGIS and of curve types as JTS reads it. */
final class PlainWkt {
  private static final Pattern FOUR_NUMBERS =
      Pattern.compile("[A-Z(\\s]*+([-+.0-9][^\\s,()]*+\\s*+){4}[,)]");
  private static final Pattern KEYWORD = Pattern.compile("\\b([A-Z]+?)\\s*+(ZM|Z|M)?\\s*+\\(");
  private static final Pattern COMPOUND =
      Pattern.compile(
          "COMPOUNDCURVE(\\s*+(?:ZM|Z|M)?)\\s*+\\(\\s*+((?:\\([^()]*+\\)[\\s,]*+)++)\\)");
  private static final Map<String, String> STRAIGHT_TYPES =
      Map.of(
          "MULTICURVE",
          "MULTILINESTRING",
          "CURVEPOLYGON",
          "POLYGON",
          "MULTISURFACE",
          "MULTIPOLYGON");

  private PlainWkt() {}

  static String of(String wkt) {
    String text = wkt.toUpperCase(Locale.ROOT);
    if (text.contains("CIRCULARSTRING")) {
      throw new IllegalArgumentException("CircularString");
    }
    if (text.contains("CURVE") || text.contains("SURFACE")) {
      text = text.matches("[A-Z\\s]*EMPTY") ? "POINT EMPTY" : withoutCurves(text);
    }
    // PostGIS writes no ZM before four numbers.
    return FOUR_NUMBERS.matcher(text).lookingAt()
        ? KEYWORD.matcher(text).replaceAll("$1 ZM (")
        : text;
  }

  private static String withoutCurves(String wkt) {
    String text =
        COMPOUND
            .matcher(wkt)
            .replaceAll(
                curve ->
                    Matcher.quoteReplacement(
                        "LINESTRING"
                            + curve.group(1)
                            + curve.group(2).replaceAll("\\)\\s*,\\s*\\(", ",")));
    Matcher outer = KEYWORD.matcher(text);
    String straight = outer.lookingAt() ? STRAIGHT_TYPES.get(outer.group(1)) : null;
    return straight == null
        ? text
        : straight
            + text.substring(outer.end(1), outer.end())
            + KEYWORD.matcher(text.substring(outer.end())).replaceAll("(");
  }
}
