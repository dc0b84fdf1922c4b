package dev.coppice.cli.options;

import java.time.Duration;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a flag's seconds, which may have a fraction. */
public final class SecondsFlag implements ITypeConverter<Duration> {
  @Override
  public Duration convert(String text) {
    if (!text.matches("[0-9]{1,9}(\\.[0-9]{1,9})?")) {
      throw new TypeConversionException(
          "'" + text + "' is not a number of seconds, such as 30 or 0.5");
    }
    return Duration.parse("PT" + text + "S");
  }
}
