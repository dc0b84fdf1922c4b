/** The algorithms, on arrays and in exact arithmetic. Internal: not part of the library's API. */
@NullMarked
package dev.coppice.solver;

import org.jspecify.annotations.NullMarked;
