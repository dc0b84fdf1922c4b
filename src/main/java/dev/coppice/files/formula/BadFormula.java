package dev.coppice.files.formula;

/** A formula that no row could satisfy. The message gives the cause and the remedy. */
public final class BadFormula extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean couldBeQuotedName;

  BadFormula(String message) {
    this(message, false);
  }

  private BadFormula(String message, boolean couldBeQuotedName) {
    super(message, null, false, false);
    this.couldBeQuotedName = couldBeQuotedName;
  }

  /** For text that stands where only a column makes sense. */
  static BadFormula quotedName(String message) {
    return new BadFormula(message, true);
  }

  boolean couldBeQuotedName() {
    return couldBeQuotedName;
  }
}
