/** Keeps the networks and versions that requests ask about, within a budget of heap. Internal. */
@NullMarked
package dev.coppice.web.cache;

import org.jspecify.annotations.NullMarked;
