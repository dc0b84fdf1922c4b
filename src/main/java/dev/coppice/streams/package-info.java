/** The Kafka Streams topology, its stores and the service's life cycle. Internal. */
@NullMarked
package dev.coppice.streams;

import org.jspecify.annotations.NullMarked;
