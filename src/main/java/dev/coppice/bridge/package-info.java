/** The Kafka Streams application that keeps networks equal to a database table. Internal. */
@NullMarked
package dev.coppice.bridge;

import org.jspecify.annotations.NullMarked;
