package dev.coppice.files.formula;

import dev.coppice.network.model.Text;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Finds a comma between a function's arguments that may belong to a number: {@code MIN(homes *
 * 1,200, 5000)} has three arguments, where its author meant two.
 */
final class ArgumentCommas {
  private static final Pattern NUMBER_BEFORE =
      Pattern.compile("(?<![\\p{L}\\p{N}_.])[0-9][0-9.]*$");
  private static final Pattern DIGITS = Pattern.compile("[0-9]+");
  private static final Pattern THOUSANDS = Pattern.compile("[1-9][0-9]{0,2},[0-9]{3}");

  private ArgumentCommas() {}

  /**
   * Checks one call.
   *
   * @param bounds where its opening parenthesis, its commas and its closing parenthesis stand
   */
  static void check(FormulaFunction function, String text, List<Integer> bounds) {
    List<Integer> commas = bounds.subList(1, bounds.size() - 1);
    boolean someAreSpaced =
        commas.stream().anyMatch(at -> Character.isWhitespace(text.charAt(at + 1)));
    long constants =
        IntStream.range(1, bounds.size())
            .filter(i -> text.substring(bounds.get(i - 1) + 1, bounds.get(i)).matches("[0-9.]+"))
            .count();
    for (int i = 0; i < commas.size(); i++) {
      String left = text.substring(bounds.get(i) + 1, commas.get(i));
      String right = text.substring(commas.get(i) + 1, bounds.get(i + 2));
      Matcher before = NUMBER_BEFORE.matcher(left);
      Matcher after = DIGITS.matcher(right);
      if (!before.find() || !after.lookingAt()) {
        continue;
      }
      String pair = before.group() + "," + after.group();
      boolean couldBeThousands = THOUSANDS.matcher(pair).matches();
      // Nobody multiplies by 0 or 1.
      boolean endsInIdleFactor = left.matches("(?s).*[*/]\\s*[01]");
      boolean inDoubt =
          switch (function) {
            case ROUND, ROUNDUP, ROUNDDOWN, FLOOR, CEILING -> endsInIdleFactor;
            // Nobody gives MIN two constants.
            case MIN, MAX, SUM ->
                someAreSpaced
                    || endsInIdleFactor
                    || (constants > 1 && before.start() > 0)
                    || (couldBeThousands && (commas.size() > 1 || before.start() == 0));
            // A comma without a space may tie a case to its result, as in 1,110, 2,70.
            case SWITCH, LOOKUP, BANDS -> someAreSpaced && i % 2 == 0;
            case IN, IFS, PV, COALESCE -> someAreSpaced && couldBeThousands;
            default -> false;
          };
      if (inDoubt) {
        throw new BadFormula(
            Text.quote(pair)
                + " in "
                + function
                + " could be one number or two arguments. Write "
                + pair.replace(",", couldBeThousands ? "" : ".")
                + " for one number, or "
                + pair.replace(",", ", ")
                + " for two.");
      }
    }
  }
}
