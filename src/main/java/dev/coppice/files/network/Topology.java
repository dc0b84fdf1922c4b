package dev.coppice.files.network;

import dev.coppice.files.columns.ParsedRow;

/** Turns the rows that describe links into nodes with parents and costs. */
interface Topology {
  void add(ParsedRow row);

  /**
   * Finds the root and what it reaches, once all rows are in. Whatever it reports, it leaves no
   * cycle.
   */
  void connect();

  /** Settles whatever depends on the node tables too. */
  default void finish() {}
}
