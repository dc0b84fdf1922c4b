/**
 * The planner's questions about one tree: phases, stages, budgets, explanations and what-ifs.
 * Internal.
 */
@NullMarked
package dev.coppice.planning;

import org.jspecify.annotations.NullMarked;
