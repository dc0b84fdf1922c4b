package dev.coppice.cli.options;

import dev.coppice.files.table.Numeral;
import picocli.CommandLine.ITypeConverter;

/** Reads a flag's rate, which may be a percentage, as millionths. */
public final class RateFlag implements ITypeConverter<Long> {
  @Override
  public Long convert(String text) {
    return new AmountFlag().convert(Numeral.withoutPercentSign(text));
  }
}
