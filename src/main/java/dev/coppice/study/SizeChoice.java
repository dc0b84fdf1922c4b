package dev.coppice.study;

import static dev.coppice.sizing.SizedGraph.NONE;

import dev.coppice.files.network.ChosenRoutes;
import dev.coppice.files.network.GraphTree;
import dev.coppice.files.network.Links;
import dev.coppice.files.network.Loads;
import dev.coppice.files.network.ParsedNode;
import dev.coppice.files.network.PricedGraph;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.NodeList;
import dev.coppice.network.model.Text;
import dev.coppice.routing.RouteQuality;
import dev.coppice.routing.Router;
import dev.coppice.routing.RoutingException;
import dev.coppice.sizing.BoundedPlan;
import dev.coppice.sizing.SizedGraph;
import dev.coppice.sizing.SizedRouter;
import dev.coppice.sizing.SizingException;
import dev.coppice.sizing.TreeSizer;
import dev.coppice.solver.Rate;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Hands a graph whose loads are limited to the sizing package, and prices the tree at its sizes.
 */
final class SizeChoice {
  /**
   * A tree whose built links are priced at their sizes, and all others at the smallest.
   *
   * @param plan the rows that are built
   * @param isRouted whether the quality is about all routes
   */
  record Sized(
      GraphTree tree,
      GraphMeasures measures,
      BitSet plan,
      RouteQuality quality,
      boolean isRouted) {}

  private final PricedGraph priced;
  private final Loads loads;
  private final @Nullable Rate hurdle;

  /** With a null hurdle, for the best ratio. */
  SizeChoice(PricedGraph priced, @Nullable Rate hurdle) {
    this.priced = priced;
    this.loads = priced.loads();
    this.hurdle = hurdle;
    if (hurdle != null && hurdle.profit() < 0 && loads.sizes().size() > 1) {
      throw new StudyException(
          "A hurdle below zero rewards cost, and would choose the dearest sizes. With --sizes, give one of 0 or more.");
    }
  }

  /** The customers and the sizes on the routes of a tree. */
  Sized onTree(GraphTree tree) {
    NodeList nodes = tree.nodes();
    GraphMeasures measures = new GraphMeasures(tree, null);
    SizedGraph graph = emptyGraph(nodes.size(), 0);
    int[] parents = nodes.parents();
    byte[] pins = nodes.pins();
    int[] parentLinks = new int[nodes.size()];
    for (int row = 0; row < nodes.size(); row++) {
      int link = measures.link(row);
      long linkCost = link == NONE ? 0 : measures.smallestLinkCost(row);
      graph.setNode(
          row,
          nodes.profit(row) + measures.runningCost(row),
          nodes.cost(row) - linkCost,
          Pin.of(pins[row]));
      graph.setLoad(row, measures.load(row), measures.isCustomer(row));
      if (measures.isPlant(row)) {
        graph.setSupply(row, supply());
      }
      if (row == 0) {
        parentLinks[row] = NONE;
      } else if (link == NONE) {
        parentLinks[row] = graph.addUnsizedLink(parents[row], row, 0, 0, Pin.NONE);
      } else {
        parentLinks[row] = addLink(graph, parents[row], row, link, linkCost, 0, Pin.NONE);
      }
    }
    return priceAt(
        tree,
        solve(() -> new TreeSizer(graph, hurdle).solve(parentLinks), nodes::id),
        row -> row,
        false);
  }

  /** The routes too, starting from those that are best at the smallest size. */
  Sized withRoutes(Question question) {
    Links links = priced.links();
    OptionalInt earning =
        IntStream.range(0, links.size())
            .filter(
                link ->
                    !links.a(link).isDropped() && (ownProfit(link) > 0 || loads.ofLink(link) > 0))
            .findFirst();
    if (earning.isEmpty()) {
      RouteChoice smallest = new RouteChoice(priced);
      smallest.choose(
          question
              .withEffort(1)
              .withProgress((stage, gap) -> question.progress.report(stage, Double.NaN)),
          hurdle,
          null);
      return onGraph(smallest.tree(), question.effort, question.progress::report);
    }
    GraphTree drawn =
        GraphTree.ofShortestPaths(
            priced, "The links have no loops, so --route has nothing to choose.");
    if (drawn.dropped().unusedLinks() > 0) {
      int link = earning.getAsInt();
      throw new StudyException(
          "The link "
              + links.name(link)
              + " ("
              + links.place(link)
              + ") has a profit or a load of its own, and --route cannot size such links. Put the customers in a --nodes table, or give --break-loops.");
    }
    return onTree(drawn);
  }

  /** Before its running cost. */
  private long ownProfit(int link) {
    return Amounts.round(priced.links().profit(link), "") + loads.runningCost(link, 0);
  }

  /**
   * Nodes and links are numbered by their ids, so that the order of rows decides nothing.
   *
   * @param start a tree to match or beat
   */
  private Sized onGraph(GraphTree start, int effort, Router.Progress progress) {
    Links links = priced.links();
    ParsedNode[] nodes =
        priced.nodes().stream()
            .filter(node -> !node.isDropped())
            .sorted(Comparator.comparing(ParsedNode::id, Text.ORDER))
            .toArray(ParsedNode[]::new);
    int[] numbers = new int[priced.nodes().size()];
    IntStream.range(0, nodes.length).forEach(v -> numbers[nodes[v].index] = v);
    SizedGraph graph = emptyGraph(nodes.length, numbers[priced.root().index]);
    Arrays.stream(nodes).forEach(node -> setNode(graph, numbers[node.index], node));
    int[] order = linksByEnds(numbers);
    int[] linkNumbers = new int[links.size()];
    for (int link : order) {
      int a = numbers[links.a(link).index];
      int b = numbers[links.b(link).index];
      linkNumbers[link] =
          addLink(
              graph,
              Math.min(a, b),
              Math.max(a, b),
              link,
              links.cost(link),
              ownProfit(link),
              links.pin(link));
    }
    int[] baseline =
        Arrays.stream(nodes)
            .mapToInt(start::linkTo)
            .map(link -> link == NONE ? NONE : linkNumbers[link])
            .toArray();
    for (int v :
        priced.sources().stream().mapToInt(source -> numbers[source.index]).sorted().toArray()) {
      graph.setSupply(v, supply());
      baseline[v] = nodes[v].equals(priced.root()) ? NONE : graph.addSource(v);
    }
    BoundedPlan found =
        solve(
            () -> new SizedRouter(graph, hurdle, effort, progress).route(baseline),
            v -> nodes[v].id());
    ChosenRoutes routes = new ChosenRoutes(priced);
    for (int v = 0; v < nodes.length; v++) {
      int link = found.plan().link(v);
      if (link != NONE && link < order.length) {
        routes.hang(nodes[v], order[link]);
      }
    }
    GraphTree tree = GraphTree.of(priced, routes);
    return priceAt(tree, found, row -> numbers[Objects.requireNonNull(tree.node(row)).index], true);
  }

  private int[] linksByEnds(int[] numbers) {
    Links links = priced.links();
    return IntStream.range(0, links.size())
        .filter(link -> !links.a(link).isDropped())
        .boxed()
        .sorted(
            Comparator.<Integer>comparingInt(
                    link -> Math.min(numbers[links.a(link).index], numbers[links.b(link).index]))
                .thenComparingInt(
                    link -> Math.max(numbers[links.a(link).index], numbers[links.b(link).index]))
                .thenComparingLong(links::cost)
                .thenComparing(links::profit)
                .thenComparing(links::pin))
        .mapToInt(link -> link)
        .toArray();
  }

  private SizedGraph emptyGraph(int nodes, int root) {
    SizedGraph graph = new SizedGraph(nodes, root, loads.capacities());
    if (loads.hasDiversity()) {
      graph.setDiversity(loads::share);
    }
    return graph;
  }

  private long supply() {
    return Objects.requireNonNullElse(loads.supply(), SizedGraph.UNLIMITED);
  }

  private void setNode(SizedGraph graph, int number, ParsedNode node) {
    graph.setNode(
        number,
        Amounts.round(node.profit(), ""),
        node.cost() + Amounts.round(node.ownCost(), ""),
        node.pin());
    graph.setLoad(number, loads.ofNode(node), priced.isCustomer(node));
    if (priced.map() != null && priced.isCustomer(node)) {
      graph.setDeadEnd(number);
    }
  }

  /** Takes the link's cost at the smallest size, and its profit before running costs. */
  private int addLink(SizedGraph graph, int a, int b, int link, long cost, long profit, Pin pin) {
    if (loads.sizes().isEmpty()) {
      return graph.addUnsizedLink(a, b, cost, profit - loads.runningCost(link, 0), pin);
    }
    long[] costs = new long[loads.sizes().size()];
    long[] profits = new long[costs.length];
    Arrays.setAll(costs, size -> cost + loads.extraCost(link, size));
    Arrays.setAll(profits, size -> profit - loads.runningCost(link, size));
    return graph.addLink(a, b, costs, profits, pin);
  }

  private Sized priceAt(
      GraphTree tree, BoundedPlan found, IntUnaryOperator numberOf, boolean isRouted) {
    if (hurdle == null && found.plan().totals().profit() < 0 && loads.sizes().size() > 1) {
      throw new StudyException(
          "Every plan loses money, so the best ratio would be that of the dearest sizes. Give --discount and --years, or --hurdle.");
    }
    GraphMeasures smallest = new GraphMeasures(tree, null);
    long[] profits = tree.nodes().profits().clone();
    long[] costs = tree.nodes().costs().clone();
    int[] sizes = new int[costs.length];
    BitSet plan = new BitSet();
    for (int row = 0; row < sizes.length; row++) {
      plan.set(row, found.plan().contains(numberOf.applyAsInt(row)));
      sizes[row] = found.plan().size(numberOf.applyAsInt(row));
      if (sizes[row] != NONE) {
        costs[row] += loads.extraCost(smallest.link(row), sizes[row]);
        profits[row] +=
            smallest.runningCost(row) - loads.runningCost(smallest.link(row), sizes[row]);
      }
    }
    GraphTree repriced = tree.withAmounts(profits, costs);
    return new Sized(repriced, new GraphMeasures(repriced, sizes), plan, found.quality(), isRouted);
  }

  private BoundedPlan solve(Supplier<BoundedPlan> solver, IntFunction<String> ids) {
    String tooLarge =
        "With every link at its dearest size, the costs or the absolute profits pass 4.5e12. Use a larger unit, as with --cost-scale 0.001 or --profit-scale 0.001.";
    try {
      return solver.get();
    } catch (RoutingException e) {
      // The start tree has passed the router's checks of the pins.
      throw new StudyException(tooLarge);
    } catch (SizingException e) {
      String node = Text.quote(ids.apply(e.node()));
      throw new StudyException(
          switch (e.reason()) {
            case LINK_OVERLOADED ->
                "No plan was found: the REQUIRED nodes need more than the largest size holds on the link to "
                    + node
                    + ". Add a larger size, or lift a pin.";
            case PLANT_OVERLOADED ->
                "No plan was found: the REQUIRED nodes need more than "
                    + node
                    + " can supply. Raise --capacity, or lift a pin.";
            case REQUIRED_LINK_UNUSABLE ->
                "A REQUIRED link at "
                    + node
                    + " closes a loop or leads to something FORBIDDEN, and a sized plan builds only links that lead somewhere. Lift a pin.";
            case AMOUNTS_TOO_LARGE -> tooLarge;
            case LOADS_TOO_LARGE ->
                "The loads add up to too much to be sized exactly. Give them and the capacities in a larger unit, such as kW in place of W.";
          });
    }
  }
}
