package dev.coppice.bridge.feed;

import org.jspecify.annotations.Nullable;

/**
 * What one record of a table's topic says.
 *
 * @param key null if the record has none
 * @param before often null, or filled in only for the key
 * @param fault why the record is unreadable, and the remedy
 */
public record RowChange(
    Kind kind,
    @Nullable RowKey key,
    @Nullable RowImage before,
    @Nullable RowImage after,
    @Nullable String fault,
    Origin origin) {

  /** The names are stored. */
  public enum Kind {
    /** The table did not have the row before. */
    CREATE,
    /** An update, or a row of a snapshot or of plain JSON. */
    PUT,
    DELETE,
    /** A record without a value: a delete, or only the echo of one. */
    TOMBSTONE,
    TRUNCATE,
    UNREADABLE
  }

  /** A change that holds no row. */
  public static RowChange of(Kind kind, @Nullable RowKey key, Origin origin) {
    return new RowChange(kind, key, null, null, null, origin);
  }
}
