/**
 * Events, outcomes and the {@link dev.coppice.network.Network} that turns one into the other, with
 * no Kafka, clock or I/O. Public types here are the library's API, unless marked {@link
 * dev.coppice.network.Internal}.
 */
@NullMarked
package dev.coppice.network;

import org.jspecify.annotations.NullMarked;
