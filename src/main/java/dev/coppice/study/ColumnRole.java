package dev.coppice.study;

import dev.coppice.files.columns.Role;

/**
 * What a column can stand for, in {@link StudyBuilder#column}. {@code COST} is {@code
 * --cost-column}, and so on.
 */
public enum ColumnRole {
  /** The id of a node in a parent table, or of a feature on a map. */
  ID(Role.ID),
  /** The parent in a parent table. */
  PARENT(Role.PARENT),
  /** One end of a link in an edge list. */
  FROM(Role.FROM),
  /** The other end. */
  TO(Role.TO),
  /** The id in a table of nodes. */
  NODE(Role.NODE),
  /** Profits, or loads. */
  PROFIT(Role.PROFIT),
  /** Costs, or lengths. */
  COST(Role.COST),
  /** {@code REQUIRED}, {@code FORBIDDEN} or nothing. */
  PIN(Role.PIN),
  /** Names for people. */
  LABEL(Role.LABEL),
  /** Longitudes or eastings. */
  X(Role.X),
  /** Latitudes or northings. */
  Y(Role.Y);

  final Role role;

  ColumnRole(Role role) {
    this.role = role;
  }
}
