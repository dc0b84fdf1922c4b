/** Keeps the optimal plan of a tree current through edits, in a top tree. Internal. */
@NullMarked
package dev.coppice.solver.incremental;

import org.jspecify.annotations.NullMarked;
