package dev.coppice.bridge.feed;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Debezium's word that a transaction is over. Times are in nanoseconds since 1970.
 *
 * @param written when the connector sent this record
 * @param counts how many changes it made in each table
 */
public record TransactionEnd(String id, long committed, long written, Map<String, Long> counts) {
  /** PostgreSQL's connector adds each record's own position to the transaction's id. */
  private static final Pattern WITH_POSITION = Pattern.compile("([0-9]+):[0-9]+");

  /** Null for any other record, such as a transaction's beginning. */
  static @Nullable TransactionEnd of(JsonNode record, long written) {
    if (!record.path("status").asText().equals("END")) {
      return null;
    }
    Map<String, Long> counts = new LinkedHashMap<>();
    for (JsonNode table : record.path("data_collections")) {
      counts.put(table.path("data_collection").asText(), table.path("event_count").asLong());
    }
    return new TransactionEnd(
        idOf(record.path("id").asText()),
        TimeUnit.MILLISECONDS.toNanos(record.path("ts_ms").asLong()),
        written,
        counts);
  }

  static String idOf(String given) {
    Matcher parts = WITH_POSITION.matcher(given);
    return parts.matches() ? parts.group(1) : given;
  }
}
