/**
 * Finds the rows that the root reaches, and the changes that bring a network up to them. Internal.
 */
@NullMarked
package dev.coppice.bridge.tree;

import org.jspecify.annotations.NullMarked;
