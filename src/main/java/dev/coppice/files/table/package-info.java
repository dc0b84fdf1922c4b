/** Turns the bytes of a text file or a workbook into rows under a recognised header. */
@NullMarked
package dev.coppice.files.table;

import org.jspecify.annotations.NullMarked;
