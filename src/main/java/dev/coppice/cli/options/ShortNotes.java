package dev.coppice.cli.options;

import dev.coppice.network.model.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts the notes on reading into a few lines: one for each file, under its name without the folder,
 * and then the others. Only notes on single rows are ever left out, and they are counted.
 */
final class ShortNotes {
  private static final int ROW_NOTES = 5;

  /** Notes about no one file share a line up to this length. */
  private static final int WIDTH = 120;

  private static final Pattern ROW = Pattern.compile(".*, (line|feature) \\d+");
  private static final String HEADER_NOTE = "read as the header of ";

  private final Map<String, List<String>> byFile = new LinkedHashMap<>();
  private final List<String> rows = new ArrayList<>();
  private final List<String> others = new ArrayList<>();

  private ShortNotes() {}

  static List<String> of(List<String> notes, List<Path> files) {
    if (notes.isEmpty()) {
      return notes;
    }
    Map<String, String> names = shortNames(files);
    ShortNotes sorted = new ShortNotes();
    for (String whole : notes) {
      String note = shorten(whole, names);
      sorted.add(
          note,
          Stream.concat(names.values().stream(), Stream.of("standard input"))
              .filter(note::startsWith)
              .findFirst()
              .orElse(null));
    }
    return sorted.lines();
  }

  /** By path, the longest first. Files that share a name keep their paths. */
  private static Map<String, String> shortNames(List<Path> files) {
    Map<String, String> names = new LinkedHashMap<>();
    List<Path> distinct =
        files.stream()
            .distinct()
            .filter(file -> !file.toString().equals("-"))
            .sorted(Comparator.comparingInt((Path file) -> file.toString().length()).reversed())
            .toList();
    for (Path file : distinct) {
      Path name = file.getFileName();
      boolean isUnique =
          name != null
              && distinct.stream().filter(other -> name.equals(other.getFileName())).count() == 1;
      names.put(
          Text.printable(file.toString()), Text.printable(String.valueOf(isUnique ? name : file)));
    }
    return names;
  }

  private static String shorten(String note, Map<String, String> names) {
    String paths = names.keySet().stream().map(Pattern::quote).collect(Collectors.joining("|"));
    return paths.isEmpty()
        ? note
        : Pattern.compile(paths)
            .matcher(note)
            .replaceAll(path -> Matcher.quoteReplacement(names.get(path.group())));
  }

  private void add(String note, @Nullable String file) {
    int colon = file == null ? -1 : note.indexOf(": ", file.length());
    if (colon < 0) {
      int last = others.size() - 1;
      if (last >= 0 && others.get(last).length() + note.length() < WIDTH) {
        others.set(last, others.get(last) + " " + note);
      } else {
        others.add(note);
      }
      return;
    }
    String place = note.substring(0, colon);
    String text = note.substring(colon + 2);
    if (place.endsWith(", line 1") && text.startsWith(HEADER_NOTE)) {
      place = place.substring(0, place.lastIndexOf(", line"));
      text = "read as " + text.substring(HEADER_NOTE.length());
    }
    if (ROW.matcher(place).matches() && !text.startsWith(HEADER_NOTE)) {
      rows.add(note);
    } else {
      byFile
          .computeIfAbsent(place, first -> new ArrayList<>())
          .add(text.endsWith(".") ? text.substring(0, text.length() - 1) : text);
    }
  }

  private List<String> lines() {
    List<String> lines = new ArrayList<>();
    byFile.forEach((file, texts) -> lines.add(file + ": " + String.join("; ", texts) + "."));
    int shown = rows.size() > ROW_NOTES + 1 ? ROW_NOTES : rows.size();
    lines.addAll(rows.subList(0, shown));
    if (shown < rows.size()) {
      lines.add(
          "... and " + (rows.size() - shown) + " more notes on rows. --all-notes shows them.");
    }
    lines.addAll(others);
    return lines;
  }
}
