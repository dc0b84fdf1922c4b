/** The best plan of a tree for a budget, and the cheapest for a target. Internal. */
@NullMarked
package dev.coppice.solver.knapsack;

import org.jspecify.annotations.NullMarked;
