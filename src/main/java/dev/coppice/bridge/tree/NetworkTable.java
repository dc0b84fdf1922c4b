package dev.coppice.bridge.tree;

import dev.coppice.network.Change;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Text;
import dev.coppice.network.model.TreeDiff;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one network. Rows come and go in any order, and {@link #update} says what the network
 * must be told to equal the part that the root reaches. Not thread-safe.
 */
public final class NetworkTable {
  /**
   * What to tell the network.
   *
   * @param replace whether the changes build it from nothing
   * @param report null if the excluded rows are as they were
   */
  public record Update(boolean replace, List<Change> changes, @Nullable ExclusionReport report) {}

  private final RowGraph graph = new RowGraph();
  private final Map<String, Row> faulty = new HashMap<>();
  private final Set<Vertex> unreached = new HashSet<>();

  /** The keys of the faulty and duplicate rows that have been reported as they are now. */
  private final Set<String> reported = new HashSet<>();

  private RootChoice roots;
  private boolean reportIsStale;
  private int size;
  private long visits;

  public NetworkTable(RootChoice roots) {
    this.roots = roots;
  }

  /**
   * Replaces a row by its next form. Null stands for no row in this network. Two rows that are the
   * {@linkplain Row#hasSameNodeAs same node} must have the same arrival.
   */
  public void change(@Nullable Row before, @Nullable Row after) {
    boolean inPlace = before != null && after != null && before.hasSameNodeAs(after);
    if (before != null) {
      reported.remove(before.key());
      Node node = before.node();
      reportIsStale |= node == null || graph.duplicates.containsKey(node.id());
      if (node == null) {
        faulty.remove(before.key());
      } else {
        graph.replace(before, node.id(), inPlace ? after : null);
      }
    }
    if (after != null && !inPlace) {
      Node node = after.node();
      if (node == null) {
        faulty.put(after.key(), after);
      } else {
        graph.add(after, node.id());
      }
      reportIsStale |= node == null || graph.duplicates.containsKey(node.id());
    }
  }

  /**
   * Takes the table as it stands to be the network from now on.
   *
   * @param whole whether to build the network from nothing, as happens anyway for another root
   */
  public Update update(boolean whole) {
    List<Vertex> edited = graph.takeEdited();
    RootChoice before = roots;
    roots = before.next(graph);
    Vertex root = graph.vertices.get(roots.root());
    boolean replace =
        whole || !Objects.equals(before.root(), roots.root()) || losesCoordinate(root);
    if (replace) {
      edited = forgetNetwork();
    }
    ReachWalk walk = new ReachWalk(graph, root, edited);
    List<Change> changes = replace ? creations(walk.visited) : walk.changes();
    walk.visited.forEach(vertex -> markSent(vertex, walk.hasWalked(vertex)));
    visits += walk.visited.size();
    return new Update(replace, changes, reportIsStale ? report() : null);
  }

  public RootChoice roots() {
    return roots;
  }

  /** How many nodes the network has, as of the last update. */
  public int size() {
    return size;
  }

  /** How many vertices all updates have looked at, as a measure of work. */
  long visits() {
    return visits;
  }

  /** Other nodes are made anew under their parents, but the root has none. */
  private static boolean losesCoordinate(@Nullable Vertex root) {
    return root != null
        && root.sent != null
        && root.wanted != null
        && TreeDiff.losesCoordinate(root.sent, root.wanted);
  }

  private List<Vertex> forgetNetwork() {
    List<Vertex> all = new ArrayList<>(graph.vertices.values());
    for (Vertex vertex : all) {
      vertex.sent = null;
      vertex.reach = Vertex.Reach.OUTSIDE;
      vertex.restructured = true;
    }
    unreached.clear();
    size = 0;
    reportIsStale = true;
    return all;
  }

  /** The changes are made as they are read, so a large table is not in memory twice. */
  private static List<Change> creations(List<Vertex> parentsFirst) {
    List<Node> nodes =
        parentsFirst.stream().map(ReachWalk::inNetwork).filter(Objects::nonNull).toList();
    return Node.toChanges(nodes);
  }

  private void markSent(Vertex vertex, boolean walked) {
    Node node = ReachWalk.inNetwork(vertex);
    size += (node == null ? 0 : 1) - (vertex.sent == null ? 0 : 1);
    vertex.sent = node;
    if (node == null && vertex.row != null) {
      reportIsStale |= unreached.add(vertex) || walked;
    } else {
      reportIsStale |= vertex.reported != null && unreached.remove(vertex);
      vertex.reported = null;
    }
    vertex.edited = false;
    vertex.restructured = false;
    graph.dropIfUnused(vertex);
  }

  private ExclusionReport report() {
    reportIsStale = false;
    ExclusionReport report = new ExclusionReport();
    for (Row row : faulty.values()) {
      Row.Fault fault = Objects.requireNonNull(row.fault());
      report.add(row, fault.reason(), reported.add(row.key()), fault::message);
    }
    graph.duplicates.forEach(
        (id, rows) ->
            rows.forEach(
                row ->
                    report.add(
                        row,
                        Exclusion.DUPLICATE_ID,
                        reported.add(row.key()),
                        () ->
                            "An earlier row has the id "
                                + Text.quote(id)
                                + " too. Delete one, or change its id.")));
    report.addUnreached(graph, unreached, roots.root());
    return report;
  }
}
