package dev.coppice.files.formula;

import dev.coppice.files.table.Diagnostics;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The functions that a formula may call, and how many arguments each takes. */
enum FormulaFunction {
  IF(3, 3),
  IFS(2, Integer.MAX_VALUE),
  SWITCH(3, Integer.MAX_VALUE),
  LOOKUP(3, Integer.MAX_VALUE),
  BANDS(3, Integer.MAX_VALUE),
  COALESCE(2, Integer.MAX_VALUE),
  AND(1, Integer.MAX_VALUE),
  OR(1, Integer.MAX_VALUE),
  NOT(1, 1),
  IN(2, Integer.MAX_VALUE),
  ISBLANK(1, 1),
  CONTAINS(2, 2),
  MIN(1, Integer.MAX_VALUE),
  MAX(1, Integer.MAX_VALUE),
  SUM(1, Integer.MAX_VALUE),
  ABS(1, 1),
  ROUND(1, 2),
  ROUNDUP(1, 2),
  ROUNDDOWN(1, 2),
  FLOOR(1, 2),
  CEILING(1, 2),
  MOD(2, 2),
  SQRT(1, 1),
  POWER(2, 2),
  LN(1, 1),
  EXP(1, 1),
  PV(3, 5);

  private final int minArguments;
  private final int maxArguments;

  FormulaFunction(int minArguments, int maxArguments) {
    this.minArguments = minArguments;
    this.maxArguments = maxArguments;
  }

  /** The function with this name in capitals, or null. */
  static @Nullable FormulaFunction named(String name) {
    return Stream.of(values()).filter(each -> each.name().equals(name)).findFirst().orElse(null);
  }

  static String allNames() {
    return Stream.of(values()).map(FormulaFunction::name).collect(Collectors.joining(", "));
  }

  void checkArguments(int count) {
    if (count < minArguments || count > maxArguments) {
      boolean tooFew = count < minArguments;
      throw FormulaParser.malformed(
          name()
              + " takes "
              + (minArguments == maxArguments ? "" : tooFew ? "at least " : "at most ")
              + Diagnostics.count(tooFew ? minArguments : maxArguments, "argument")
              + ", and has "
              + count);
    }
  }
}
