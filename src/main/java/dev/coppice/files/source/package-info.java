/** Where tables and maps come from: files, standard input, or rows that a program holds. */
@NullMarked
package dev.coppice.files.source;

import org.jspecify.annotations.NullMarked;
