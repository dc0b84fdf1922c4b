package dev.coppice.files.network;

import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.network.model.Text;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Matches ids whatever their case, and {@code 7.0} with {@code 7}, and refuses two that then
 * collide.
 */
final class LooseIds {
  static final String ADVICE = " To match such ids, give --loose-ids.";

  private static final Pattern WHOLE_NUMBER = Pattern.compile("(-?[0-9]+)[.,]0+");

  private record Spelling(String id, Place place) {}

  private final Map<String, Spelling> seen = new HashMap<>();
  private final Diagnostics report;
  private String source = "";

  LooseIds(Diagnostics report) {
    this.report = report;
  }

  /** What all spellings of an id have in common. */
  static String key(String id) {
    Matcher number = id.endsWith("0") ? WHOLE_NUMBER.matcher(id) : null;
    return number != null && number.matches()
        ? number.group(1)
        : composed(id).toLowerCase(Locale.ROOT);
  }

  /** Whether the flag would join two ids of an edge list, and not refuse them. */
  static boolean wouldJoin(ParsedNode a, ParsedNode b) {
    return key(a.id()).equals(key(b.id()))
        && (!a.place().source().equals(b.place().source()) || isNumber(a.id()));
  }

  /**
   * Whether an end of a link is spelt as its table has spelt it so far. Each column may write
   * numbers its own way, as one with a blank in it gets decimals.
   */
  boolean check(String id, int column, Place place) {
    if (!place.source().equals(source)) {
      source = place.source();
      seen.clear();
    }
    Spelling first =
        seen.putIfAbsent((isNumber(id) ? column : 0) + key(id), new Spelling(composed(id), place));
    if (first == null || first.id.equals(composed(id))) {
      return true;
    }
    refuse(report, id, place, first.id, first.place);
    return false;
  }

  static void refuse(Diagnostics report, String id, Place place, String other, Place otherPlace) {
    report.problem(
        "collision",
        place,
        () ->
            "under --loose-ids, "
                + Text.quote(id)
                + " collides with "
                + Text.quote(other)
                + " ("
                + otherPlace
                + "). Spell them alike if they are one node, or else rename one or leave the flag out.");
  }

  private static boolean isNumber(String id) {
    return key(id).chars().allMatch(c -> c == '-' || (c >= '0' && c <= '9'));
  }

  private static String composed(String id) {
    return Text.utf8Length(id) == id.length() ? id : Normalizer.normalize(id, Normalizer.Form.NFC);
  }
}
