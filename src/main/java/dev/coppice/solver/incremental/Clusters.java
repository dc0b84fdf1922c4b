package dev.coppice.solver.incremental;

import dev.coppice.solver.IntList;
import dev.coppice.solver.Pins;
import dev.coppice.solver.Rate;
import java.util.Arrays;

/**
 * The records of a {@link TopTree}, and the rule that computes each from its children at the
 * current rate.
 *
 * <p>The network is cut into downward paths, each held as a binary tree. A cluster is one network
 * node with the part of its path above it ({@link #UPPER}), the part below ({@link #LOWER}), and
 * the other paths that hang from it ({@link #LIGHT}). Paths that hang from the same node form a
 * second binary tree, through {@link #LEFT} and {@link #RIGHT} of their top clusters.
 *
 * <p>A cluster holds two totals. <em>Whole</em> takes every node of its path segment, each with the
 * best of what hangs from it. <em>Best</em> takes the best prefix of the segment, perhaps empty,
 * plus the best of {@code LEFT} and {@code RIGHT}. Its one choice is whether that prefix reaches
 * its own node, and that flips at one rate. It also holds the interval of rates in which no choice
 * inside it flips.
 *
 * <p>Sums may wrap while an event is half applied. A cluster is a function of its children, so the
 * values are right again as soon as the totals are back in range.
 */
final class Clusters {
  /** The empty cluster. It has no totals, and every rate is within its interval. */
  static final int NIL = 0;

  // The links of a cluster. Each pair of sides differs in the lowest bit.
  static final int UPPER = 0;
  static final int LOWER = 1;
  static final int LEFT = 2;
  static final int RIGHT = 3;
  static final int LIGHT = 4;
  static final int PARENT = 5;
  static final int FLAGS = 6;
  static final int SLOT = 7;

  /** The node's own pin, in the bits that {@link Pins} uses. */
  private static final int PIN = Pins.REQUIRED | Pins.FORBIDDEN;

  /** The best prefix reaches the cluster's own node. */
  static final int TAKES = 1 << 2;

  private static final int HAS_REQUIRED = 1 << 3;

  /** A node of the path segment is forbidden. */
  private static final int BLOCKED = 1 << 4;

  /** A required node lies under a forbidden one. */
  static final int CONFLICT = 1 << 5;

  /** Best has at least one node. */
  static final int HAS_BEST = 1 << 6;

  /** A choice or a link inside has changed since the {@link PlanWalker} last came by. */
  static final int DIRTY = 1 << 7;

  /** Bits from here up belong to the {@link PlanWalker}. */
  static final int WALKER_SHIFT = 8;

  /**
   * Intervals hold {@linkplain Rate#roughKey rough keys}, and only say which clusters to compute
   * again. A key is three roundings from the truth, so two keys at least this many units in the
   * last place apart are in their true order; anything closer is recomputed exactly.
   */
  static final long MARGIN = 16;

  /** Beyond every key, and small enough that no difference of two overflows. */
  private static final long UNBOUNDED = Long.MAX_VALUE / 2;

  private static final int STRIDE = 8;

  /**
   * G1 puts a large array's first element 16 bytes into a cache line. Skipping the rest of that
   * line keeps each cluster's values in one line instead of two.
   */
  private static final int OWN = 6;

  private static final int WHOLE = OWN + 2;
  private static final int BEST = OWN + 4;
  private static final int FLOOR = OWN + 6;
  private static final int CEILING = OWN + 7;

  private int[] links;
  private long[] values;
  private int used = 1;
  private int free = NIL;
  private long numerator;
  private long denominator = 1;
  private long key;

  Clusters(int capacity) {
    links = new int[STRIDE * (capacity + 1)];
    values = new long[links.length + OWN];
    values[FLOOR] = -UNBOUNDED;
    values[CEILING] = UNBOUNDED;
  }

  int get(int cluster, int field) {
    return links[STRIDE * cluster + field];
  }

  void set(int cluster, int field, int value) {
    links[STRIDE * cluster + field] = value;
  }

  /** Makes {@code child}, which may be {@link #NIL}, a child of {@code cluster}. */
  void attach(int cluster, int side, int child) {
    set(cluster, side, child);
    set(child, PARENT, cluster);
  }

  /** Whether a cluster hangs from its parent on this side or on the paired one. */
  boolean hangsAt(int cluster, int side) {
    int at = STRIDE * get(cluster, PARENT) + side;
    return links[at] == cluster || links[at ^ 1] == cluster;
  }

  /** One more than the highest cluster ever handed out. */
  int used() {
    return used;
  }

  /** A cluster with no links, not yet computed. */
  int create(int slot, int flags) {
    int cluster = free;
    if (cluster != NIL) {
      free = get(cluster, PARENT);
      Arrays.fill(links, STRIDE * cluster, STRIDE * (cluster + 1), NIL);
    } else {
      cluster = used++;
      if (STRIDE * used > links.length) {
        links = Arrays.copyOf(links, STRIDE * IntList.grown(used));
        values = Arrays.copyOf(values, links.length + OWN);
      }
    }
    set(cluster, SLOT, slot);
    set(cluster, FLAGS, flags | DIRTY);
    return cluster;
  }

  void release(int cluster) {
    set(cluster, PARENT, free);
    free = cluster;
  }

  void setOwn(int cluster, long profit, long cost, int pin) {
    values[STRIDE * cluster + OWN] = profit;
    values[STRIDE * cluster + OWN + 1] = cost;
    set(cluster, FLAGS, (get(cluster, FLAGS) & ~PIN) | pin);
  }

  Rate best(int cluster) {
    return new Rate(values[STRIDE * cluster + BEST], values[STRIDE * cluster + BEST + 1]);
  }

  boolean isAt(Rate rate) {
    return rate.surplusSign(numerator, denominator) == 0;
  }

  /** Sets the rate for later computations. Clusters that are now {@link #stale} need one. */
  void setRate(Rate rate) {
    numerator = rate.profit();
    denominator = rate.cost();
    key = Rate.roughKey(numerator, denominator);
  }

  /** 1 if the rate may lie outside the cluster's interval, else 0. */
  int stale(int cluster) {
    int at = STRIDE * cluster;

    return (int)
        (((key - MARGIN - values[at + FLOOR]) | (values[at + CEILING] - MARGIN - key)) >>> 63);
  }

  /** Computes a cluster whose links have changed. */
  void relinked(int cluster) {
    links[STRIDE * cluster + FLAGS] |= DIRTY;
    compute(cluster);
  }

  /** Computes a cluster from its children. Returns whether anything but <em>whole</em> changed. */
  boolean compute(int cluster) {
    int[] n = links;
    long[] v = values;
    int at = STRIDE * cluster;
    int upper = STRIDE * n[at + UPPER];
    int lower = STRIDE * n[at + LOWER];
    int light = STRIDE * n[at + LIGHT];
    int left = STRIDE * n[at + LEFT];
    int right = STRIDE * n[at + RIGHT];

    long profit = v[upper + WHOLE] + v[at + OWN] + v[light + BEST];
    long cost = v[upper + WHOLE + 1] + v[at + OWN + 1] + v[light + BEST + 1];
    v[at + WHOLE] = profit + v[lower + WHOLE];
    v[at + WHOLE + 1] = cost + v[lower + WHOLE + 1];
    // What reaching this node adds to the best prefix that stops above it.
    profit += v[lower + BEST] - v[upper + BEST];
    cost += v[lower + BEST + 1] - v[upper + BEST + 1];

    int before = n[at + FLAGS];
    int above = n[upper + FLAGS];
    int under = n[lower + FLAGS] | n[light + FLAGS];
    int beside = 0;
    long besideProfit = 0;
    long besideCost = 0;
    long floor = max(v[upper + FLOOR], max(v[lower + FLOOR], v[light + FLOOR]));
    long ceiling = min(v[upper + CEILING], min(v[lower + CEILING], v[light + CEILING]));
    if ((left | right) != NIL) {
      beside = n[left + FLAGS] | n[right + FLAGS];
      besideProfit = v[left + BEST] + v[right + BEST];
      besideCost = v[left + BEST + 1] + v[right + BEST + 1];
      floor = max(floor, max(v[left + FLOOR], v[right + FLOOR]));
      ceiling = min(ceiling, min(v[left + CEILING], v[right + CEILING]));
    }
    boolean blocked = ((before & Pins.FORBIDDEN) | (above & BLOCKED)) != 0;
    boolean needed = ((before & Pins.REQUIRED) | (under & HAS_REQUIRED)) != 0;
    int flags =
        (before & (PIN | DIRTY | (-1 << WALKER_SHIFT)))
            | ((above | under | beside) & (HAS_REQUIRED | CONFLICT | DIRTY))
            | ((above | beside) & HAS_BEST)
            | (n[lower + FLAGS] & BLOCKED);

    // All ones if the prefix reaches this node. Masks, because a branch here is a coin toss.
    long takes;
    if (blocked || needed) {
      takes = blocked ? 0 : -1;
      flags |=
          (blocked ? BLOCKED : 0)
              | (needed ? HAS_REQUIRED : 0)
              | (blocked && needed ? CONFLICT : 0);
    } else if (cost == 0) {
      takes = ~(profit >> 63);
    } else {
      takes = ~(Rate.compareProducts(profit, denominator, numerator, cost) >> 1);
      long flip = Rate.roughKey(profit, cost);
      ceiling = min(ceiling, (flip & takes) | (UNBOUNDED & ~takes));
      floor = max(floor, (flip & ~takes) | (-UNBOUNDED & takes));
    }
    flags |= (int) takes & (TAKES | HAS_BEST);
    flags |= ((flags ^ before) & TAKES) != 0 ? DIRTY : 0;
    profit = (profit & takes) + v[upper + BEST] + besideProfit;
    cost = (cost & takes) + v[upper + BEST + 1] + besideCost;

    long difference =
        (profit ^ v[at + BEST])
            | (cost ^ v[at + BEST + 1])
            | (floor ^ v[at + FLOOR])
            | (ceiling ^ v[at + CEILING])
            | (flags ^ before);
    v[at + BEST] = profit;
    v[at + BEST + 1] = cost;
    v[at + FLOOR] = floor;
    v[at + CEILING] = ceiling;
    n[at + FLAGS] = flags;
    return difference != 0;
  }

  boolean hasSiblings(int cluster) {
    return (get(cluster, LEFT) | get(cluster, RIGHT)) != NIL;
  }

  boolean isLeaf(int cluster) {
    int at = STRIDE * cluster;
    int[] n = links;
    return (n[at + UPPER] | n[at + LOWER] | n[at + LEFT] | n[at + RIGHT] | n[at + LIGHT]) == NIL;
  }

  /**
   * {@link #compute} for a {@link #stale} cluster without children, at a fraction of the price.
   * Being stale, it has a cost and no pin, and one end of its interval is the rate at which it
   * flips.
   */
  void computeLeaf(int cluster) {
    long[] v = values;
    int at = STRIDE * cluster;
    long profit = v[at + OWN];
    long cost = v[at + OWN + 1];
    long flip = v[at + FLOOR] == -UNBOUNDED ? v[at + CEILING] : v[at + FLOOR];
    long takes = ~(Rate.compareProducts(profit, denominator, numerator, cost) >> 1);
    v[at + BEST] = profit & takes;
    v[at + BEST + 1] = cost & takes;
    v[at + FLOOR] = (flip & ~takes) | (-UNBOUNDED & takes);
    v[at + CEILING] = (flip & takes) | (UNBOUNDED & ~takes);
    int before = links[at + FLAGS];
    int flags = (before & ~(TAKES | HAS_BEST)) | ((int) takes & (TAKES | HAS_BEST));
    links[at + FLAGS] = flags | (flags != before ? DIRTY : 0);
  }

  // Before Java 25, Math's versions for long compile to branches.
  private static long min(long a, long b) {
    return b + ((a - b) & ((a - b) >> 63));
  }

  private static long max(long a, long b) {
    return a - ((a - b) & ((a - b) >> 63));
  }
}
