package dev.coppice.bridge;

import org.jspecify.annotations.Nullable;

/**
 * What the bridge needs to know of an outcome, whoever sent the event.
 *
 * @param version of a recommendation
 * @param rejection its reason and message, or null for a recommendation
 * @param nodeLimit if the event was rejected for passing it
 */
record Answer(
    String networkId,
    @Nullable String eventId,
    long version,
    long timestamp,
    @Nullable String rejection,
    @Nullable Long nodeLimit) {}
