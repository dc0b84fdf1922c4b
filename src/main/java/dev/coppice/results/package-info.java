/** Answers as files: tables, maps and reports. Internal. */
@NullMarked
package dev.coppice.results;

import org.jspecify.annotations.NullMarked;
