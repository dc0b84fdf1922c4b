package dev.coppice.network.model;

import dev.coppice.network.Internal;
import java.util.Comparator;

/** Measures, orders and quotes users' text. */
@Internal
public final class Text {
  /** The order of UTF-8 bytes, which is that of code points and the same in every language. */
  public static final Comparator<String> ORDER = Text::compare;

  private static final int QUOTED_CHARS = 80;

  private Text() {}

  private static int compare(String a, String b) {
    int shared = Math.min(a.length(), b.length());
    for (int i = 0; i < shared; i++) {
      if (a.charAt(i) != b.charAt(i)) {
        return a.codePointAt(i) - b.codePointAt(i);
      }
    }
    return a.length() - b.length();
  }

  /** The length in UTF-8, or -1 if a lone surrogate makes the text unencodable. */
  public static int utf8Length(String text) {
    int bytes = text.length();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < 0x80) {
        continue;
      }
      bytes += c < 0x800 ? 1 : 2;
      if (Character.isSurrogate(c)) {
        if (!Character.isSupplementaryCodePoint(text.codePointAt(i))) {
          return -1;
        }
        i++;
      }
    }
    return bytes;
  }

  /** The text in quotes, cut short and {@linkplain #printable printable}, for use in a message. */
  public static String quote(String text) {
    String shown = text.length() <= QUOTED_CHARS ? text : text.substring(0, QUOTED_CHARS) + "...";
    return "'" + printable(shown) + "'";
  }

  /** Spells out whatever a terminal would obey instead of show: controls and direction marks. */
  public static String printable(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      i += Character.charCount(c);
      if (Character.isISOControl(c)
          || Character.getType(c) == Character.SURROGATE
          || (c >= 0x2028 && c <= 0x202e)
          || (c >= 0x2066 && c <= 0x2069)) {
        out.append(String.format("\\u%04x", c));
      } else {
        out.appendCodePoint(c);
      }
    }
    return out.toString();
  }

  /** Whether the part occurs in the text, whatever its case. */
  public static boolean holds(String text, String part) {
    for (int at = 0; at + part.length() <= text.length(); at++) {
      if (text.regionMatches(true, at, part, 0, part.length())) {
        return true;
      }
    }
    return false;
  }
}
