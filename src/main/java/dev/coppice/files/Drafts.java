package dev.coppice.files;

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

  Draft findOrAdd(String id, Place place) {
    Draft draft = byId.get(id);
    if (draft == null) {
      draft = new Draft(id, inOrder.size(), place);
      byId.put(id, draft);
      inOrder.add(draft);
    }
    return draft;
  }

  List<Draft> all() {
    return inOrder;
  }
}
