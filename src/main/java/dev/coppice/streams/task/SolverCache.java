package dev.coppice.streams.task;

import dev.coppice.network.Network;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The solved networks of all of an instance's tasks, within one memory budget. Any thread may drop
 * any entry, since it can be rebuilt from the stores. The latest one stays even if it alone is over
 * budget.
 */
public final class SolverCache {
  private static final class Entry {
    final Object owner;
    final Network network;
    long bytes;

    Entry(Object owner, Network network) {
      this.owner = owner;
      this.network = network;
    }
  }

  private final Map<String, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
  private final long budget;
  private long bytes;

  public SolverCache(long budget) {
    this.budget = budget;
  }

  /** The budget in a heap of this size, unless a setting gives another. */
  public static long defaultBudget(long heapBytes) {
    return heapBytes / 5 * 2;
  }

  /** Only the owner that put a network gets it back: to a later one, it may hold aborted events. */
  synchronized @Nullable Network get(Object owner, String networkId) {
    Entry entry = entries.get(networkId);
    return entry != null && entry.owner == owner ? entry.network : null;
  }

  /** Adds a network, or weighs it again. */
  synchronized void put(Object owner, Network network) {
    Entry entry = entries.get(network.head().networkId());
    if (entry == null || entry.network != network) {
      bytes -= entry == null ? 0 : entry.bytes;
      entry = new Entry(owner, network);
      entries.put(network.head().networkId(), entry);
    }
    long weight = network.heapBytes();
    bytes += weight - entry.bytes;
    entry.bytes = weight;
    while (bytes > budget && entries.size() > 1) {
      Iterator<Entry> oldest = entries.values().iterator();
      bytes -= oldest.next().bytes;
      oldest.remove();
    }
  }

  synchronized void dropAll(Object owner) {
    entries.values().removeIf(entry -> entry.owner == owner);
    bytes = entries.values().stream().mapToLong(entry -> entry.bytes).sum();
  }

  public long budget() {
    return budget;
  }

  public synchronized long bytes() {
    return bytes;
  }

  public synchronized int size() {
    return entries.size();
  }
}
