package dev.coppice.streams.task;

import dev.coppice.config.Topics;
import dev.coppice.network.model.Rules;
import dev.coppice.streams.intake.CommitPace;
import dev.coppice.streams.intake.PolledRecords;
import dev.coppice.streams.intake.RegistryRetry;
import dev.coppice.streams.intake.SchemaLookups;
import dev.coppice.streams.intake.TaskStarts;
import dev.coppice.streams.intake.TransactionLimit;
import dev.coppice.streams.metrics.ServiceMeters;
import dev.coppice.streams.snapshots.SentRecords;
import dev.coppice.streams.snapshots.SnapshotWatch;
import dev.coppice.wire.serde.Serdes;

/**
 * What all tasks of one instance share.
 *
 * @param bulkNodes see {@link StoredNodes#BULK_NODES}
 */
public record TaskDependencies(
    Topics topics,
    int partitions,
    Rules rules,
    int bulkNodes,
    Serdes serdes,
    SolverCache cache,
    RegistryRetry retry,
    SchemaLookups schemas,
    TaskStarts starts,
    CommitPace commits,
    TransactionLimit limit,
    PolledRecords polled,
    SentRecords sent,
    SnapshotWatch snapshots,
    ServiceMeters meters) {}
