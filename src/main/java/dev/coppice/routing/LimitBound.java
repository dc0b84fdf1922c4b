package dev.coppice.routing;

import dev.coppice.solver.knapsack.Limit;

/**
 * What is proved about a budget or a target on a whole graph.
 *
 * @param bound no plan has a higher {@linkplain Limit#score score}. It is {@link Limit#NO_SCORE} if
 *     no plan keeps to the limit, and the routes hold one that is proved to come closest.
 */
public record LimitBound(Limit limit, long bound) {}
