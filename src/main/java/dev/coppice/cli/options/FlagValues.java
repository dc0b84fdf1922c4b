package dev.coppice.cli.options;

import dev.coppice.files.formula.BadFormula;
import dev.coppice.files.formula.Formula;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import dev.coppice.routing.Router;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.function.Function;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the values of the flags for files. */
final class FlagValues {
  private FlagValues() {}

  /** Keeps every digit, since a profit may be summed with others before it is rounded. */
  static final class Amount implements ITypeConverter<BigDecimal> {
    private static final int MOST_PLACES = 1000;

    @Override
    public BigDecimal convert(String text) {
      try {
        Amounts.parse(text);
        BigDecimal value = new BigDecimal(text);
        return Math.abs(value.scale()) > MOST_PLACES ? BigDecimal.ZERO : value;
      } catch (Refusal e) {
        throw new TypeConversionException(e.getMessage());
      }
    }
  }

  static final class Factor implements ITypeConverter<BigDecimal> {
    @Override
    public BigDecimal convert(String text) {
      BigDecimal factor = new Amount().convert(text);
      if (factor.signum() <= 0) {
        throw new TypeConversionException("give a factor above zero, such as 1000 or 0.001");
      }
      return factor;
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
          if (text.length() != 1 || "\"\r\n".contains(text)) {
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

  static final class AmountFormula implements ITypeConverter<Formula> {
    @Override
    public Formula convert(String text) {
      return formula(Formula::amount, text);
    }
  }

  static final class Condition implements ITypeConverter<Formula> {
    @Override
    public Formula convert(String text) {
      return formula(Formula::condition, text);
    }
  }

  private static Formula formula(Function<String, Formula> parse, String text) {
    try {
      return parse.apply(text);
    } catch (BadFormula e) {
      throw new TypeConversionException(e.getMessage());
    }
  }

  static final class Effort implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      int effort = text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : 0;
      if (effort < 1 || effort > Router.MAX_EFFORT) {
        throw new TypeConversionException("give a whole number from 1 to " + Router.MAX_EFFORT);
      }
      return effort;
    }
  }
}
