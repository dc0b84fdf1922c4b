package dev.coppice.ledger;

import dev.coppice.network.model.LogPosition;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** A record of the events topic, as it was received. */
@SuppressWarnings("ArrayRecordComponent") // Kafka's own arrays, passed along and never compared.
public record LogRecord(
    LogPosition source, byte @Nullable [] key, byte @Nullable [] value, Headers headers) {
  public static LogRecord of(ConsumerRecord<byte[], byte[]> record) {
    return new LogRecord(
        new LogPosition(record.partition(), record.offset(), Math.max(0, record.timestamp())),
        record.key(),
        record.value(),
        record.headers());
  }
}
