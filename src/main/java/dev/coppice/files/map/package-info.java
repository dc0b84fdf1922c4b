/** Turns layers of streets, buildings and plants into nodes and links. */
@NullMarked
package dev.coppice.files.map;

import org.jspecify.annotations.NullMarked;
