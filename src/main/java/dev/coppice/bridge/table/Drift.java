package dev.coppice.bridge.table;

/**
 * A reason why networks are not known to equal their table.
 *
 * @param message the cause and the remedy
 */
public record Drift(Reason reason, String message) {
  /** The remedy for most reasons. */
  public static final String RESNAPSHOT =
      "Have the connector take a new snapshot, as docs/bridge.md shows under 'Back in step'.";

  /** The names appear in the log, in metrics and in the store. */
  public enum Reason {
    KEY_CHANGED,
    NO_KEY,
    TABLE_REMADE,
    UNFINISHED_SNAPSHOT,
    UNFINISHED_TRANSACTION,
    UNREADABLE,
    UNKNOWN_SCALE,
    MISSING_COLUMN,
    QUESTION,
    UNROUTABLE,
    REJECTED
  }

  @Override
  public String toString() {
    return "(" + reason + "). " + message;
  }
}
