package dev.coppice.files.formula;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Supplies some of a formula's columns from fixed cells, and numbers the others anew. */
final class FixedColumns {
  /** For each of the formula's columns, its number among the others; -1 if it is fixed. */
  private final int[] numbers;

  private final RowValues cells;

  FixedColumns(int columns, IntPredicate isFixed, RowValues cells) {
    this.cells = cells;
    numbers = new int[columns];
    for (int column = 0, next = 0; column < columns; column++) {
      numbers[column] = isFixed.test(column) ? -1 : next++;
    }
  }

  IntStream others() {
    return IntStream.range(0, numbers.length).filter(column -> numbers[column] >= 0);
  }

  int numberOf(int column) {
    return numbers[column];
  }

  BigDecimal run(Function<RowValues, BigDecimal> whole, RowValues row) {
    try {
      return whole.apply(
          new RowValues() {
            @Override
            public String text(int column) {
              return numbers[column] < 0 ? cells.text(column) : row.text(numbers[column]);
            }

            @Override
            public BigDecimal number(int column) {
              return numbers[column] < 0 ? cells.number(column) : row.number(numbers[column]);
            }

            @Override
            public void tookDefault(int column) {
              if (numbers[column] >= 0) {
                row.tookDefault(numbers[column]);
              }
            }
          });
    } catch (FormulaFailure e) {
      if (e.cause() == FormulaFailure.Cause.REPORTED) {
        throw e;
      }
      int[] blamed =
          Arrays.stream(e.columns()).map(this::numberOf).filter(column -> column >= 0).toArray();
      throw new FormulaFailure(
          blamed.length == 0 ? FormulaFailure.Cause.OTHER : e.cause(),
          String.valueOf(e.getMessage()),
          blamed);
    }
  }
}
