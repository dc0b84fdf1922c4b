/** Topics, settings, the Avro mapping and the registry client. Internal. */
@NullMarked
package dev.coppice.wire;

import org.jspecify.annotations.NullMarked;
