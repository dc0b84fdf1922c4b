package dev.coppice.bridge.parents;

import dev.coppice.bridge.tree.Exclusion;
import dev.coppice.bridge.tree.Row;

/** A row that cannot be a node. It is no bug, so it has no stack trace. */
final class BadRow extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Exclusion reason;

  BadRow(Exclusion reason, String message) {
    super(message, null, false, false);
    this.reason = reason;
  }

  Row.Fault fault() {
    return new Row.Fault(reason, String.valueOf(getMessage()));
  }
}
