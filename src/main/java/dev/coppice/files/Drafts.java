package dev.coppice.files;

import dev.coppice.network.Text;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The nodes so far, by id and in the order of first mention. */
final class Drafts {
  private final Map<String, Draft> byId = new HashMap<>();
  private final List<Draft> inOrder = new ArrayList<>();

  @Nullable Draft find(String id) {
    return byId.get(id);
  }

  /** Failing the exact id, the same with its accents stored the other way, as a Mac may do. */
  @Nullable Draft findAlike(String id) {
    Draft draft = byId.get(id);
    if (draft != null || Text.utf8Length(id) == id.length()) {
      return draft;
    }
    draft = byId.get(Normalizer.normalize(id, Normalizer.Form.NFC));
    return draft != null ? draft : byId.get(Normalizer.normalize(id, Normalizer.Form.NFD));
  }

  Draft add(String id, Place place) {
    Draft draft = new Draft(id, inOrder.size(), place);
    byId.put(id, draft);
    inOrder.add(draft);
    return draft;
  }

  List<Draft> all() {
    return inOrder;
  }
}
