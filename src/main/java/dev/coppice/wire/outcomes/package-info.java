/** Reads recommendations and rejections from their topics, for every command and view. Internal. */
@NullMarked
package dev.coppice.wire.outcomes;

import org.jspecify.annotations.NullMarked;
