package dev.coppice.bridge;

import dev.coppice.network.NetworkEvent;
import java.util.function.Consumer;

/** Turns the records of the repartition topic into events. Times are in milliseconds since 1970. */
interface Sync {
  /** Takes a record, with its offset. */
  void accept(byte[] bytes, long offset, long time);

  /** To be called every few moments while it {@link #isBusy}. */
  void tick(Consumer<NetworkEvent> sink, long time);

  boolean isBusy();

  /** Ends any work on other threads. */
  default void close() {}
}
