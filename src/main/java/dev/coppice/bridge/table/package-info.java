/** Keeps a copy of a table's rows true to its feed, and gives no column a meaning. Internal. */
@NullMarked
package dev.coppice.bridge.table;

import org.jspecify.annotations.NullMarked;
