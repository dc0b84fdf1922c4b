/** Writes snapshots and their indexes, by following the committed topics. Internal. */
@NullMarked
package dev.coppice.history.snapshots;

import org.jspecify.annotations.NullMarked;
