package dev.coppice.study;

import dev.coppice.files.columns.Role;
import dev.coppice.files.columns.RowName;
import dev.coppice.files.network.ChosenRoutes;
import dev.coppice.files.network.GraphTree;
import dev.coppice.files.network.JointRounding;
import dev.coppice.files.network.Links;
import dev.coppice.files.network.ParsedNode;
import dev.coppice.files.network.PricedGraph;
import dev.coppice.files.network.Rounding;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.FileProblems;
import dev.coppice.files.table.Place;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Text;
import dev.coppice.planning.Goal;
import dev.coppice.routing.Graph;
import dev.coppice.routing.LimitBound;
import dev.coppice.routing.RouteQuality;
import dev.coppice.routing.Router;
import dev.coppice.routing.Routes;
import dev.coppice.routing.RoutingException;
import dev.coppice.solver.Rate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Hands a graph to the {@link Router}, and puts its routes in place of the shortest paths. Nodes
 * are numbered in the order of their ids, so that the order of rows decides nothing.
 */
final class RouteChoice {
  private static final int NONE = -1;

  private final PricedGraph priced;
  private final ChosenRoutes chosen;
  private final Links links;
  private final ParsedNode root;
  private final List<ParsedNode> sources;
  private final Diagnostics report = new Diagnostics(note -> {});
  private final ParsedNode[] byNumber;

  /** By {@link ParsedNode#index}. */
  private final int[] numbers;

  RouteChoice(PricedGraph priced) {
    this.priced = priced;
    this.chosen = new ChosenRoutes(priced);
    this.links = priced.links();
    this.root = priced.root();
    this.sources = priced.sources();
    byNumber = priced.nodes().toArray(ParsedNode[]::new);
    String[] ids = priced.nodes().stream().map(ParsedNode::id).toArray(String[]::new);
    Arrays.sort(byNumber, (a, b) -> Text.ORDER.compare(ids[a.index], ids[b.index]));
    numbers = new int[byNumber.length];
    for (int v = 0; v < byNumber.length; v++) {
      numbers[byNumber[v].index] = v;
    }
  }

  /**
   * Chooses the routes, once.
   *
   * @param hurdle null for the best ratio
   * @param rival a tree to match or beat, in place of the shortest paths
   * @return how good they are
   * @throws FileProblems if the pins allow no plan, or the amounts are too large
   */
  RouteQuality choose(Question question, @Nullable Rate hurdle, @Nullable GraphTree rival) {
    return choose(
            graph(), question, rival, router -> router.hurdle(hurdle).route(), routes -> routes)
        .quality();
  }

  /** The same for a budget or a target. */
  LimitBound choose(Question question, Goal goal, GraphTree rival) {
    return choose(
            roundedAsTrees(graph()),
            question,
            rival,
            router -> router.routeFor(goal::limit),
            Router.LimitRoutes::routes)
        .bound();
  }

  private <T> T choose(
      Graph graph,
      Question question,
      @Nullable GraphTree rival,
      Function<Router, T> search,
      Function<T, Routes> routesOf) {
    report.finish();
    int[] baseline = Arrays.stream(byNumber).mapToInt(node -> baselineLink(node, rival)).toArray();
    sources.stream()
        .filter(source -> !source.equals(root))
        .mapToInt(this::number)
        .sorted()
        .forEach(v -> baseline[v] = graph.addSource(v));
    Router router =
        new Router(graph)
            .effort(question.effort)
            .baseline(baseline)
            .progress(question.progress::report);
    Map<Integer, String> linkIds = linkIds();
    prefer(router, question.previous, linkIds);
    try {
      T found = search.apply(router);
      take(routesOf.apply(found), linkIds);
      return found;
    } catch (RoutingException e) {
      refuse(e);
      report.finish();
      throw e;
    }
  }

  /** The tree of the routes that were chosen. */
  GraphTree tree() {
    return GraphTree.of(priced, chosen);
  }

  private int baselineLink(ParsedNode node, @Nullable GraphTree rival) {
    if (node.isDropped()) {
      return NONE;
    }
    return rival != null && node.index < rival.graph().nodes().size()
        ? rival.linkTo(node)
        : node.link();
  }

  private Graph graph() {
    Graph graph = new Graph(byNumber.length, number(root));
    for (ParsedNode node : byNumber) {
      if (!node.isDropped()) {
        RowName name = RowName.node(node.id());
        long ownCost = Rounding.millionths(node.ownCost(), Role.COST, name, node.place(), report);
        long cost = node.cost() + Math.min(ownCost, Long.MAX_VALUE - node.cost());
        graph.setNode(
            number(node),
            Rounding.millionths(node.profit(), Role.PROFIT, name, node.profitPlace(), report),
            cost,
            node.pin());
      }
    }
    for (int link = 0; link < links.size(); link++) {
      long profit =
          Rounding.millionths(
              links.profit(link), Role.PROFIT, links.name(link), links.place(link), report);
      // A street that a what-if has cut off must not be reached backwards, through a building.
      boolean isCutOff = links.isOneWay(link) && links.a(link).isDropped();
      int far = number(isCutOff ? links.a(link) : links.b(link));
      graph.addLink(number(links.a(link)), far, links.cost(link), profit, links.pin(link));
      if (links.isOneWay(link)) {
        graph.setOneWay(link, far);
      }
    }
    return graph;
  }

  /** Makes each plan's totals those that its tree will have, to the last millionth. */
  private Graph roundedAsTrees(Graph graph) {
    for (int link = 0; link < links.size(); link++) {
      for (ParsedNode end : List.of(links.a(link), links.b(link))) {
        graph.adjust(
            link,
            number(end),
            JointRounding.ofProfit(links, link, end),
            JointRounding.ofCost(links, link, end));
      }
    }
    Stream.concat(Stream.of(root), sources.stream())
        .distinct()
        .forEach(node -> graph.addCost(number(node), JointRounding.ofCost(node)));
    return graph;
  }

  /** The id that each link would have as a node of its own: {@code a~b}, then {@code a~b#2}. */
  private Map<Integer, String> linkIds() {
    Comparator<Integer> order =
        Comparator.<Integer>comparingInt(link -> number(first(link)))
            .thenComparingInt(link -> number(links.opposite(link, first(link))))
            .thenComparingLong(links::cost)
            .thenComparing(links::profit)
            .thenComparing(links::pin);
    Map<Integer, String> ids = new LinkedHashMap<>();
    Set<String> taken = new HashSet<>();
    IntStream.range(0, links.size())
        .filter(link -> links.profit(link).signum() > 0 || links.pin(link) == Pin.REQUIRED)
        .boxed()
        .sorted(order)
        .forEachOrdered(
            link -> {
              String wanted = first(link).id() + "~" + links.opposite(link, first(link)).id();
              ids.put(link, priced.freeId(wanted, taken));
            });
    return ids;
  }

  private void prefer(Router router, List<Node> previous, Map<Integer, String> linkIds) {
    if (previous.isEmpty()) {
      return;
    }
    Map<String, @Nullable String> parents = new HashMap<>();
    previous.forEach(node -> parents.put(node.id(), node.parentId()));
    Set<String> linkNodes = new HashSet<>(linkIds.values());
    int[] parentNode = new int[byNumber.length];
    for (int v = 0; v < parentNode.length; v++) {
      String parent = parents.get(byNumber[v].id());
      parentNode[v] = number(linkNodes.contains(parent) ? parents.get(parent) : parent);
    }
    int[] ownNodeFrom = new int[links.size() + (sources.size() > 1 ? sources.size() : 0)];
    Arrays.fill(ownNodeFrom, NONE);
    linkIds.forEach((link, id) -> ownNodeFrom[link] = number(parents.get(id)));
    router.prefer(parentNode, ownNodeFrom);
  }

  private void take(Routes routes, Map<Integer, String> linkIds) {
    for (int v = 0; v < byNumber.length; v++) {
      int link = routes.parentLink(v);
      if (link != NONE && link < links.size()) {
        chosen.hang(byNumber[v], link);
      }
    }

    for (Map.Entry<Integer, String> entry : linkIds.entrySet()) {
      int link = entry.getKey();
      if (routes.ownNodeFrom(link) != NONE) {
        chosen.addLinkNode(entry.getValue(), link, byNumber[routes.ownNodeFrom(link)]);
      }
    }
  }

  private void refuse(RoutingException e) {
    switch (e.reason()) {
      case ROOT_FORBIDDEN -> root.refuseAsForbiddenRoot(report);
      case REQUIRED_CUT_OFF ->
          report.problem(
              e.link() >= 0 ? links.place(e.link()) : byNumber[e.node()].pinPlace(),
              (e.link() >= 0 ? "the link " + links.name(e.link()) : byNumber[e.node()])
                  + " is REQUIRED, but every way to it passes something FORBIDDEN. Remove one of the pins.");
      case TOO_LARGE ->
          report.problem(
              Place.of("--route"),
              "the costs or the absolute profits of the whole network pass the limit of 9e12. Use a larger unit, as with --cost-scale 0.001 or --profit-scale 0.001.");
    }
  }

  private ParsedNode first(int link) {
    return number(links.a(link)) <= number(links.b(link)) ? links.a(link) : links.b(link);
  }

  private int number(ParsedNode node) {
    return numbers[node.index];
  }

  private int number(@Nullable String id) {
    ParsedNode node = id == null ? null : priced.find(id);
    return node == null ? NONE : number(node);
  }
}
