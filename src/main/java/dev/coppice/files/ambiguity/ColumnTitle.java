package dev.coppice.files.ambiguity;

import dev.coppice.files.ambiguity.Unit.Dimension;
import dev.coppice.files.columns.MappedTable;
import dev.coppice.files.table.Row;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a column's header, with any row of units, caption above or number format, says about its
 * values.
 */
final class ColumnTitle {
  private static final int MOST_CHARS = 200;
  private static final int SAMPLE_ROWS = 200;
  private static final int MAX_CAPTION_WORDS = 8;
  private static final Pattern BREAK =
      Pattern.compile(
          "[^\\p{L}\\p{N}\\p{Sc}]+|(?<=\\p{Ll}{2})(?=\\p{Lu}|\\p{Sc})|(?<=\\p{N})(?=\\p{L}|\\p{Sc})");
  private static final Pattern RUN_TOGETHER =
      Pattern.compile("(?i)(cost|price|revenue|profit|eur|usd)(per)(?=\\p{L})");
  private static final Pattern PER = Pattern.compile("per|pro|je|par|por");
  private static final Pattern LENGTH =
      Pattern.compile(
          ".*(length|länge|laenge)|len|leng|distance|dist|longueur|lengte|longitud|lange|entfernung|distancia|afstand");
  private static final Pattern ITEMS =
      Pattern.compile(
          "(home|household|hh|customer|premise|dwelling|unit|flat|apartment|subscriber|user|connection|client|cliente|logement|foyer|vivienda)s?|count|kunden?|haushalte?|wohneinheit(en)?|hogar(es)?|woning(en)?|klant(en)?|huishoudens?");
  private static final Pattern PERIOD =
      Pattern.compile("(a|y|yr|year|annum|jahr)|(mo|mth|month|monat)");

  final int column;
  private final List<String> words;

  ColumnTitle(int column, String text) {
    this.column = column;
    String normal =
        Normalizer.normalize(text.length() > MOST_CHARS ? "" : text, Normalizer.Form.NFKC)
            .replace("/", " per ");
    this.words =
        BREAK
            .splitAsStream(RUN_TOGETHER.matcher(normal).replaceAll("$1 $2 "))
            .filter(word -> !word.isEmpty())
            .map(word -> word.toLowerCase(Locale.ROOT))
            .toList();
  }

  static List<ColumnTitle> of(MappedTable table) {
    Row units = table.unitsRow();
    Row header = table.table().header();
    List<Row> sample = new ArrayList<>();
    table.preview(row -> row.isFromSheet() && sample.add(row) && sample.size() < SAMPLE_ROWS);
    List<ColumnTitle> titles = new ArrayList<>();
    for (int i = 0; i < table.header().width(); i++) {
      int column = i;
      String text = table.header().text(i) + (units == null ? "" : " " + units.cell(i));
      String format =
          sample.stream()
              .map(row -> row.formatUnit(column))
              .filter(unit -> !unit.isEmpty())
              .findFirst()
              .orElse("");
      titles.add(new ColumnTitle(i, withUnitOf(withUnitOf(text, header.formatUnit(i)), format)));
    }
    return titles;
  }

  /**
   * Adds a caption or a number format's text if it states a unit or a rate that the title lacks.
   */
  private static String withUnitOf(String title, String more) {
    if (more.isEmpty()) {
      return title;
    }
    ColumnTitle own = new ColumnTitle(0, title);
    ColumnTitle stated = ofUnit(more);
    boolean addsRate = !own.isRate() && stated.isRate();
    boolean addsUnit = own.unit() == null && !own.isRate() && stated.unit() != null;
    return stated.words.size() <= MAX_CAPTION_WORDS && (addsRate || addsUnit)
        ? title + " " + more
        : title;
  }

  /** For text that has no name before its unit, such as {@code /m}. */
  static ColumnTitle ofUnit(String text) {
    return new ColumnTitle(0, "amount " + text);
  }

  private boolean isRate() {
    return isSurelyRate() || isPerItem();
  }

  List<String> words() {
    return words;
  }

  boolean hasWord(String regex) {
    return words.stream().anyMatch(word -> word.matches(regex));
  }

  /** Whether all its words together, without spaces, match. */
  boolean reads(String regex) {
    return String.join("", words).matches(regex);
  }

  /** The unit of its values or, for a rate, the unit above the line. */
  @Nullable Unit unit() {
    List<String> above = words.subList(0, perAt());
    int m = above.indexOf("m");
    Unit next = m >= 0 && m + 1 < above.size() ? Unit.of(above.get(m + 1)) : null;
    return next != null && next.dimension() == Dimension.MONEY
        ? next.times(1_000_000)
        : unitIn(above);
  }

  boolean isIn(Dimension dimension) {
    Unit unit = unit();
    return unit != null && unit.dimension() == dimension;
  }

  /** The unit that it is a rate of: m for {@code cost (EUR/m)} and for {@code cost_eur_m}. */
  @Nullable Unit perUnit() {
    if (perAt() < words.size()) {
      return unitIn(words.subList(perAt() + 1, words.size()));
    }
    Unit last = words.isEmpty() ? null : unitIn(words.subList(words.size() - 1, words.size()));
    Unit inverse =
        words.size() > 2 && words.get(words.size() - 1).equals("1")
            ? Unit.of(words.get(words.size() - 2))
            : null;
    Unit below = last != null ? last : inverse;
    return isIn(Dimension.MONEY) && below != null && below.dimension() != Dimension.MONEY
        ? below
        : null;
  }

  /**
   * Whether it says in so many words that it is a rate. {@code cost (EUR m)} may be in millions.
   */
  boolean isSurelyRate() {
    return (perAt() < words.size() && perUnit() != null) || isPerLength();
  }

  /** Whether it is a rate of a length that it gives no unit for, as {@code unit_cost} is. */
  boolean isPerLength() {
    return below().anyMatch(LENGTH.asMatchPredicate())
        || reads(
            "(unit|specific|spec|linear|einheits|meter|metre)(cost|price|preis|kosten|rate).*|(cost|price)perunit");
  }

  boolean isPerItem() {
    return below().anyMatch(ITEMS.asMatchPredicate());
  }

  /** "a year" or "a month" for an amount in time, or else empty. */
  String period() {
    return below()
        .map(PERIOD::matcher)
        .filter(Matcher::matches)
        .map(match -> match.group(1) != null ? "a year" : "a month")
        .findFirst()
        .orElse("");
  }

  boolean isLength() {
    return perAt() == words.size()
        && (words.stream().anyMatch(LENGTH.asMatchPredicate())
            || (words.size() == 1 && isIn(Dimension.LENGTH)))
        && !hasWord("units?|uom|einheit");
  }

  boolean isCount() {
    return perAt() == words.size() && words.stream().anyMatch(ITEMS.asMatchPredicate());
  }

  private Stream<String> below() {
    return words.stream().skip(perAt() + 1L);
  }

  private int perAt() {
    return IntStream.range(1, words.size())
        .filter(i -> PER.matcher(words.get(i)).matches())
        .findFirst()
        .orElse(words.size());
  }

  private static @Nullable Unit unitIn(List<String> words) {
    long factor = 1;
    Unit found = null;
    for (String word : words) {
      Unit unit = word.equals("in") ? null : Unit.of(word);
      if (unit != null && found == null) {
        found = unit;

      } else if (word.matches("k|000s?|thousands?|tsd")) {
        factor = 1000;
      } else if (word.matches("millions?|mio|mn")) {
        factor = 1_000_000;
      } else if (found == null && word.matches("10{1,6}")) {
        factor = Long.parseLong(word);
      }
    }
    return found == null ? null : found.times(factor);
  }
}
