/** Reads the records of a Debezium topic as changes of rows. Internal. */
@NullMarked
package dev.coppice.bridge.feed;

import org.jspecify.annotations.NullMarked;
