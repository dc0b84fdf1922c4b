package dev.coppice.json;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds our field names among another writer's, whatever their case, underscores or hyphens. */
public final class FieldNames {
  private FieldNames() {}

  /** The one of {@code ours} that the name stands for, or null. */
  public static @Nullable String match(String name, List<String> ours) {
    if (ours.contains(name)) {
      return name;
    }
    String bare = bare(name);
    return ours.stream().filter(own -> own.equalsIgnoreCase(bare)).findFirst().orElse(null);
  }

  /** Whether at most two letters must be added, dropped or changed to turn the name into ours. */
  public static boolean isMisspelt(String name, String ours) {
    return within(bare(name).toLowerCase(Locale.ROOT), ours.toLowerCase(Locale.ROOT), 2);
  }

  /** The constant with this name in any case, or null. */
  public static <E extends Enum<E>> @Nullable E symbol(String name, Class<E> type) {
    for (E constant : type.getEnumConstants()) {
      if (constant.name().equalsIgnoreCase(name)) {
        return constant;
      }
    }
    return null;
  }

  private static String bare(String name) {
    return name.replace("_", "").replace("-", "");
  }

  private static boolean within(String a, String b, int edits) {
    if (a.isEmpty() || b.isEmpty()) {
      return Math.max(a.length(), b.length()) <= edits;
    }
    if (a.charAt(0) == b.charAt(0)) {
      return within(a.substring(1), b.substring(1), edits);
    }
    return edits > 0
        && (within(a.substring(1), b, edits - 1)
            || within(a, b.substring(1), edits - 1)
            || within(a.substring(1), b.substring(1), edits - 1));
  }
}
