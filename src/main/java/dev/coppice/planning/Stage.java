package dev.coppice.planning;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One stage of a roll-out, with the fields of a {@link Phase}.
 *
 * @param phase the stage's number, from 1
 * @param overBudget whether it costs more than a stage may, as one of its nodes does alone
 * @param onFrontier whether it ends on the frontier: no plan that costs as little earns more
 */
public record Stage(
    int phase,
    String profit,
    String cost,
    @Nullable Double ratio,
    int planSize,
    String marginalProfit,
    String marginalCost,
    @Nullable Double marginalRatio,
    List<String> added,
    boolean overBudget,
    boolean onFrontier) {}
