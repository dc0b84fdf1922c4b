package dev.coppice.planning;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The last plan on the frontier that fits a budget.
 *
 * @param upperBound no plan within the budget earns more
 * @param optimal whether the plan's profit meets that bound; if not, a better plan may exist
 */
public record BudgetPlan(
    String budget,
    String profit,
    String cost,
    @Nullable Double ratio,
    String upperBound,
    boolean optimal,
    int planSize,
    int networkSize,
    List<String> nodes) {}
