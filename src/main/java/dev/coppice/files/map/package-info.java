/**
 * Turns layers of streets, buildings and plants into nodes and links, and writes plans back as
 * maps.
 */
@NullMarked
package dev.coppice.files.map;

import org.jspecify.annotations.NullMarked;
