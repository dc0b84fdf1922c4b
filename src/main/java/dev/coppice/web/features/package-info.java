/** Each network as a collection of OGC API Features, Part 1, which a GIS opens as a live layer. */
@NullMarked
package dev.coppice.web.features;

import org.jspecify.annotations.NullMarked;
