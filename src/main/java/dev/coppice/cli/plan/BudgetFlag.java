package dev.coppice.cli.plan;

import dev.coppice.network.model.Refusal;
import dev.coppice.planning.Goal;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a budget as millionths. */
final class BudgetFlag implements ITypeConverter<Long> {
  @Override
  public Long convert(String text) {
    try {
      return Goal.parseBudget(text);
    } catch (Refusal refusal) {
      throw new TypeConversionException(refusal.getMessage());
    }
  }
}
