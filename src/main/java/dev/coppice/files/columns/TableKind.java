package dev.coppice.files.columns;

import java.util.List;
import java.util.stream.Stream;

/** The kinds of table: the roles that make one, and those that it may add. */
@SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
public enum TableKind {
  PARENTS(
      "a parent table",
      List.of(Role.ID, Role.PARENT),
      List.of(Role.PROFIT, Role.COST, Role.PIN, Role.LABEL, Role.X, Role.Y)),
  EDGES("an edge list", List.of(Role.FROM, Role.TO), List.of(Role.PROFIT, Role.COST, Role.PIN)),
  NODES(
      "a node table",
      List.of(Role.NODE),
      List.of(Role.PROFIT, Role.PIN, Role.LABEL, Role.X, Role.Y)),
  STREETS("streets", List.of(), List.of(Role.ID, Role.PROFIT, Role.COST, Role.PIN, Role.LABEL)),
  BUILDINGS(
      "buildings",
      List.of(),
      List.of(Role.NODE, Role.ID, Role.PROFIT, Role.PIN, Role.LABEL, Role.X, Role.Y)),
  /** Only the coordinates, while a table is being read as a layer. */
  POINTS("points", List.of(Role.X, Role.Y), List.of());

  public final String description;
  public final List<Role> keys;
  public final List<Role> values;

  TableKind(String description, List<Role> keys, List<Role> values) {
    this.description = description;
    this.keys = keys;
    this.values = values;
  }

  /** Whether it adds to nodes that other tables link. */
  public boolean isNodeTable() {
    return this == NODES || this == BUILDINGS;
  }

  /** Whether its rows are the features of a map, which need no key. */
  public boolean isLayer() {
    return keys.isEmpty();
  }

  /**
   * Whether a usual name is enough for a column to play the role. A layer's ids and costs are not
   * guessed.
   */
  boolean infers(Role role) {
    return !isLayer() || role == Role.PROFIT || role == Role.PIN || role == Role.LABEL;
  }

  public List<Role> roles() {
    return Stream.concat(keys.stream(), values.stream()).toList();
  }
}
