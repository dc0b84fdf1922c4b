package dev.coppice.files.network;

import dev.coppice.files.table.Place;
import dev.coppice.network.model.Text;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The nodes so far, by id and in the order of first mention. */
final class ParsedNodes {
  private final Map<String, ParsedNode> byId = new HashMap<>();
  private final List<ParsedNode> inOrder = new ArrayList<>();

  @Nullable ParsedNode find(String id) {
    return byId.get(id);
  }

  /** Failing the exact id, the same with its accents stored the other way, as a Mac may do. */
  @Nullable ParsedNode findAlike(String id) {
    ParsedNode node = byId.get(id);
    if (node != null || Text.utf8Length(id) == id.length()) {
      return node;
    }
    node = byId.get(Normalizer.normalize(id, Normalizer.Form.NFC));
    return node != null ? node : byId.get(Normalizer.normalize(id, Normalizer.Form.NFD));
  }

  ParsedNode add(String id, Place place) {
    ParsedNode node = new ParsedNode(id, inOrder.size(), place);
    byId.put(id, node);
    inOrder.add(node);
    return node;
  }

  List<ParsedNode> all() {
    return inOrder;
  }
}
