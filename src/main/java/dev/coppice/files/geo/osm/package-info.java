/** Reads the streets and buildings of OpenStreetMap files, in XML or PBF. */
@NullMarked
package dev.coppice.files.geo.osm;

import org.jspecify.annotations.NullMarked;
