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
      List.of(Role.PROFIT, Role.PIN, Role.LABEL, Role.X, Role.Y));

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
    return this == NODES;
  }

  public List<Role> roles() {
    return Stream.concat(keys.stream(), values.stream()).toList();
  }
}
