package dev.coppice.cli.options;

import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.Heading;
import dev.coppice.study.Question;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --discount} and {@code --years}. */
@Heading(Heading.Group.COSTING)
public final class InvestmentFlags {
  @Option(
      names = "--discount",
      paramLabel = "RATE",
      description =
          "Take profits as yearly and costs as capital, and maximise the net present value at this rate, such as 8%%.")
  private @Nullable String discount;

  @Option(
      names = "--years",
      paramLabel = "N",
      description = "For how many years the profits come. It goes with --discount.")
  private @Nullable Integer years;

  public boolean isGiven() {
    return discount != null || years != null;
  }

  /**
   * The question with these flags, if they were given.
   *
   * @param onlyValues whether something else chooses the plan, such as a budget
   */
  public Question applyTo(Question question, boolean hasHurdle, boolean onlyValues) {
    if (!isGiven()) {
      return question;
    }
    if (discount == null || years == null) {
      throw CommandFailure.usage(
          "--discount and --years go together. Give both, as in --discount 8% --years 40.");
    }
    if (hasHurdle) {
      throw CommandFailure.usage(
          "--discount and --hurdle each set the rate that a plan must clear. Give one of them.");
    }
    try {
      return onlyValues
          ? question.valuedAt(discount, years)
          : question.withNetPresentValue(discount, years);
    } catch (IllegalArgumentException e) {
      throw CommandFailure.usage(String.valueOf(e.getMessage()));
    }
  }
}
