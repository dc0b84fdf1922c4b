package dev.coppice.bridge.feed;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.concurrent.TimeUnit;

/**
 * Where and when a change was made, as far as its record tells. What it does not tell is empty or
 * 0. Times are in nanoseconds since 1970.
 *
 * @param table the schema and the name; several tables, such as partitions, may share a topic
 * @param captured when the connector read the change, which is later again if it repeats it
 * @param committed when the database committed it
 * @param position in PostgreSQL's log
 * @param transaction its id; the rows of one of PostgreSQL's snapshots share one too
 * @param order among its transaction's changes, from 1; 0 without transaction metadata
 */
public record Origin(
    String table,
    long captured,
    long committed,
    long position,
    String transaction,
    long order,
    Snapshot snapshot) {

  /** A row's place in a snapshot of its whole table. The names are stored. */
  public enum Snapshot {
    NONE,
    FIRST,
    MIDDLE,
    LAST
  }

  public static Origin capturedAt(long captured) {
    return new Origin("", captured, 0, 0, "", 0, Snapshot.NONE);
  }

  /** Whether both are of one transaction, or of one snapshot of PostgreSQL. */
  public boolean sharesTransactionWith(Origin other) {
    return !transaction.isEmpty()
        && transaction.equals(other.transaction)
        && (snapshot == Snapshot.NONE) == (other.snapshot == Snapshot.NONE);
  }

  /**
   * Whether the database's log shows that this change is the other one, or came before it. That
   * holds only for changes that lock each other out, as those of one row do. The commit's time is
   * compared too, since a restored database uses its positions again.
   */
  public boolean isLoggedBy(Origin other) {
    return isInLog()
        && other.isInLog()
        && position <= other.position
        && committed <= other.committed;
  }

  /** Whether it came before the other, by the database's log or else by the connector's clock. */
  public boolean isBefore(Origin other) {
    return !other.isLoggedBy(this) && (isLoggedBy(other) || captured < other.captured);
  }

  private boolean isInLog() {
    return position > 0 && snapshot == Snapshot.NONE;
  }

  /** Takes the record's time, {@code written}, for that of an envelope that has none. */
  static Origin of(JsonNode envelope, long written) {
    JsonNode source = envelope.path("source");
    JsonNode transaction = envelope.path("transaction");
    String schema = source.path("schema").asText(source.path("db").asText(""));
    String table = source.path("table").asText("");
    Snapshot snapshot =
        switch (envelope.path("op").asText().equals("r") ? source.path("snapshot").asText() : "") {
          case "first", "first_in_data_collection" -> Snapshot.FIRST;
          case "true" -> Snapshot.MIDDLE;
          case "last", "last_in_data_collection" -> Snapshot.LAST;
          default -> Snapshot.NONE;
        };
    // The rows of an incremental snapshot belong to no transaction, whichever they are counted in.
    boolean isRead = envelope.path("op").asText().equals("r");
    boolean counted = transaction.path("id").isTextual() && !isRead;
    return new Origin(
        schema.isEmpty() ? table : schema + "." + table,
        time(envelope) > 0 ? time(envelope) : written,
        time(source),
        isRead && snapshot == Snapshot.NONE ? 0 : source.path("lsn").asLong(),
        counted
            ? TransactionEnd.idOf(transaction.path("id").asText())
            : source.path("txId").asText(""),
        counted ? transaction.path("total_order").asLong() : 0,
        snapshot);
  }

  private static long time(JsonNode block) {
    return block.path("ts_ns").asLong(TimeUnit.MILLISECONDS.toNanos(block.path("ts_ms").asLong()));
  }
}
