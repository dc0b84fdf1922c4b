package dev.coppice.bridge.table;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Where a table keeps what outlives the process. It commits together with the records read. */
public interface TableStore {
  byte @Nullable [] get(String key);

  /** Null deletes. */
  void put(String key, byte @Nullable [] value);

  /**
   * Visits the entries whose keys have a prefix, in order. The visitor gets the rest of each key.
   */
  void scan(String prefix, BiConsumer<String, byte[]> visitor);
}
