package dev.coppice.files.table;

import dev.coppice.network.model.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Gathers problems and notes. Each kind is capped by itself, so that a thousand bad amounts do not
 * hide the one loop, and a message is only built if it will be shown.
 */
public final class Diagnostics {
  private static final int PROBLEMS_OF_A_KIND = 10;
  private static final int PROBLEMS = 40;
  private static final int NOTES_OF_A_KIND = 5;
  private static final int PROBLEMS_LISTED = 100_000;

  private final Consumer<String> notes;
  private final List<String> shown = new ArrayList<>();
  private final Map<String, Integer> problemCounts = new LinkedHashMap<>();
  private final Map<String, Integer> noteCounts = new LinkedHashMap<>();
  private final List<RowProblem> listed = new ArrayList<>();
  private int problems;
  private int questions;

  public Diagnostics(Consumer<String> notes) {
    this.notes = notes;
  }

  public void problem(Place place, String message) {
    problem("other", place, () -> message);
  }

  public void problem(String kind, Place place, Supplier<String> message) {
    problem(kind, place, List.of(place), message);
  }

  /** A problem that would be gone without some rows. */
  void problem(String kind, Place place, List<Place> culprits, Supplier<String> message) {
    problems++;
    String text = null;
    if (problemCounts.merge(kind, 1, Integer::sum) <= PROBLEMS_OF_A_KIND
        && shown.size() < PROBLEMS) {
      text = message.get();
      shown.add(Text.printable(place + ": " + text));
    }
    for (int i = 0; i < culprits.size() && listed.size() < PROBLEMS_LISTED; i++) {
      listed.add(new RowProblem(culprits.get(i), text, false));
    }
  }

  /** A problem that may be the cause of others, so it is shown before them. */
  public void question(Place place, String message) {
    problems++;
    if (questions < PROBLEMS) {
      listed.add(new RowProblem(place, message, true));
      shown.add(questions++, Text.printable(place + ": " + message));
    }
  }

  public void note(String message) {
    notes.accept(Text.printable(message));
  }

  /** A note that may recur; {@code kind} is the plural under which the rest are counted. */
  public void note(String kind, Place place, Supplier<String> message) {
    if (noteCounts.merge(kind, 1, Integer::sum) <= NOTES_OF_A_KIND) {
      note(place + ": " + message.get());
    }
  }

  /** The problems so far, which are then forgotten. For a reading that never finishes. */
  public List<String> takeProblems() {
    List<String> taken = List.copyOf(shown);
    shown.clear();
    listed.clear();
    problemCounts.clear();
    problems = 0;
    questions = 0;
    return taken;
  }

  public boolean hasProblems() {
    return problems > 0;
  }

  /** Accounts for the notes that were held back, and throws if there is any problem. */
  public void finish() {
    noteCounts.forEach(
        (kind, count) -> {
          if (count > NOTES_OF_A_KIND) {
            note(kind + ": " + count + " in all.");
          }
        });
    if (problems == 0) {
      return;
    }
    StringBuilder text = new StringBuilder(count(problems, "problem")).append(" in the input:");
    shown.forEach(line -> text.append("\n  ").append(line));
    if (problems > shown.size()) {
      text.append("\n  ... and ").append(problems - shown.size()).append(" more.");
    }
    throw new FileProblems(text.toString(), List.copyOf(listed));
  }

  /** A flag with its value, quoted so that it can be pasted into a shell. */
  public static String flag(String name, String value) {
    boolean bare = value.matches("[\\p{L}\\p{N}_][\\p{L}\\p{N}_.,:/+-]*");
    return name + " " + (bare ? value : "'" + value.replace("'", "'\\''") + "'");
  }

  public static String count(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** The first few texts, quoted. */
  public static String some(List<String> texts) {
    int most = Math.min(texts.size(), 12);
    return String.join(", ", texts.subList(0, most).stream().map(Text::quote).toList())
        + (texts.size() > most ? " and " + (texts.size() - most) + " more" : "");
  }
}
