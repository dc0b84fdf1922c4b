package dev.coppice.files.network;

import dev.coppice.files.columns.ParsedRow;
import dev.coppice.files.columns.RowName;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.network.Pin;
import dev.coppice.routing.RouteQuality;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Undirected links, oriented away from the root. */
final class EdgeList implements Topology {
  private static final int DROPPED_LINKS_LISTED = 1000;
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
  private @Nullable RouteQuality routing;
  private int unusedLinks;

  EdgeList(
      ParsedNodes nodes,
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
    this.links = new Links(nodes.all());
    this.looseIds = nodes.matchesLoosely() ? new LooseIds(report) : null;
  }

  /** Adds a link between two nodes that are there already, under exactly these ids. */
  void addBetweenKnown(ParsedRow row) {
    add(
        Objects.requireNonNull(nodes.find(row.id())),
        Objects.requireNonNull(nodes.find(row.other())),
        row);
  }

  @Override
  public void add(ParsedRow row) {
    ParsedNode a = end(row.id(), 0, row.place());
    add(a, end(row.other(), 1, row.place()), row);
  }

  private void add(ParsedNode a, ParsedNode b, ParsedRow row) {
    long cost = rounding.cost(row, new RowName(row.id(), row.other()));
    links.add(a, b, cost, rounding.remainder(row.cost(), cost), row);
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
    if (options.route() == null && !options.breakLoops()) {
      spareLinks()
          .forEach(link -> report.problem("loop", links.place(link), () -> loop(link, paths)));
    }
  }

  @Override
  public void finish() {
    ReadOptions.RouteOptions route = options.route();
    ParsedNode top = root.settled();
    for (int link = 0; link < links.size(); link++) {
      if (links.a(link).isDropped()) {
        islands.drop(links.name(link), links.profit(link), links.pin(link), links.place(link));
      }
    }
    if (route != null && top != null && !report.hasProblems()) {
      routing = new RouteChoice(nodes, links, top, sources, rounding, report).apply(route);
    }
    BitSet used = new BitSet();
    for (ParsedNode node : nodes.all()) {
      // Shortest paths that stand in for routes that were never chosen would raise false alarms.
      if (node.link() >= 0 && !node.isDropped() && (route == null || routing != null)) {
        links.giveTo(node.link(), node, report);
        used.set(node.link());
      }
    }
    int[] unused =
        IntStream.range(0, links.size())
            .filter(link -> !used.get(link) && !links.a(link).isDropped())
            .toArray();
    unusedLinks = unused.length;
    if (options.breakLoops()) {
      noteDropped(unused);
    } else if (routing != null && unusedLinks > 0) {
      report.note(
          "The chosen routes leave out "
              + Diagnostics.count(unusedLinks, "link")
              + " of "
              + links.size()
              + ".");
    }
  }

  @Nullable RouteQuality routing() {
    return routing;
  }

  int unusedLinks() {
    return unusedLinks;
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

  private void noteDropped(int[] spare) {
    for (int link : Arrays.copyOf(spare, Math.min(spare.length, DROPPED_LINKS_LISTED))) {
      report.note(
          links.place(link)
              + ": dropped the link "
              + links.name(link)
              + (links.profit(link).signum() == 0
                  ? ""
                  : ", and its profit of " + links.profit(link))
              + (links.pin(link) == Pin.NONE ? "" : ", and its pin " + links.pin(link))
              + ".");
    }
    if (spare.length > 0) {
      report.note(
          "Dropped "
              + Diagnostics.count(spare.length, "link")
              + " to leave the shortest-path tree. The plan is optimal for that tree only;"
              + " other routes may give a better one.");
    }
  }
}
