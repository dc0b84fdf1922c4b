/** Decides what each column of a table stands for, and reads the rows by that. */
@NullMarked
package dev.coppice.files.columns;

import org.jspecify.annotations.NullMarked;
