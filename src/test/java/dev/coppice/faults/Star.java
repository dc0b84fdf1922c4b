package dev.coppice.faults;

import static dev.coppice.network.Change.upsert;

import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import java.util.AbstractList;
import java.util.List;
import java.util.function.IntFunction;

/** A root with leaves that all pay, so the best plan is known without solving: the whole tree. */
final class Star {
  private Star() {}

  static String id(int node) {
    return "n" + (100_000_000 + node);
  }

  static Change node(int node) {
    return node == 0
        ? upsert(id(0)).withCost("1")
        : upsert(id(node)).withParent(id(0)).withCost("1").withProfit("2");
  }

  static NetworkEvent event(String networkId, int nodes) {
    return NetworkEvent.of(networkId, lazily(nodes, Star::node));
  }

  /** Changes that are made as they are read, so that millions take no memory. */
  static List<Change> lazily(int count, IntFunction<Change> change) {
    return new AbstractList<>() {
      @Override
      public Change get(int index) {
        return change.apply(index);
      }

      @Override
      public int size() {
        return count;
      }
    };
  }
}
