/** The topology, and what one of its tasks does and stores. Internal. */
@NullMarked
package dev.coppice.streams.task;

import org.jspecify.annotations.NullMarked;
