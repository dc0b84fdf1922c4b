package dev.coppice.files.columns;

import dev.coppice.files.formula.Formula;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.network.model.Text;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The names in a header row, and how a name that the user gives finds its column. */
public final class Header {
  private static final Pattern BRACKETED = Pattern.compile("\\([^()]*\\)|\\[[^\\[\\]]*\\]");
  private static final Pattern UNIT =
      Pattern.compile("[\\s_/-]+(in[\\s_]+)?(k?m|ft|mi|[km]?wh?|[km]va|eur|usd|gbp|chf)$");
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");
  private static final int MOST_CHARS = 100;

  private final Row row;
  private final List<String> names = new ArrayList<>();
  private final List<String> unaccentedNames = new ArrayList<>();

  public Header(Row row) {
    this.row = row;
    for (int i = 0; i < row.width(); i++) {
      names.add(normalise(row.cell(i)));
      unaccentedNames.add(withoutAccents(names.get(i)));
    }
    // Spanish has one word for length and longitude. Beside a latitude, and with no unit, it is the
    // second.
    if (unaccentedNames.contains("latitud")) {
      unaccentedNames.set(unaccentedNames.indexOf("latitud"), "latitude");
      where(i -> text(i).equalsIgnoreCase("longitud"))
          .forEach(i -> unaccentedNames.set(i, "longitude"));
    }
  }

  public Place place() {
    return row.place;
  }

  public int width() {
    return names.size();
  }

  /** As it is written. */
  public String text(int column) {
    return row.cell(column);
  }

  /** {@code Length (km)}, {@code length_km} and {@code LENGTH} all give {@code length}. */
  public String name(int column) {
    return names.get(column);
  }

  /** {@code Länge (m)} gives {@code lange}. */
  public String unaccentedName(int column) {
    return unaccentedNames.get(column);
  }

  private static String withoutAccents(String name) {
    return Text.utf8Length(name) == name.length()
        ? name
        : PUNCTUATION.matcher(Normalizer.normalize(name, Normalizer.Form.NFD)).replaceAll("");
  }

  /** Whether it is plainly one of costs, whatever the kind of table. */
  boolean isCost(int column) {
    return name(column).matches(".*(costs?|kosten)|capex|co[uû]ts?|cost[eo]s?");
  }

  /** What a flag calls the column: its text or, if that does not single it out, its position. */
  public String address(int column) {
    String text = text(column);
    boolean alone = where(i -> text(i).equals(text)).size() == 1;
    return alone && !text.isEmpty() && text.equals(Text.printable(text)) && !text.contains("`")
        ? text
        : "#" + (column + 1);
  }

  /** What a formula calls the column. */
  public String reference(int column) {
    return Formula.reference(address(column));
  }

  /** For a message. */
  public String quote(int column) {
    return text(column).isEmpty() ? "the unnamed column " + (column + 1) : Text.quote(text(column));
  }

  /** The eligible columns that fit a name best. More than one is a tie. */
  public List<Integer> find(String name, IntPredicate eligible) {
    List<IntPredicate> tests =
        List.of(
            i -> text(i).equals(name),
            i -> text(i).equalsIgnoreCase(name),
            i -> isSpelledOut(i, name),
            i -> !name(i).isEmpty() && name(i).equals(squeeze(name)));
    for (IntPredicate test : tests) {
      List<Integer> found = where(test.and(eligible));
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of();
  }

  /** Whether a name gives the column's position or all its text, with any unit. */
  public boolean isSpelledOut(int column, String name) {
    if (name.matches("#[0-9]+")) {
      return name.equals("#" + (column + 1)) || name.equals(text(column));
    }
    return text(column).equals(name)
        || (!squeeze(name).isEmpty() && squeeze(name).equals(squeeze(text(column))));
  }

  public List<Integer> where(IntPredicate test) {
    return IntStream.range(0, width()).filter(test).boxed().toList();
  }

  /** The texts that are not empty. */
  public List<String> texts(IntPredicate test) {
    return where(test).stream().map(this::text).filter(text -> !text.isEmpty()).toList();
  }

  public List<String> texts() {
    return texts(column -> true);
  }

  private static String normalise(String header) {
    if (header.length() > MOST_CHARS) {
      return "";
    }
    String bare = BRACKETED.matcher(header.toLowerCase(Locale.ROOT)).replaceAll("").strip();
    return squeeze(bare.isEmpty() ? header : UNIT.matcher(bare).replaceFirst(""));
  }

  private static String squeeze(String text) {
    return PUNCTUATION
        .matcher(Normalizer.normalize(text, Normalizer.Form.NFC).toLowerCase(Locale.ROOT))
        .replaceAll("");
  }
}
