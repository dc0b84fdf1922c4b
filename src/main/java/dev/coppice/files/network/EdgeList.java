package dev.coppice.files.network;

import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.network.Pin;
import java.util.ArrayList;
import java.util.List;

/** Undirected links, oriented away from the root. */
final class EdgeList implements Topology {
  private static final int DROPPED_LINKS_LISTED = 1000;
  private static final String OR_BREAK = ", or give --break-loops to keep the shortest paths.";

  private final ParsedNodes nodes;
  private final RootSettings root;
  private final boolean breakLoops;
  private final Rounding rounding;
  private final Diagnostics report;
  private final List<Link> links = new ArrayList<>();

  EdgeList(
      ParsedNodes nodes,
      RootSettings root,
      boolean breakLoops,
      Rounding rounding,
      Diagnostics report) {
    this.nodes = nodes;
    this.root = root;
    this.breakLoops = breakLoops;
    this.rounding = rounding;
    this.report = report;
  }

  @Override
  public void add(ParsedRow entry) {
    ParsedNode a = end(entry.id(), entry.place());
    ParsedNode b = end(entry.other(), entry.place());
    long cost = rounding.cost(entry, new RowName(a.id, b.id));
    links.add(new Link(entry.place(), a, b, cost, entry.profit(), entry.pin()));
  }

  private ParsedNode end(String id, Place place) {
    ParsedNode known = nodes.findAlike(id);
    return known != null ? known : nodes.add(id, place);
  }

  @Override
  public void connect() {
    ShortestPaths paths = new ShortestPaths(nodes.all().size(), links);
    ParsedNode start = root.find(nodes, new IdSuggester(nodes.all()));
    IdSuggester mainland = new IdSuggester(start == null ? List.of() : paths.growFrom(start));
    for (ParsedNode node : nodes.all()) {
      if (!paths.isReached(node)) {
        List<ParsedNode> island = paths.growFrom(node);
        if (start != null) {
          report.problem("island", node.place, () -> island(island, start, mainland));
        }
      }
    }
    if (start != null) {
      root.settle(start);
    }
    List<Link> spare = new ArrayList<>();
    for (Link link : links) {
      ParsedNode far = isArrival(link, link.a(), paths) ? link.a() : link.b();
      if (isArrival(link, far, paths)) {
        far.place = link.place();
        far.cost = link.cost();
        far.profit = link.profit();
        far.profitPlace = link.place();
        far.pin = link.pin();
        far.pinPlace = link.place();
      } else {
        spare.add(link);
      }
    }
    if (breakLoops) {
      drop(spare);
    } else {
      spare.forEach(link -> report.problem("loop", link.place(), () -> loop(link, paths)));
    }
  }

  private static boolean isArrival(Link link, ParsedNode end, ShortestPaths paths) {
    return link.equals(paths.arrival(end));
  }

  private static String island(List<ParsedNode> island, ParsedNode root, IdSuggester mainland) {
    String fault =
        "no links lead from the root "
            + root
            + " to the island of "
            + Diagnostics.some(island.stream().map(node -> node.id).toList())
            + ". ";
    for (ParsedNode node : island) {
      ParsedNode match = mainland.find(node.id);
      if (match != null) {
        return fault + "Is " + node + " (" + node.place + ") meant to be " + match + "?";
      }
    }
    return fault + "Add the missing link, or delete the island's rows.";
  }

  private static String loop(Link link, ShortestPaths paths) {
    if (link.a().equals(link.b())) {
      return "this link joins " + link.a() + " to itself. Delete it" + OR_BREAK;
    }
    List<String> ids = paths.pathBetween(link);
    if (ids.size() == 2) {
      ParsedNode far = link.a().equals(link.b().parent) ? link.b() : link.a();
      return link.a()
          + " and "
          + link.b()
          + " are also linked at "
          + far.place
          + ". Delete one link"
          + OR_BREAK;
    }
    return "the link "
        + link
        + " closes a loop through "
        + Diagnostics.some(ids)
        + ". Delete one of its links"
        + OR_BREAK;
  }

  private void drop(List<Link> spare) {
    for (Link link : spare.subList(0, Math.min(spare.size(), DROPPED_LINKS_LISTED))) {
      report.note(
          link.place()
              + ": dropped the link "
              + link
              + (link.profit().signum() == 0 ? "" : ", and its profit of " + link.profit())
              + (link.pin() == Pin.NONE ? "" : ", and its pin " + link.pin())
              + ".");
    }
    if (!spare.isEmpty()) {
      report.note(
          "Dropped "
              + Diagnostics.count(spare.size(), "link")
              + " to leave the shortest-path tree. The plan is optimal for that tree only;"
              + " other routes may give a better one.");
    }
  }
}
