package dev.coppice.network.edit;

import java.util.Arrays;

/**
 * Two bits for each id, kept under its fingerprint in open addressing. There are many small tables,
 * since a tight heap may have no room for a large one in one piece. Fingerprints are the same in
 * every process, as replays need. Only their places are seeded.
 */
final class FingerprintFlags {
  static final int ABSENT = -1;

  private static final long FLAGS = 3;
  private static final int TABLE_BITS = 8;
  private static final int LEAST_SLOTS = 4;

  /** An entry is a fingerprint with the flags in its low bits, or zero. */
  private final long[][] tables = new long[1 << TABLE_BITS][];

  private final int[] sizes = new int[tables.length];

  FingerprintFlags() {
    Arrays.fill(tables, new long[0]);
  }

  int get(byte[] id) {
    long fingerprint = fingerprint(id);
    long[] table = tables[tableOf(fingerprint)];
    long entry = table.length == 0 ? 0 : table[probe(table, fingerprint)];
    return entry == 0 ? ABSENT : (int) (entry & FLAGS);
  }

  void put(byte[] id, int flags) {
    long fingerprint = fingerprint(id);
    int number = tableOf(fingerprint);
    if (sizes[number] >= tables[number].length / 4 * 3) {
      tables[number] = grown(tables[number]);
    }
    long[] table = tables[number];
    int at = probe(table, fingerprint);
    sizes[number] += table[at] == 0 ? 1 : 0;
    table[at] = fingerprint | flags;
  }

  private static long[] grown(long[] old) {
    long[] table = new long[Math.max(LEAST_SLOTS, 2 * old.length)];
    for (long entry : old) {
      if (entry != 0) {
        table[probe(table, entry & ~FLAGS)] = entry;
      }
    }
    return table;
  }

  private static long fingerprint(byte[] id) {
    return (IdTable.hash(id, 0) & ~FLAGS) | Long.MIN_VALUE;
  }

  private static int tableOf(long fingerprint) {
    return (int) (scattered(fingerprint) >>> (Long.SIZE - TABLE_BITS));
  }

  private static int probe(long[] table, long fingerprint) {
    int mask = table.length - 1;
    int at = (int) (scattered(fingerprint) >>> Integer.SIZE) & mask;
    while (table[at] != 0 && (table[at] & ~FLAGS) != fingerprint) {
      at = (at + 1) & mask;
    }
    return at;
  }

  private static long scattered(long fingerprint) {
    return fingerprint * (IdTable.SEED | 1);
  }
}
