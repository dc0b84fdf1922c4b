package dev.coppice.planning;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One step of a roll-out. Profit, cost, ratio and plan size are cumulative; the marginal figures
 * are those of the added nodes alone.
 */
public record Phase(
    int phase,
    String profit,
    String cost,
    @Nullable Double ratio,
    int planSize,
    String marginalProfit,
    String marginalCost,
    @Nullable Double marginalRatio,
    List<String> added) {}
