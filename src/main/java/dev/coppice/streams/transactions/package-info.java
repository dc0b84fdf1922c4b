/** Finds transactions that hold up a partition, and ends those that a broker forgot. Internal. */
@NullMarked
package dev.coppice.streams.transactions;

import org.jspecify.annotations.NullMarked;
