package dev.coppice.results.export;

import dev.coppice.files.geo.Crs;
import dev.coppice.files.map.NetworkMap;
import dev.coppice.files.network.GraphTree;
import dev.coppice.network.model.Node;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/** A tree on the map that it was read from. A row is a place in the tree's list of nodes. */
public final class MappedTree {
  private final GraphTree tree;
  private final NetworkMap map;

  private MappedTree(GraphTree tree, NetworkMap map) {
    this.tree = tree;
    this.map = map;
  }

  /** Null unless the tree came from a map. */
  public static @Nullable MappedTree of(GraphTree tree) {
    NetworkMap map = tree.graph().map();
    return map == null ? null : new MappedTree(tree, map);
  }

  /**
   * The link from a node's parent to it, as pairs of longitude and latitude; null if it has none,
   * as a plant has not.
   */
  public double @Nullable [] line(String nodeId) {
    int row = tree.nodes().numberOf(nodeId);
    return row >= 0 && map.has(tree.link(row)) ? map.line(tree.link(row), parentId(row)) : null;
  }

  /** The columns that say which feature each node came from. */
  public List<Column> columns() {
    return List.of(
        Column.text("feature_kind", row -> origin(row).map(NetworkMap.Origin::kind).orElse(null)),
        Column.text("feature_id", row -> origin(row).map(NetworkMap.Origin::id).orElse(null)));
  }

  List<Node> nodes() {
    return tree.nodes();
  }

  Crs crs() {
    return map.crs();
  }

  /** A node's line, or else its position, in the coordinate system of the streets. */
  List<Coordinate> inOwnCrs(int row) {
    if (map.has(tree.link(row))) {
      return map.lineInOwnCrs(tree.link(row), parentId(row));
    }
    Node node = tree.nodes().get(row);
    return node.x() == null || node.y() == null
        ? List.of()
        : List.of(map.crs().fromLonLat(node.x(), node.y()));
  }

  private Optional<NetworkMap.Origin> origin(int row) {
    int link = tree.link(row);
    return Optional.ofNullable(map.has(link) ? map.origin(link) : map.plant(tree.nodes().id(row)));
  }

  private String parentId(int row) {
    return Objects.requireNonNull(tree.nodes().get(row).parentId());
  }
}
