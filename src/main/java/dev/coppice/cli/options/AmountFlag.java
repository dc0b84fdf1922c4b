package dev.coppice.cli.options;

import dev.coppice.files.table.Numeral;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Refusal;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a flag's amount as millionths. */
public final class AmountFlag implements ITypeConverter<Long> {
  @Override
  public Long convert(String text) {
    try {
      return Amounts.parse(Numeral.withoutPercentSign(text));
    } catch (Refusal refusal) {
      throw new TypeConversionException(refusal.getMessage());
    }
  }
}
