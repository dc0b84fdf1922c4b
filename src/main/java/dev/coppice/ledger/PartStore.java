package dev.coppice.ledger;

import java.util.SortedMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where the parts of incomplete events wait, by the offset at which each arrived. What the first
 * format of a part has no room for goes into notes, which the first release passes over.
 */
public interface PartStore {
  void put(long offset, byte[] part);

  byte[] get(long offset);

  void delete(long offset);

  /** In the order of their offsets. */
  void forEach(Consumer<byte[]> action);

  /** Null deletes the note. */
  void putNote(String key, byte @Nullable [] note);

  /** The notes whose keys start with the prefix. */
  SortedMap<String, byte[]> notes(String prefix);
}
