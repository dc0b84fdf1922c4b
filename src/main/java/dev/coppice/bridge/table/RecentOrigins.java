package dev.coppice.bridge.table;

import dev.coppice.bridge.feed.Origin;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The last so many transactions or deletes, by which a connector's repeats are known. */
final class RecentOrigins {
  private static final int CAPACITY = 50_000;

  private final TableStore store;
  private final String prefix;
  private final Map<String, Origin> oldestFirst = new LinkedHashMap<>();

  RecentOrigins(TableStore store, String prefix) {
    this.store = store;
    this.prefix = prefix;
    Map<String, Origin> stored = new HashMap<>();
    store.scan(
        prefix,
        (name, bytes) ->
            stored.put(name, StateFormat.readOrigin(StateFormat.open(bytes, StateFormat.ORIGIN))));
    stored.entrySet().stream()
        .sorted(Comparator.comparingLong(each -> each.getValue().captured()))
        .forEach(each -> oldestFirst.put(each.getKey(), each.getValue()));
  }

  @Nullable Origin get(String name) {
    return oldestFirst.get(name);
  }

  void put(String name, Origin origin) {
    oldestFirst.remove(name);
    oldestFirst.put(name, origin);
    store.put(
        prefix + name,
        StateFormat.encode(StateFormat.ORIGIN, out -> StateFormat.write(origin, out)));
    if (oldestFirst.size() > CAPACITY) {
      String oldest = oldestFirst.keySet().iterator().next();
      oldestFirst.remove(oldest);
      store.put(prefix + oldest, null);
    }
  }
}
