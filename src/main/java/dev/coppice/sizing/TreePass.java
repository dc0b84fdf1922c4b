package dev.coppice.sizing;

import static dev.coppice.sizing.SizedGraph.NONE;
import static dev.coppice.sizing.SizedGraph.UNLIMITED;

import dev.coppice.network.Pin;
import dev.coppice.sizing.SizingException.Reason;
import java.util.BitSet;
import java.util.Comparator;
import java.util.PriorityQueue;

/**
 * The plan of a tree with the most surplus at one rate, where each link is charged at the size that
 * its flow needs. This is the tree knapsack problem, solved with Nemhauser and Ullmann's lists.
 *
 * <p>From the leaves up, each node joins its children's {@link FlowList}s, adds itself, charges
 * every entry for its link, and adds the choice of building nothing. The pass is exact unless a
 * list outgrows its length and is thinned, and then {@link #bound} allows for all that was lost.
 */
final class TreePass {
  private static final int MIN_LENGTH = 8;

  /** How links are charged under diversity, once the customers of an entry are not all tracked. */
  enum Charge {
    /** For the entry's own customers: a plan that can be built, but no bound. */
    TRUE_SHARE,
    /** For as many customers as could fit: a bound, but no plan. */
    LEAST_SHARE
  }

  private final SizedGraph graph;
  private final Flows flows;
  private final Surpluses surpluses;
  private final RootedTree tree;
  private final int length;
  private final Charge charge;
  private final int allCustomers;
  private final ParetoSum sums = new ParetoSum();
  private final PriorityQueue<FlowList> shortest =
      new PriorityQueue<>(Comparator.comparingInt(list -> list.size));

  /** For each node, the flow above which no entry at or beneath it can be used. */
  private final long[] mostFlow;

  private final BitSet forbidden = new BitSet();
  private final BitSet required = new BitSet();

  /**
   * For each node, the most that any change of its flow can cost from its link up to the root; or
   * {@code UNLIMITED}, if a link or the plant could be overloaded. An entry that lies further than
   * this below the best one is of no use.
   */
  private final long[] swing;

  private final FlowList result;
  private long charges;
  private boolean approximatedDiversity;

  /**
   * @param length that of the longest list. Smaller parts of the tree get less, by the square root
   *     of their customers, which gives the least loss for the entries spent.
   * @throws SizingException if the required nodes overload a link or a plant
   */
  TreePass(
      SizedGraph graph,
      Flows flows,
      Surpluses surpluses,
      RootedTree tree,
      int length,
      Charge charge) {
    this.graph = graph;
    this.flows = flows;
    this.surpluses = surpluses;
    this.tree = tree;
    this.length = length;
    this.charge = charge;
    allCustomers = Math.max(1, graph.customers.cardinality());
    mostFlow = new long[graph.nodes()];
    swing = new long[graph.nodes()];
    lookFromTheRoot();
    FlowList[] lists = new FlowList[graph.nodes()];
    for (int at = tree.order.length - 1; at >= 0; at--) {
      int v = tree.order[at];
      if (!forbidden.get(v)) {
        lists[v] = withNode(v, children(v, lists));
      }
    }
    result = lists[graph.root];
  }

  BitSet nodes() {
    return result.choices.nodesAt(result.flows[0]);
  }

  long surplus() {
    return result.surpluses[0];
  }

  /** No plan has more surplus, unless diversity was approximated at the true share. */
  long bound() {
    return surplus() + result.loss;
  }

  boolean approximatedDiversity() {
    return approximatedDiversity;
  }

  /** A measure of the time that it took. */
  long steps() {
    return sums.steps + charges / 8 + 8L * tree.order.length;
  }

  /** A measure of the memory that it took: each is 16 bytes. */
  long runs() {
    return sums.runs;
  }

  private void lookFromTheRoot() {
    long largest = graph.capacities[graph.sizes() - 1];
    long mostOnLink = flows.mostFlow(flows.mostLoad(largest, allCustomers));
    long[] loadBeyond = graph.nodeLoad.clone();
    for (int at = tree.order.length - 1; at > 0; at--) {
      loadBeyond[tree.parent[tree.order[at]]] += loadBeyond[tree.order[at]];
    }
    for (int v : tree.order) {
      int link = tree.link[v];
      int parent = tree.parent[v];
      boolean isSized = link != NONE && !graph.unsized.get(link);
      mostFlow[v] = flows.mostFlow(flows.mostLoad(graph.supply[v], allCustomers));
      if (link != NONE) {
        mostFlow[v] =
            Math.min(mostFlow[v], Math.min(mostFlow[parent], isSized ? mostOnLink : UNLIMITED));
        forbidden.set(v, forbidden.get(parent) || !graph.isAllowed(link));
      }
      swing[v] = swing(v, loadBeyond[v]);
      required.set(
          v, link == NONE || graph.nodePin[v] == Pin.REQUIRED || graph.pin(link) == Pin.REQUIRED);
    }
  }

  private long swing(int v, long mostLoad) {
    int link = tree.link[v];
    long above = link == NONE ? 0 : swing[tree.parent[v]];
    long worst = link == NONE ? 0 : surpluses.ofLink(link, flows.smallestSizeFor(mostLoad));
    if (above == UNLIMITED || worst == Surpluses.IMPOSSIBLE || mostLoad > graph.supply[v]) {
      return UNLIMITED;
    }
    return link == NONE ? 0 : above + surpluses.ofLink(link, 0) - worst;
  }

  /** Joins the shortest lists first, which keeps a node with many children cheap. */
  @SuppressWarnings("NullAway") // A list is let go once its parent has it.
  private FlowList children(int v, FlowList[] lists) {
    for (int child = tree.firstChild(v); child != NONE; child = tree.nextSibling(child)) {
      if (!forbidden.get(child)) {
        shortest.add(lists[child]);
        lists[child] = null;
        required.set(v, required.get(v) || required.get(child));
      }
    }
    while (shortest.size() > 1) {
      FlowList a = shortest.remove();
      FlowList b = shortest.remove();
      double share = Math.sqrt((a.customers + b.customers) / (double) allCustomers);
      // The least flow stays even if it is too much, so that the link that it overloads is found.
      long most = Math.max(mostFlow[v], a.flows[0] + b.flows[0]);
      shortest.add(sums.of(a, b, most, Math.max(MIN_LENGTH, (int) (length * share))));
    }
    return shortest.isEmpty() ? FlowList.ofNothing(flows.hasDiversity()) : shortest.remove();
  }

  private FlowList withNode(int v, FlowList list) {
    list.customers += graph.customers.get(v) ? 1 : 0;
    long leastFlow = list.flows[0] + flows.of(v);
    addAndCharge(v, list);
    if (list.size == 0 && required.get(v)) {
      boolean isPlant = flows.designLoad(leastFlow) > graph.supply[v];
      throw new SizingException(isPlant ? Reason.PLANT_OVERLOADED : Reason.LINK_OVERLOADED, v);
    }
    boolean isBuiltWithoutFlow = required.get(v) || !list.allowNothing();
    list.choices = new Choices.Branch(v, flows.of(v), isBuiltWithoutFlow, list.choices);
    long above = tree.link[v] == NONE ? 0 : swing[tree.parent[v]];
    if (above == 0 || !list.isComplete) {
      list.keepWithin(above);
    }
    return list;
  }

  /** Drops the entries that no size holds, and those that a cheaper size now beats. */
  private void addAndCharge(int v, FlowList list) {
    int link = tree.link[v];
    boolean isApproximate = flows.hasDiversity() && !list.isComplete;
    boolean relaxed = isApproximate && charge == Charge.LEAST_SHARE;
    approximatedDiversity |= isApproximate && swing[v] > 0;
    long[] capacities = relaxed ? relaxedCapacities(list.customers) : graph.capacities;
    long supply = relaxed ? flows.mostLoad(graph.supply[v], list.customers) : graph.supply[v];
    long ownFlow = flows.of(v);
    long ownSurplus = surpluses.ofNode(v);
    int kept = 0;
    int size = 0;
    for (int i = 0; i < list.size; i++) {
      long flow = list.flows[i] + ownFlow;
      long load = relaxed ? flows.summedLoad(flow) : flows.designLoad(flow);
      while (size > 0 && load <= capacities[size - 1]) {
        size--;
      }
      while (size < capacities.length && load > capacities[size]) {
        size++;
      }
      long ofLink = link == NONE ? 0 : surpluses.ofLink(link, size);
      long surplus = list.surpluses[i] + ownSurplus + ofLink;
      if (ofLink != Surpluses.IMPOSSIBLE
          && load <= supply
          && (list.isComplete || kept == 0 || surplus > list.surpluses[kept - 1])) {
        list.flows[kept] = flow;
        list.surpluses[kept++] = surplus;
      }
    }
    charges += list.size;
    list.size = kept;
  }

  private long[] relaxedCapacities(int customers) {
    long[] loads = new long[graph.sizes()];
    for (int size = 0; size < loads.length; size++) {
      long most = flows.mostLoad(graph.capacities[size], customers);
      loads[size] = Math.max(most, size == 0 ? 0 : loads[size - 1]);
    }
    return loads;
  }
}
