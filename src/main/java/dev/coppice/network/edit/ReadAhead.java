package dev.coppice.network.edit;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Takes a long run of nodes or changes a few at a time, and looks up the ids of each few together,
 * so that their cache misses overlap.
 */
final class ReadAhead {
  static final int STEP = 64;

  private ReadAhead() {}

  static <T> void forEach(
      Iterator<T> source,
      IdTable ids,
      Function<T, String> id,
      Function<T, @Nullable String> parentId,
      Consumer<T> action) {
    List<T> items = new ArrayList<>(STEP);
    List<String> named = new ArrayList<>(2 * STEP);
    while (source.hasNext()) {
      while (items.size() < STEP && source.hasNext()) {
        T item = source.next();
        items.add(item);
        named.add(id.apply(item));
        String parent = parentId.apply(item);
        if (parent != null) {
          named.add(parent);
        }
      }
      ids.prefetch(named);
      items.forEach(action);
      items.clear();
      named.clear();
    }
  }
}
