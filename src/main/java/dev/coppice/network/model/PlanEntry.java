package dev.coppice.network.model;

import dev.coppice.network.Internal;

/**
 * A node that is in its network's plan.
 *
 * @param version the version at which it last entered
 * @param timestamp the time of that version, in milliseconds since 1970 UTC
 */
@Internal
public record PlanEntry(String networkId, String nodeId, long version, long timestamp) {}
