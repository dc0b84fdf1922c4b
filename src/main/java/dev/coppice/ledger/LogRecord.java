package dev.coppice.ledger;

import dev.coppice.network.model.LogPosition;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** A record of the events topic, as it was received. */
@SuppressWarnings("ArrayRecordComponent") // Kafka's own arrays, passed along and never compared.
public record LogRecord(
    LogPosition source, byte @Nullable [] key, byte @Nullable [] value, Headers headers) {}
