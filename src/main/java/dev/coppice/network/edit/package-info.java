/** Applies the changes of one event to a tree in memory, all or none, and hashes them. Internal. */
@NullMarked
package dev.coppice.network.edit;

import org.jspecify.annotations.NullMarked;
