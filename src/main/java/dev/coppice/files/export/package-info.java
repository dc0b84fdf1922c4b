/** Writes nodes and their results as CSV and GeoJSON. */
@NullMarked
package dev.coppice.files.export;

import org.jspecify.annotations.NullMarked;
