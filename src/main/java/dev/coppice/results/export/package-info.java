/** Writes nodes and their results as CSV, GeoJSON and GeoPackage. */
@NullMarked
package dev.coppice.results.export;

import org.jspecify.annotations.NullMarked;
