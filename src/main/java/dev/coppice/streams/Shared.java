package dev.coppice.streams;

import dev.coppice.network.Rules;
import dev.coppice.wire.Serdes;
import dev.coppice.wire.Topics;

/** What all tasks of one instance share. */
record Shared(
    Topics topics,
    int partitions,
    Rules rules,
    Serdes serdes,
    SolverCache cache,
    Patience patience,
    Meters meters) {}
