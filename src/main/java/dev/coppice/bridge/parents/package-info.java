/** Reads the rows of a parent table as nodes. Internal. */
@NullMarked
package dev.coppice.bridge.parents;

import org.jspecify.annotations.NullMarked;
