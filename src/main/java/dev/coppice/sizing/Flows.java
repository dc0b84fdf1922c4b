package dev.coppice.sizing;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The arithmetic of what a link carries. A <em>flow</em> is a summed load and, under diversity, the
 * number of its customers in the low bits. So flows add up like numbers, and sort by their loads.
 */
final class Flows {
  private final SizedGraph graph;
  private final int countBits;

  /** By the number of customers: the diversity, and the least of it for that many or fewer. */
  private final double[] share;

  private final double[] leastShare;

  /** The sum of the n smallest loads of customers. */
  private final long[] leastLoad;

  Flows(SizedGraph graph) {
    this.graph = graph;
    IntToDoubleFunction diversity = graph.diversity;
    int customers = diversity == null ? 0 : graph.customers.cardinality();
    countBits = Integer.SIZE - Integer.numberOfLeadingZeros(customers);
    if (Arrays.stream(graph.nodeLoad).asDoubleStream().sum() > Math.scalb(1.0, 62 - countBits)) {
      throw new SizingException(SizingException.Reason.LOADS_TOO_LARGE, graph.root);
    }
    share = new double[customers + 1];
    Arrays.setAll(share, n -> n == 0 || diversity == null ? 1 : diversity.applyAsDouble(n));
    leastShare = share.clone();
    leastLoad = new long[customers + 1];
    long[] loads = graph.customers.stream().mapToLong(v -> graph.nodeLoad[v]).sorted().toArray();
    for (int n = 1; n <= customers; n++) {
      leastShare[n] = Math.min(share[n], leastShare[n - 1]);
      leastLoad[n] = leastLoad[n - 1] + loads[n - 1];
    }
  }

  boolean hasDiversity() {
    return countBits > 0;
  }

  /** What a node adds to the flow of every link that leads to it. */
  long of(int node) {
    return (graph.nodeLoad[node] << countBits)
        + (hasDiversity() && graph.customers.get(node) ? 1 : 0);
  }

  long summedLoad(long flow) {
    return flow >> countBits;
  }

  /** The load that a link or a plant must hold, to the nearest millionth. */
  long designLoad(long flow) {
    if (countBits == 0) {
      return flow;
    }
    double part = share[(int) (flow & ((1L << countBits) - 1))];
    return part == 1 ? summedLoad(flow) : Math.round(part * (double) summedLoad(flow));
  }

  /** The first size that holds a flow, or the number of sizes if none does. */
  int smallestSize(long flow) {
    return smallestSizeFor(designLoad(flow));
  }

  int smallestSizeFor(long load) {
    long[] capacities = graph.capacities;
    int size = 0;
    while (size < capacities.length && capacities[size] < load) {
      size++;
    }
    return size;
  }

  /** A summed load that no choice of so many customers can pass and still fit a capacity. */
  long mostLoad(long capacity, int customers) {
    if (countBits == 0 || capacity == SizedGraph.UNLIMITED) {
      return capacity;
    }
    int n = Math.min(customers, leastShare.length - 1);
    while (true) {
      long most = (long) (((double) capacity + 1) / leastShare[n] * (1 + 1e-12));
      if (leastLoad[n] <= most) {
        return most;
      }
      // So many customers do not fit, and fewer have a larger share.
      int low = 0;
      while (n - low > 1) {
        int middle = (low + n) >>> 1;
        if (leastLoad[middle] <= most) {
          low = middle;
        } else {
          n = middle;
        }
      }
      n = low;
    }
  }

  /** The largest flow with this summed load. */
  long mostFlow(long summedLoad) {
    return summedLoad >= Long.MAX_VALUE >> countBits
        ? Long.MAX_VALUE
        : ((summedLoad + 1) << countBits) - 1;
  }
}
