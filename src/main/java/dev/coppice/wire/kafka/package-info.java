/** Kafka's clients, and the one reader of a partition. Internal. */
@NullMarked
package dev.coppice.wire.kafka;

import org.jspecify.annotations.NullMarked;
