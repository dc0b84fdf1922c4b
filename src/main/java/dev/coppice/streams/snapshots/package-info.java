/**
 * How each task writes the snapshots and the index of its partition, in its own transactions.
 * Internal.
 */
@NullMarked
package dev.coppice.streams.snapshots;

import org.jspecify.annotations.NullMarked;
