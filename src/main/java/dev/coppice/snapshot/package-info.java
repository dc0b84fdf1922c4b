/**
 * Snapshots of networks and their index: the stored formats, and finding the nearest one. Internal.
 */
@NullMarked
package dev.coppice.snapshot;

import org.jspecify.annotations.NullMarked;
