package dev.coppice.cli;

import dev.coppice.network.Amounts;
import dev.coppice.network.Refusal;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a flag's amount as millionths. */
final class AmountFlag implements ITypeConverter<Long> {
  @Override
  public Long convert(String text) {
    try {
      return Amounts.parse(text);
    } catch (Refusal refusal) {
      throw new TypeConversionException(refusal.getMessage());
    }
  }
}
