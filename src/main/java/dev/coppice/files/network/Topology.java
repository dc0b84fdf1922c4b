package dev.coppice.files.network;

import dev.coppice.files.columns.ParsedRow;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Turns the rows that describe links into nodes with parents and costs. */
interface Topology {
  /** Adds a row, with its length if that is known. */
  void add(ParsedRow row, @Nullable BigDecimal metres);

  /**
   * Finds the root and what it reaches, once all rows are in. Whatever it reports, it leaves no
   * cycle.
   */
  void connect();

  /** Settles whatever depends on the node tables too. */
  default void finish() {}
}
