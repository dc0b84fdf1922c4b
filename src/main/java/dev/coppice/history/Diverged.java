package dev.coppice.history;

import dev.coppice.network.model.Text;

/**
 * Ends an audit or a replay at its first {@link Divergence}. The message is the report for people.
 */
public final class Diverged extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Divergence divergence;

  public Diverged(Divergence divergence) {
    super(describe(divergence));
    this.divergence = divergence;
  }

  public Divergence divergence() {
    return divergence;
  }

  private static String describe(Divergence d) {
    return d.kind()
        + ": "
        + d.kind().meaning()
        + (d.networkId() == null ? "" : "\n  network   " + Text.printable(d.networkId()))
        + (d.version() == null ? "" : "\n  version   " + d.version())
        + "\n  offset    "
        + d.offset()
        + " of "
        + d.topic()
        + ", partition "
        + d.partition()
        + (d.field() == null ? "" : "\n  field     " + d.field())
        + "\n  expected  "
        + Text.printable(d.expected())
        + "\n  found     "
        + Text.printable(d.found());
  }
}
