/**
 * Publishes events and follows plans from Java. Public types here are the library's API, unless
 * marked {@link dev.coppice.network.Internal}.
 */
@NullMarked
package dev.coppice.client;

import org.jspecify.annotations.NullMarked;
