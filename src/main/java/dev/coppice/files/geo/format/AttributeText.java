package dev.coppice.files.geo.format;

import java.math.BigDecimal;

/** Spells an attribute that a file stores as a floating-point number. */
final class AttributeText {
  private AttributeText() {}

  /** As it was typed, so that the id 7.0 is 7. What is not a number is an empty cell. */
  static String of(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "" : Double.toString(value);
    }
    BigDecimal typed = BigDecimal.valueOf(value).stripTrailingZeros();
    return Math.abs(typed.scale()) > 40 ? typed.toString() : typed.toPlainString();
  }
}
