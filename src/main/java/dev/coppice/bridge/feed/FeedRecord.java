package dev.coppice.bridge.feed;

import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * A decoded record of a table's topic or of the topic of transactions. One that neither changes a
 * row nor ends a transaction still shows how far its partition has been read.
 */
public record FeedRecord(
    TopicPartition partition,
    long offset,
    @Nullable RowChange change,
    @Nullable TransactionEnd end) {}
