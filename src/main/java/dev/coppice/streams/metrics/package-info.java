/** What the service measures about itself. Internal. */
@NullMarked
package dev.coppice.streams.metrics;

import org.jspecify.annotations.NullMarked;
