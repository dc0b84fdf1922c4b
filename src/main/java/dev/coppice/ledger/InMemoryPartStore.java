package dev.coppice.ledger;

import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Staged parts in memory. */
public final class InMemoryPartStore implements PartStore {
  private final Map<Long, byte[]> parts = new TreeMap<>();
  private final SortedMap<String, byte[]> notes = new TreeMap<>();
  private final BooleanSupplier needed;

  /** Keeps a part only if {@code needed} holds as it arrives. Others must never be asked for. */
  public InMemoryPartStore(BooleanSupplier needed) {
    this.needed = needed;
  }

  @Override
  public void put(long offset, byte[] part) {
    if (needed.getAsBoolean()) {
      parts.put(offset, part);
    }
  }

  @Override
  public byte[] get(long offset) {
    return Objects.requireNonNull(parts.get(offset));
  }

  @Override
  public void delete(long offset) {
    parts.remove(offset);
  }

  @Override
  public void forEach(Consumer<byte[]> action) {
    parts.values().forEach(action);
  }

  @Override
  public void putNote(String key, byte @Nullable [] note) {
    notes.compute(key, (same, old) -> note);
  }

  @Override
  public SortedMap<String, byte[]> notes(String prefix) {
    return new TreeMap<>(notes.subMap(prefix, prefix + Character.MAX_VALUE));
  }
}
