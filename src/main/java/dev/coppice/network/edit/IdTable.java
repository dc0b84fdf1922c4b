package dev.coppice.network.edit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.model.ByteSort;
import dev.coppice.solver.IntList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Gives each node id a small integer slot. Open addressing over UTF-8 bytes takes half the memory
 * of a map of strings. The hash is seeded, so no set of ids collides every time; slots do not
 * depend on it.
 */
public final class IdTable {
  static final int ABSENT = -1;

  static final long SEED = new SplittableRandom().nextLong();
  private static final byte[] FREE = new byte[0];

  private final IntList freeSlots = new IntList();
  private byte[][] ids = new byte[0][];

  /** The hash in the high half and the slot plus one in the low half; zero where empty. */
  private long[] table = new long[8];

  private int slots;
  private long bytes;

  int find(byte[] id) {
    return (int) table[position(id, hash(id))] - 1;
  }

  /** The id's slot, which is a new one if it had none. */
  int intern(byte[] id) {
    int hash = hash(id);
    int position = position(id, hash);
    if (table[position] != 0) {
      return (int) table[position] - 1;
    }
    int slot = freeSlots.isEmpty() ? slots++ : freeSlots.pop();
    if (slot == ids.length) {
      ids = Arrays.copyOf(ids, IntList.grown(slot));
    }
    ids[slot] = id;
    bytes += id.length;
    table[position] = (long) hash << 32 | (slot + 1);
    if (slots > table.length / 4 * 3) {
      rehash();
    }
    return slot;
  }

  void release(int slot) {
    int mask = table.length - 1;
    int hole = position(ids[slot], hash(ids[slot]));
    for (int i = (hole + 1) & mask; table[i] != 0; i = (i + 1) & mask) {
      // An entry may move back into the hole unless that would put it before its home.
      if (((i - (int) (table[i] >>> 32)) & mask) >= ((i - hole) & mask)) {
        table[hole] = table[i];
        hole = i;
      }
    }
    table[hole] = 0;
    bytes -= ids[slot].length;
    ids[slot] = FREE;
    freeSlots.add(slot);
  }

  String id(int slot) {
    return new String(ids[slot], UTF_8);
  }

  public List<String> sorted(IntList list) {
    if (list.size() < 2) {
      return list.isEmpty() ? List.of() : List.of(id(list.get(0)));
    }
    int[] order = inOrder(list);
    String[] text = new String[order.length];
    Arrays.setAll(text, i -> id(order[i]));
    return List.of(text);
  }

  /** The same slots, sorted by their ids. */
  int[] inOrder(IntList list) {
    byte[][] chosen = new byte[list.size()][];
    Arrays.setAll(chosen, i -> ids[list.get(i)]);
    int[] order = ByteSort.order(chosen);
    Arrays.setAll(order, i -> list.get(order[i]));
    return order;
  }

  /** The most slots ever in use at once. */
  public int slots() {
    return slots;
  }

  long bytes() {
    return bytes;
  }

  private int position(byte[] id, int hash) {
    int mask = table.length - 1;
    int i = hash & mask;
    while (table[i] != 0
        && ((int) (table[i] >>> 32) != hash || !Arrays.equals(ids[(int) table[i] - 1], id))) {
      i = (i + 1) & mask;
    }
    return i;
  }

  private void rehash() {
    long[] old = table;
    table = new long[2 * old.length];
    int mask = table.length - 1;
    for (long entry : old) {
      if (entry != 0) {
        int i = (int) (entry >>> 32) & mask;
        while (table[i] != 0) {
          i = (i + 1) & mask;
        }
        table[i] = entry;
      }
    }
  }

  static long hash(byte[] id, long seed) {
    long hash = seed + id.length;
    for (byte b : id) {
      hash = (hash ^ b) * 0x9e3779b97f4a7c15L;
      hash ^= hash >>> 29;
    }
    return hash * 0xbf58476d1ce4e5b9L;
  }

  private static int hash(byte[] id) {
    return (int) (hash(id, SEED) >>> 32);
  }
}
