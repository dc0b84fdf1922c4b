/** Reads a table of streets or links and a table of customers as a study, and routes it. */
@NullMarked
package dev.coppice.bridge.streets;

import org.jspecify.annotations.NullMarked;
