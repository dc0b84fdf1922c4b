/** What the Kafka and registry clients below have in common. Internal. */
@NullMarked
package dev.coppice.wire;

import org.jspecify.annotations.NullMarked;
