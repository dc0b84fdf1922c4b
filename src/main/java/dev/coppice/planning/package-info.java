/**
 * The answers to a planner's questions about one tree: plans, phases, stages, budgets, explanations
 * and what-ifs. The records are API, and {@code dev.coppice.study} gives them. The classes that
 * work them out are internal.
 */
@NullMarked
package dev.coppice.planning;

import org.jspecify.annotations.NullMarked;
