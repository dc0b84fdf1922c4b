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

  /** The entries whose keys have a prefix, as a store of their own. */
  default TableStore under(String start) {
    TableStore whole = this;
    return new TableStore() {
      @Override
      public byte @Nullable [] get(String key) {
        return whole.get(start + key);
      }

      @Override
      public void put(String key, byte @Nullable [] value) {
        whole.put(start + key, value);
      }

      @Override
      public void scan(String prefix, BiConsumer<String, byte[]> visitor) {
        whole.scan(start + prefix, visitor);
      }
    };
  }
}
