package dev.coppice.bridge.feed;

import dev.coppice.bridge.tree.Row;

/** What one record of the table's topic says. */
public sealed interface RowChange {
  /** The row was created or updated. */
  record Put(Row row) implements RowChange {}

  record Delete(String key) implements RowChange {}

  /**
   * Every row that was {@linkplain Row#captured captured} before this time is gone, or all for 0.
   */
  record Truncate(long captured) implements RowChange {}

  /** The record cannot be tied to any row. */
  record Skip(String why) implements RowChange {}
}
