package dev.coppice.files.formula;

/** A formula has no value for one row. The message continues "the formula ...". */
public final class FormulaFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Why there is no value. */
  public enum Cause {
    EMPTY_CELL,
    /** {@link RowValues#number} has said what is wrong with the cell. */
    REPORTED,
    OTHER
  }

  private final Cause cause;
  private final int[] columns;

  public FormulaFailure(Cause cause, String message, int... columns) {
    super(message, null, false, false);
    this.cause = cause;
    this.columns = columns.clone();
  }

  public Cause cause() {
    return cause;
  }

  /** The columns to blame, numbered as in {@link Formula#columns}. */
  public int[] columns() {
    return columns.clone();
  }
}
