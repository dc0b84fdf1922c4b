package dev.coppice.files.network;

import dev.coppice.files.columns.ParsedRow;
import dev.coppice.files.columns.RowName;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Undirected links, and the shortest paths along them from the root. */
final class EdgeList implements Topology {

  private static final String LOOP_ADVICE =
      ". Give --route to choose the best routes, or --break-loops to keep the shortest paths, or delete ";

  private final ParsedNodes nodes;
  private final RootSettings root;
  private final ReadOptions options;
  private final Islands islands;
  private final Rounding rounding;
  private final Diagnostics report;
  private final Links links;
  private final @Nullable LooseIds looseIds;

  private List<ParsedNode> sources = List.of();

  EdgeList(
      ParsedNodes nodes,
      Links links,
      RootSettings root,
      ReadOptions options,
      Islands islands,
      Rounding rounding,
      Diagnostics report) {
    this.nodes = nodes;
    this.root = root;
    this.options = options;
    this.islands = islands;
    this.rounding = rounding;
    this.report = report;
    this.links = links;

    this.looseIds = nodes.matchesLoosely() ? new LooseIds(report) : null;
  }

  /** Adds a link between two nodes that are there already, under exactly these ids. */
  void addBetweenKnown(ParsedRow row, BigDecimal metres) {
    add(
        Objects.requireNonNull(nodes.find(row.id())),
        Objects.requireNonNull(nodes.find(row.other())),
        row,
        metres);
  }

  @Override
  public void add(ParsedRow row, @Nullable BigDecimal metres) {
    ParsedNode a = end(row.id(), 0, row.place());
    add(a, end(row.other(), 1, row.place()), row, metres);
  }

  private void add(ParsedNode a, ParsedNode b, ParsedRow row, @Nullable BigDecimal metres) {
    long cost = rounding.cost(row, new RowName(row.id(), row.other()));
    int link = links.add(a.index, b.index, row.place(), metres);
    links.setCost(link, cost, rounding.remainder(row.cost(), cost));
    links.setProfit(link, row.profit());
    links.setPin(link, row.pin());
  }

  private ParsedNode end(String id, int column, Place place) {
    boolean collides = looseIds != null && !looseIds.check(id, column, place);
    ParsedNode known = collides ? nodes.find(id) : nodes.findAlike(id);
    if (known == null) {
      return nodes.add(id, place);
    }
    // Of 7.0 and 7, the second is the id, whichever comes first.
    if (looseIds != null && id.length() < known.id().length() && known.id().startsWith(id)) {
      known.setId(id);
    }
    return known;
  }

  @Override
  public void connect() {

    sources = root.find(new IdSuggester(nodes.all()));
    if (!sources.isEmpty()) {
      root.settle(sources);
    }
    // The root that is added above several sources has no link.
    if (!sources.isEmpty()
        && LeafPeeling.orient(nodes.all(), links, sources, sources.size() > 1 ? 1 : 0)) {
      return;
    }
    ShortestPaths paths = new ShortestPaths(nodes.all().size(), links);
    IdSuggester mainland = new IdSuggester(paths.growFrom(sources));
    for (ParsedNode node : nodes.all()) {
      if (!paths.isReached(node) && !node.equals(root.settled())) {
        List<ParsedNode> island = paths.growFrom(List.of(node));
        if (!sources.isEmpty()) {
          settleIsland(island, mainland);
        }
      }
    }
    if (options.refusesLoops()) {
      spareLinks()
          .forEach(link -> report.problem("loop", links.place(link), () -> loop(link, paths)));
    }
  }

  @Override
  public void finish() {

    for (int link = 0; link < links.size(); link++) {
      if (links.a(link).isDropped()) {
        islands.drop(links.name(link), links.profit(link), links.pin(link), links.place(link));
      }
    }
  }

  private IntStream spareLinks() {
    return IntStream.range(0, links.size())
        .filter(
            link ->
                links.a(link).link() != link
                    && links.b(link).link() != link
                    && !links.a(link).isDropped());
  }

  /** An island that only a spelling cuts off is refused even where islands may be dropped. */
  private void settleIsland(List<ParsedNode> island, IdSuggester mainland) {
    if (options.dropIslands()
        && island.stream().noneMatch(node -> joinsLoosely(node, mainland.findLoosely(node.id())))) {
      island.forEach(ParsedNode::drop);
    } else {
      report.problem("island", island.get(0).place(), () -> island(island, mainland));
    }
  }

  private boolean joinsLoosely(ParsedNode node, @Nullable ParsedNode match) {
    return looseIds == null && match != null && LooseIds.wouldJoin(node, match);
  }

  private String island(List<ParsedNode> island, IdSuggester mainland) {
    String fault =
        "no links lead from the root"
            + (sources.size() > 1 ? "s " : " ")
            + Diagnostics.some(sources.stream().map(node -> node.id()).toList())
            + " to the island of "
            + Diagnostics.some(island.stream().map(node -> node.id()).toList())
            + ". ";
    for (ParsedNode node : island) {
      ParsedNode match = mainland.find(node.id());
      if (match != null) {
        return fault
            + "Is "
            + node
            + " ("
            + node.place()
            + ") meant to be "
            + match
            + "?"
            + (joinsLoosely(node, match)
                ? LooseIds.ADVICE
                : " If not, add the missing link" + Islands.ADVICE);
      }
    }
    return fault + "Add the missing link, delete the island's rows" + Islands.ADVICE;
  }

  private String loop(int link, ShortestPaths paths) {
    ParsedNode a = links.a(link);
    ParsedNode b = links.b(link);
    if (a.equals(b)) {
      return "this link joins " + a + " to itself" + LOOP_ADVICE + "it.";
    }
    List<String> ids = paths.pathBetween(link);
    if (ids.size() == 2) {
      ParsedNode far = a.equals(b.parent()) ? b : a;
      return a
          + " and "
          + b
          + " are also linked at "
          + links.place(far.link())
          + LOOP_ADVICE
          + "one link.";
    }
    return "the link "
        + links.name(link)
        + " closes a loop through "
        + Diagnostics.some(ids)
        + LOOP_ADVICE
        + "one of its links.";
  }
}
