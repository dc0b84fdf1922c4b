/**
 * The command that snapshots every network, so that the history before can be deleted. Internal.
 */
@NullMarked
package dev.coppice.history.snapshots;

import org.jspecify.annotations.NullMarked;
