package dev.coppice.files.table;

import dev.coppice.network.model.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The sheets or layers that one flag names. With several files, each name must be in one of them,
 * so that {@code --sheet roads --sheet ducts} can name a layer for each.
 */
public final class WantedNames {
  /** Stands for all that fit. */
  private static final String ALL = "*";

  private final List<String> names;
  private final String flag;
  private final Set<String> found = new HashSet<>();
  private final Set<String> offered = new LinkedHashSet<>();
  private @Nullable Place file;
  private String noun = "";

  public WantedNames(List<String> names, String flag) {
    this.names = names;
    this.flag = flag;
  }

  public String flag() {
    return flag;
  }

  /** Whether every sheet or layer that fits is wanted. */
  public boolean takesAll() {
    return names.contains(ALL);
  }

  /**
   * Those of one file that are named. If none is, the caller picks the one that fits.
   *
   * @param kind sheet or layer
   */
  public <T> List<T> select(List<T> all, Function<T, String> nameOf, Place source, String kind) {
    file = source;
    noun = kind;
    List<T> named = new ArrayList<>();
    for (T each : all) {
      String name = nameOf.apply(each);
      offered.add(name);
      List<String> matching =
          names.stream().filter(wanted -> wanted.strip().equalsIgnoreCase(name.strip())).toList();
      if (!matching.isEmpty()) {
        found.addAll(matching);
        named.add(each);
      }
    }
    return named;
  }

  /** Reports the names that no file had, once all are opened. */
  public void finish(Diagnostics report) {
    for (String name : names) {
      if (file != null && !found.contains(name) && !name.equals(ALL)) {
        report.question(
            file,
            "there is no "
                + noun
                + " "
                + Text.quote(name)
                + ". Give "
                + flag
                + " one of "
                + Diagnostics.some(List.copyOf(offered))
                + ".");
      }
    }
  }
}
