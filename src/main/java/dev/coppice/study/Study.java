package dev.coppice.study;

import dev.coppice.files.network.GraphTree;
import dev.coppice.files.network.Links;
import dev.coppice.files.network.PricedGraph;
import dev.coppice.files.table.Place;
import dev.coppice.network.Internal;
import dev.coppice.routing.RouteQuality;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A network as it was read: a graph of priced nodes and links, with no routes chosen yet. It never
 * changes, so it may be routed for any number of questions, from any thread.
 */
public final class Study {
  final PricedGraph graph;

  /** The builder's options, as flags. */
  final List<String> flags;

  Study(PricedGraph graph, List<String> flags) {
    this.graph = graph;
    this.flags = flags;
  }

  /** A builder with every default. */
  public static StudyBuilder builder() {
    return new StudyBuilder();
  }

  /**
   * The id of the root. If several roots or plants were given, it is a node that was added above
   * them.
   */
  public String rootId() {
    return graph.root().id();
  }

  /**
   * Whether the sources were maps, so that links have shapes and positions are longitude and
   * latitude.
   */
  public boolean isMap() {
    return graph.map() != null;
  }

  /** The nodes that the root reaches, in the order in which the sources first name them. */
  public Stream<GraphNode> nodes() {
    return graph.nodes().stream()
        .filter(node -> !node.isDropped())
        .map(node -> new GraphNode(graph, node));
  }

  /**
   * The links between those nodes, in the order of the sources. Several roots have no links to the
   * added one.
   */
  public Stream<GraphLink> links() {
    if (graph.isParentTable()) {
      return graph.nodes().stream()
          .filter(node -> !node.isDropped())
          .flatMap(node -> Stream.ofNullable(GraphLink.above(graph, node)));
    }
    Links links = graph.links();
    return IntStream.range(0, links.size())
        .filter(link -> !links.a(link).isDropped())
        .mapToObj(link -> GraphLink.of(graph, link, links.a(link)));
  }

  /**
   * What reading inferred, skipped or dropped, in printable lines. Show them to whoever relies on
   * the plan.
   */
  public List<String> notes() {
    return graph.provenance().notes();
  }

  /** The rows that were left out, wholly or in part, as the root cannot reach them. */
  @Internal
  public List<Place> cutOffRows() {
    return graph.provenance().cutOffRows();
  }

  /**
   * Chooses a tree of the links that holds every node, so that its plan answers the question as
   * well as can be found. That is NP-hard on a graph with loops, so {@link RoutedTree#bound} says
   * how good the plan is. With sizes or a capacity, the plan and its sizes are chosen here too. The
   * work is done on the calling thread.
   *
   * @throws StudyException if the pins allow no plan, or the totals pass 9e12
   */
  public RoutedTree route(Question question) {
    return StudyException.guard(() -> route(question, null));
  }

  /** The same, and no worse than a {@code rival} tree of a graph with the same numbering. */
  RoutedTree route(Question question, @Nullable GraphTree rival) {
    GraphTree fixed = fixedRoutes(question);
    if (!graph.loads().areLimited()) {
      if (fixed != null) {
        return new RoutedTree(this, question, fixed, null);
      }
      RouteChoice choice = new RouteChoice(graph);
      RouteQuality quality = choice.choose(question, question.exactHurdle(), rival);
      return new RoutedTree(this, question, choice.tree(), quality);
    }
    SizeChoice sizes = new SizeChoice(graph, question.exactHurdle());
    return new RoutedTree(
        this, question, fixed == null ? sizes.withRoutes(question) : sizes.onTree(fixed));
  }

  /** Null if the routes are to be chosen. */
  private @Nullable GraphTree fixedRoutes(Question question) {
    if (question.usesShortestPaths) {
      return GraphTree.ofShortestPaths(graph);
    }
    return graph.isParentTable()
        ? GraphTree.ofShortestPaths(
            graph, "A parent table fixes every route, so --route has nothing to choose.")
        : null;
  }
}
