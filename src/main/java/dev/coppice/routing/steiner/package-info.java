/**
 * Solves the rooted prize-collecting Steiner arborescence problem on integer weights. Internal: not
 * part of the library's API.
 */
@NullMarked
package dev.coppice.routing.steiner;

import org.jspecify.annotations.NullMarked;
