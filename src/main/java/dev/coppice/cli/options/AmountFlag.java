package dev.coppice.cli.options;

import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Refusal;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a flag's amount as millionths. A budget of 50% would be 0.5, so that is refused. */
public final class AmountFlag implements ITypeConverter<Long> {
  @Override
  public Long convert(String text) {
    try {
      return Amounts.parse(text);
    } catch (Refusal refusal) {
      throw new TypeConversionException(refusal.getMessage());
    }
  }
}
