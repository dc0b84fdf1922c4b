/** Computes an amount or a condition from the cells of one row. */
@NullMarked
package dev.coppice.files.formula;

import org.jspecify.annotations.NullMarked;
