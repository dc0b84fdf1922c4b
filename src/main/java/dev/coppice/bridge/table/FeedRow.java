package dev.coppice.bridge.table;

import dev.coppice.bridge.feed.Origin;
import dev.coppice.bridge.feed.RowImage;
import org.jspecify.annotations.Nullable;

/**
 * A row as the feed last showed it.
 *
 * @param image its last readable cells
 * @param fault why its last record is unreadable, which leaves the image out of date
 * @param inherited the row as 0.2.0 stored it, without cells, in base64; kept until an image is
 *     whole
 * @param arrival unique; it stays while the row keeps its {@linkplain FeedTable.Reader#identity
 *     identity}
 */
public record FeedRow(
    String key,
    @Nullable RowImage image,
    @Nullable String fault,
    @Nullable String inherited,
    Origin origin,
    long arrival) {
  /** What Debezium adds to the key when it routes several tables to one topic. */
  private static final String TABLE_IN_KEY = "\"__dbz__physicalTableIdentifier\"";

  /** An empty name stands for any table. */
  boolean isOf(String table) {
    if (origin.table().isEmpty()) {
      return table.isEmpty() || !key.contains(TABLE_IN_KEY) || key.contains('.' + table + '"');
    }
    return table.isEmpty() || origin.table().equals(table);
  }

  FeedRow with(@Nullable RowImage cells, Origin changed) {
    return new FeedRow(key, cells, fault, inherited, changed, arrival);
  }
}
