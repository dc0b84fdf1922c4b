package dev.coppice.files.ambiguity;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A unit that tables name.
 *
 * @param symbol for money, the currency
 * @param size in metres, square metres, watts, watt hours or whole units of the currency
 */
record Unit(Dimension dimension, String symbol, BigDecimal size) {
  enum Dimension {
    LENGTH,
    AREA,
    POWER,
    ENERGY,
    MONEY
  }

  private static final Map<String, Unit> BY_WORD = new HashMap<>();

  static {
    define(
        Dimension.LENGTH,
        "1",
        "m meter meters metre metres mtr lm lfm lfdm ml m1 metro metros mètre mètres");
    define(Dimension.LENGTH, "1000", "km kilometer kilometers kilometre kilometres");
    define(Dimension.LENGTH, "0.01", "cm");
    define(Dimension.LENGTH, "0.001", "mm");
    define(Dimension.LENGTH, "0.0254", "in inch inches");
    define(Dimension.LENGTH, "0.3048", "ft feet foot lf");
    define(Dimension.LENGTH, "304.8", "kft");
    define(Dimension.LENGTH, "0.9144", "yd yard yards");
    define(Dimension.LENGTH, "1609.344", "mi mile miles");
    define(Dimension.AREA, "1", "m2 sqm qm");
    define(Dimension.AREA, "0.09290304", "ft2 sqft");
    define(Dimension.AREA, "10000", "ha");
    define(Dimension.AREA, "1000000", "km2");
    define(Dimension.POWER, "1", "w va watt watts");
    define(Dimension.POWER, "1000", "kw kva");
    define(Dimension.POWER, "1000000", "mw mva");
    define(Dimension.POWER, "1000000000", "gw");
    define(Dimension.ENERGY, "1", "wh");
    define(Dimension.ENERGY, "1000", "kwh");
    define(Dimension.ENERGY, "1000000", "mwh");
    define(Dimension.ENERGY, "1000000000", "gwh");
    define(Dimension.ENERGY, "277777.777778", "gj");
    String currencies =
        "eur € euro euros,usd $ dollar dollars,gbp £ pound pounds,jpy ¥ yen,inr ₹,pln zł,czk kč,chf,cny,cad,aud,nzd,sek,nok,dkk,kr,huf,brl,zar";
    for (String words : currencies.split(",", -1)) {
      define(Dimension.MONEY, "1", words);
    }
  }

  private static void define(Dimension dimension, String size, String words) {
    List<String> all = List.of(words.split(" ", -1));
    all.forEach(word -> BY_WORD.put(word, new Unit(dimension, all.get(0), new BigDecimal(size))));
  }

  /** The unit that a word names, such as {@code km}, {@code Feet} or {@code k€}, or null. */
  static @Nullable Unit of(String text) {
    String word = text.toLowerCase(Locale.ROOT);
    Unit unit = BY_WORD.get(word);
    Unit currency = unit == null && word.length() > 1 ? BY_WORD.get(word.substring(1)) : null;
    if (currency != null
        && currency.dimension == Dimension.MONEY
        && "ktm".indexOf(word.charAt(0)) >= 0) {
      return currency.times(word.charAt(0) == 'm' ? 1_000_000 : 1000);
    }
    return unit;
  }

  Unit times(long factor) {
    return new Unit(dimension, symbol, size.multiply(BigDecimal.valueOf(factor)));
  }

  boolean convertsTo(Unit other) {
    return dimension == other.dimension
        && (dimension != Dimension.MONEY || symbol.equals(other.symbol));
  }

  boolean isSameAs(Unit other) {
    return convertsTo(other) && size.compareTo(other.size) == 0;
  }

  /**
   * What a formula adds after an amount in this unit to give it in the other, such as {@code " *
   * 1000"}.
   */
  String conversionTo(Unit other) {
    int order = size.compareTo(other.size);
    BigDecimal ratio = size.max(other.size).divide(size.min(other.size), MathContext.DECIMAL128);
    if (ratio.stripTrailingZeros().precision() < 10) {
      return order == 0 ? "" : (order > 0 ? " * " : " / ") + plain(ratio);
    }
    return (size.compareTo(BigDecimal.ONE) == 0 ? "" : " * " + plain(size))
        + (other.size.compareTo(BigDecimal.ONE) == 0 ? "" : " / " + plain(other.size));
  }

  @Override
  public String toString() {
    BigDecimal multiple =
        size.divide(Objects.requireNonNull(BY_WORD.get(symbol)).size, MathContext.DECIMAL64);
    String shown =
        switch (dimension) {
          case MONEY -> symbol.toUpperCase(Locale.ROOT);
          case POWER, ENERGY -> symbol.toUpperCase(Locale.ROOT).replace('K', 'k').replace('H', 'h');
          default -> symbol;
        };
    return multiple.compareTo(BigDecimal.ONE) == 0 ? shown : plain(multiple) + " " + shown;
  }

  private static String plain(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }
}
