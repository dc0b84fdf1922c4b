package dev.coppice.bridge;

import dev.coppice.network.Objective;

/** The objective that a network had in an outcome. */
record LiveObjective(String networkId, Objective objective) {}
