/** Events and outcomes as bare Avro, in our schemas or another writer's. Internal. */
@NullMarked
package dev.coppice.wire.avro;

import org.jspecify.annotations.NullMarked;
