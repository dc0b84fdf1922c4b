package dev.coppice.study;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The options of a study as command-line flags, so that a report can say what was assumed. */
final class GivenFlags {
  private final Map<String, List<String>> lines = new LinkedHashMap<>();

  /** One more value of a flag that may be repeated. */
  void add(String flag, String value) {
    lines.computeIfAbsent(flag, first -> new ArrayList<>()).add(flag + " " + quoted(value));
  }

  /** The one value of a flag. */
  void set(String flag, String value) {
    lines.remove(flag);
    add(flag, value);
  }

  /** A flag that takes no value. */
  void set(String flag, boolean isOn) {
    if (isOn) {
      lines.put(flag, List.of(flag));
    } else {
      lines.remove(flag);
    }
  }

  /** Each as it would be typed in a shell. */
  List<String> lines() {
    return lines.values().stream().flatMap(List::stream).toList();
  }

  private static String quoted(String word) {
    return word.matches("[\\w.,:/=+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
