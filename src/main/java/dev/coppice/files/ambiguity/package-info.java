/** Finds tables that could be read in two ways, and names the flag that settles each. */
@NullMarked
package dev.coppice.files.ambiguity;

import org.jspecify.annotations.NullMarked;
