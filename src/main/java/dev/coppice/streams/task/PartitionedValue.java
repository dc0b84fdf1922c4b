package dev.coppice.streams.task;

import org.jspecify.annotations.Nullable;

/** An encoded value on its way to a sink, with the partition that it must go to. */
@SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
record PartitionedValue(int partition, byte @Nullable [] value) {}
