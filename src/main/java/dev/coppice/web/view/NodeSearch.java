package dev.coppice.web.view;

import dev.coppice.network.model.Node;
import dev.coppice.network.model.Text;
import dev.coppice.planning.SolvedTree;
import dev.coppice.web.cache.NetworkDrawing;
import dev.coppice.web.cache.VersionView;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Nodes whose id or label holds some text: exact matches first, then those nearest the root. */
public record NodeSearch(List<Match> matches, int total) {
  private static final int LISTED = 12;
  private static final Pattern ACCENTS = Pattern.compile("[\\u0300-\\u036f]");
  private static final Map<String, String> PLAIN_LETTERS =
      Map.of("ß", "ss", "æ", "ae", "œ", "oe", "ø", "o", "ł", "l", "đ", "d", "ı", "i", "ς", "σ");

  /** A node, and the id of the dot that stands for it in the drawing. */
  record Match(String nodeId, @Nullable String label, boolean inPlan, String drawnAs) {}

  static NodeSearch in(VersionView view, String text) {
    SolvedTree solved = view.solved().study();
    List<Node> nodes = solved.nodes();
    List<Integer> found = new ArrayList<>();
    int exact = 0;
    int total = 0;
    String part = folded(text);
    for (int v = 0; v < nodes.size(); v++) {
      String id = nodes.get(v).id();
      String label = Objects.requireNonNullElse(nodes.get(v).label(), "");
      if (folded(id).contains(part) || folded(label).contains(part)) {
        total++;
        if (id.equals(text) || (exact < LISTED && folded(label).equals(part))) {
          found.add(id.equals(text) ? 0 : exact, v);
          exact++;
        } else if (found.size() < LISTED) {
          found.add(v);
        }
      }
    }
    NetworkDrawing drawing = view.scene();
    return new NodeSearch(
        found.stream()
            .limit(LISTED)
            .map(
                v ->
                    new Match(
                        nodes.get(v).id(),
                        nodes.get(v).label(),
                        solved.inPlan(v),
                        nodes.get(drawing.drawnAs(v)).id()))
            .toList(),
        total);
  }

  /** Text without its case and its accents. The page's search.js does the same. */
  static String folded(String text) {
    if (Text.utf8Length(text) == text.length()) {
      return text.toLowerCase(Locale.ROOT);
    }
    String plain =
        ACCENTS
            .matcher(Normalizer.normalize(text, Normalizer.Form.NFKD).toLowerCase(Locale.ROOT))
            .replaceAll("");
    for (Map.Entry<String, String> letter : PLAIN_LETTERS.entrySet()) {
      plain = plain.replace(letter.getKey(), letter.getValue());
    }
    return plain;
  }
}
