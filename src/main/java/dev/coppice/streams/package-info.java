/** Starts, watches and stops one instance of the Kafka Streams service. Internal. */
@NullMarked
package dev.coppice.streams;

import org.jspecify.annotations.NullMarked;
