package dev.coppice.files.formula;

/** A formula that no row could satisfy. The message gives the cause and the remedy. */
public final class BadFormula extends RuntimeException {
  private static final long serialVersionUID = 1;

  BadFormula(String message) {
    super(message, null, false, false);
  }
}
