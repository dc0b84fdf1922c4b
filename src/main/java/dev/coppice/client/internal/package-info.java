/** The producer and the consumer behind the client and the commands. Internal. */
@NullMarked
package dev.coppice.client.internal;

import org.jspecify.annotations.NullMarked;
