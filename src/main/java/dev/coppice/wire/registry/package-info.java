/** The REST client of a Confluent-compatible schema registry. Internal. */
@NullMarked
package dev.coppice.wire.registry;

import org.jspecify.annotations.NullMarked;
