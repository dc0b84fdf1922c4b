/**
 * Turns a graph into the tree that holds the best plan it can find, with a bound on all plans.
 * Internal: not part of the library's API.
 */
@NullMarked
package dev.coppice.routing;

import org.jspecify.annotations.NullMarked;
