package dev.coppice.files.formula;

import java.math.BigDecimal;

/** The cells that a formula reads, numbered as in {@link Formula#columns}. */
public interface RowValues {
  String text(int column);

  /**
   * The amount in a cell that is not empty.
   *
   * @throws FormulaFailure if there is none
   */
  BigDecimal number(int column);

  /** Hears that no case of a SWITCH fitted this column's cell, so that it gave its default. */
  default void tookDefault(int column) {}
}
