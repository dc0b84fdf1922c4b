package dev.coppice.files.network;

import dev.coppice.network.model.EditDistance;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the id that a misspelt one was meant to be. It is a slip if only case, accents, punctuation
 * or leading zeros differ, or a letter or two. It is not if the digits differ: {@code Bus 12} is
 * another node than {@code Bus 13}. All searches share one budget, so that the work stays linear.
 */
final class IdSuggester {
  private static final int MOST_CHARS = 256;

  private final List<ParsedNode> candidates;
  private final Map<String, ParsedNode> byFolded = new HashMap<>();
  private final Map<String, ParsedNode> byLooseKey = new HashMap<>();
  private String[] folded = new String[0];
  private int[] digits = new int[0];
  private long budget = 200_000_000;

  IdSuggester(List<ParsedNode> candidates) {
    this.candidates = candidates;
  }

  /** A question that offers the match, or {@code otherwise}. */
  String suggest(String id, String otherwise) {
    ParsedNode match = find(id);
    return match == null ? otherwise : question(match, id);
  }

  /** The node that only {@code --loose-ids} would take this id for, if any. */
  @Nullable ParsedNode findLoosely(String id) {
    if (byLooseKey.isEmpty()) {
      candidates.forEach(node -> byLooseKey.putIfAbsent(LooseIds.key(node.id()), node));
    }
    ParsedNode match = byLooseKey.get(LooseIds.key(id));
    return match == null || match.id().equals(id) ? null : match;
  }

  private static String question(ParsedNode match, String id) {
    return "Did you mean "
        + match
        + " ("
        + match.place()
        + ")?"
        + (LooseIds.key(id).equals(LooseIds.key(match.id())) ? LooseIds.ADVICE : "");
  }

  @Nullable ParsedNode find(String id) {
    ParsedNode loose = findLoosely(id);
    if (loose != null) {
      return loose;
    }
    index();
    String wanted = fold(id);
    ParsedNode best = byFolded.get(wanted);
    if (best != null && !best.id().equals(id)) {
      return best;
    }
    best = null;
    int wantedDigits = hashOfDigits(wanted);
    int tooFar = wanted.length() < 3 ? 1 : wanted.length() < 6 ? 2 : 3;
    for (int i = 0; i < folded.length && budget-- > 0; i++) {
      if (digits[i] == wantedDigits
          && Math.abs(folded[i].length() - wanted.length()) < tooFar
          && !candidates.get(i).id().equals(id)) {
        budget -= (long) folded[i].length() * wanted.length();
        int edits = EditDistance.between(wanted, folded[i]);
        if (edits < tooFar) {
          tooFar = edits;
          best = candidates.get(i);
        }
      }
    }
    return best;
  }

  /** Put off until the first search, which a good file never needs. */
  private void index() {
    if (folded.length == candidates.size()) {
      return;
    }
    folded = new String[candidates.size()];
    digits = new int[folded.length];
    for (int i = 0; i < folded.length; i++) {
      folded[i] = fold(candidates.get(i).id());
      digits[i] = hashOfDigits(folded[i]);
      byFolded.putIfAbsent(folded[i], candidates.get(i));
    }
  }

  private static String fold(String id) {
    // A spreadsheet writes the id 7 as 7.0 once its column holds a blank.
    int end = id.endsWith(".0") ? id.length() - 2 : id.length();
    String text =
        Normalizer.normalize(id.substring(0, Math.min(end, MOST_CHARS)), Normalizer.Form.NFKD);
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean leadingZero =
          c == '0'
              && isDigit(text, i + 1)
              && (!isDigit(text, i - 1) || !isDigit(out, out.length() - 1));
      if (Character.isLetterOrDigit(c) && !leadingZero) {
        out.append(Character.toLowerCase(c));
      }
    }
    return out.isEmpty() ? id : out.toString();
  }

  private static boolean isDigit(CharSequence text, int at) {
    return at >= 0 && at < text.length() && Character.isDigit(text.charAt(at));
  }

  private static int hashOfDigits(String text) {
    int hash = 0;
    for (int i = 0; i < text.length(); i++) {
      hash = isDigit(text, i) ? hash * 31 + text.charAt(i) : hash;
    }
    return hash;
  }
}
