package dev.coppice.bridge.table;

import org.jspecify.annotations.Nullable;

/** What a bridge must know of how its rows are read, whatever they mean. */
public interface FeedOptions {
  /** The network of every row, or null if each row names its own. */
  @Nullable String networkId();

  /** The topic of a second table, if there is one. */
  default @Nullable String nodesTopic() {
    return null;
  }

  /** Text that is equal for options that can share stored state. */
  String fingerprint();
}
