package dev.coppice.cli.options;

import dev.coppice.network.model.Text;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.function.Supplier;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;

/** Reads the values of flags that are no plain text. The study's builder checks them. */
final class FlagValues {
  private FlagValues() {}

  /** Runs a step that hands flags to the library, and makes a refused value wrong usage. */
  static <T> T checked(CommandSpec command, Supplier<T> step) {
    try {
      return step.get();
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command.commandLine(), "Invalid value for " + e.getMessage());
    }
  }

  static final class Encoding implements ITypeConverter<Charset> {
    @Override
    public Charset convert(String text) {
      try {
        return Charset.forName(text);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(
            Text.quote(text) + " is not a known encoding. Give one such as windows-1252 or GBK.");
      }
    }
  }

  static final class Delimiter implements ITypeConverter<Character> {
    @Override
    public Character convert(String text) {
      return switch (text.toLowerCase(Locale.ROOT)) {
        case "comma" -> ',';
        case "semicolon" -> ';';
        case "tab", "\\t" -> '\t';
        case "space" -> ' ';
        default -> {
          if (text.length() != 1) {
            throw new TypeConversionException(
                "give comma, semicolon, tab, space or one character other than a quote");
          }
          yield text.charAt(0);
        }
      };
    }
  }

  static final class DecimalMark implements ITypeConverter<Character> {
    @Override
    public Character convert(String text) {
      return switch (text.toLowerCase(Locale.ROOT)) {
        case "dot", "point", "." -> '.';
        case "comma", "," -> ',';
        default -> throw new TypeConversionException("give dot or comma");
      };
    }
  }
}
