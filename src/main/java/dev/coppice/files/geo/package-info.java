/** Coordinate systems, and the geometry that joins lines into a graph of streets. */
@NullMarked
package dev.coppice.files.geo;

import org.jspecify.annotations.NullMarked;
