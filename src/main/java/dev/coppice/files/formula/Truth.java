package dev.coppice.files.formula;

import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The words for yes and no that tables use. */
public final class Truth {
  private static final Set<String> YES =
      Set.of("true", "t", "yes", "y", "on", "1", "1.0", "wahr", "ja", "vrai", "oui");
  private static final Set<String> NO =
      Set.of("false", "f", "no", "n", "off", "0", "0.0", "falsch", "nein", "faux", "non");

  private Truth() {}

  /** What a cell says, or null if it is neither. */
  public static @Nullable Boolean of(String cell) {
    String word = cell.toLowerCase(Locale.ROOT);
    return YES.contains(word) ? Boolean.TRUE : NO.contains(word) ? Boolean.FALSE : null;
  }
}
