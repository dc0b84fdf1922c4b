/** Reads the layers of GeoJSON, GeoPackage and shapefiles. */
@NullMarked
package dev.coppice.files.geo.format;

import org.jspecify.annotations.NullMarked;
