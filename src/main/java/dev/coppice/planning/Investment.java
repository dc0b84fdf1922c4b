package dev.coppice.planning;

import dev.coppice.network.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A plan as an investment: its cost is spent at the start, and its profit comes at the end of each
 * year. The figures that are null without a profit above zero say so.
 *
 * @param npv the net present value, as an amount
 * @param irr the discount rate at which that value is zero, such as 0.1 for 10%; or null
 * @param payback the years until the profits add up to the cost, undiscounted; or null
 * @param subsidy the amount that would bring a negative value to zero, and otherwise 0
 * @param breakEven the share of the profit at which the value is zero; or null
 * @param discount the discount rate that was given
 * @param years the years that were given
 */
public record Investment(
    String npv,
    @Nullable Double irr,
    @Nullable Double payback,
    String subsidy,
    @Nullable Double breakEven,
    double discount,
    int years) {
  /** Later releases may add fields. */
  @Internal
  public Investment {}
}
