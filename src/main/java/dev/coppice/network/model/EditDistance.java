package dev.coppice.network.model;

import dev.coppice.network.Internal;
import java.util.Arrays;

/**
 * How many slips of typing lie between two texts: insertions, deletions, replacements and swaps of
 * neighbours. This is the restricted Damerau-Levenshtein distance, by the dynamic programme of
 * Wagner and Fischer, in time proportional to the product of the lengths.
 */
@Internal
public final class EditDistance {
  private EditDistance() {}

  public static int between(String a, String b) {
    int[] older = new int[b.length() + 1];
    int[] last = new int[b.length() + 1];
    int[] row = new int[b.length() + 1];
    Arrays.setAll(last, j -> j);
    for (int i = 1; i <= a.length(); i++) {
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = last[j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        row[j] = Math.min(replace, Math.min(last[j], row[j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          row[j] = Math.min(row[j], older[j - 2] + 1);
        }
      }
      int[] spare = older;
      older = last;
      last = row;
      row = spare;
    }
    return last[b.length()];
  }
}
