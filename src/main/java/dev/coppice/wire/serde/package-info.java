/** The values of the public topics: a schema id, then the encoded record. Internal. */
@NullMarked
package dev.coppice.wire.serde;

import org.jspecify.annotations.NullMarked;
