package dev.coppice.ledger;

import java.util.function.Consumer;

/** Where the parts of incomplete events wait, by the offset at which each arrived. */
public interface PartStore {
  void put(long offset, byte[] part);

  byte[] get(long offset);

  void delete(long offset);

  /** In the order of their offsets. */
  void forEach(Consumer<byte[]> action);
}
