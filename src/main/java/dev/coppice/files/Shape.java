package dev.coppice.files;

import java.util.List;
import java.util.stream.Stream;

/** The kinds of table: the roles that make one, and those that it may add. */
@SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
enum Shape {
  PARENTS(
      "a parent table",
      List.of(Role.ID, Role.PARENT),
      List.of(Role.PROFIT, Role.COST, Role.PIN, Role.LABEL, Role.X, Role.Y)),
  EDGES("an edge list", List.of(Role.FROM, Role.TO), List.of(Role.PROFIT, Role.COST, Role.PIN)),
  NODES(
      "a node table",
      List.of(Role.NODE),
      List.of(Role.PROFIT, Role.PIN, Role.LABEL, Role.X, Role.Y));

  final String description;
  final List<Role> keys;
  final List<Role> values;

  Shape(String description, List<Role> keys, List<Role> values) {
    this.description = description;
    this.keys = keys;
    this.values = values;
  }

  List<Role> roles() {
    return Stream.concat(keys.stream(), values.stream()).toList();
  }
}
