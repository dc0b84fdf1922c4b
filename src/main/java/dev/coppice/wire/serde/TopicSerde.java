package dev.coppice.wire.serde;

import dev.coppice.network.model.RulesVersion;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads the values of one topic. Thread-safe. Every method throws an {@link Outage} if
 * the registry gives no usable answer.
 */
public interface TopicSerde<T> {
  /** Makes sure that the registry knows our schema, so that writing will not have to ask it. */
  void prepare();

  /** Encodes a value. A serde that was plugged in may also add to the headers. */
  byte[] write(T value, Headers headers);

  /**
   * Decodes a value, or throws a {@link dev.coppice.network.model.Refusal} if the fault is the
   * record's.
   */
  default T read(byte[] bytes, Headers headers) {
    return read(bytes, headers, RulesVersion.CURRENT);
  }

  /** As {@link #read(byte[], Headers)}, by the rules that judge or judged the record. */
  T read(byte[] bytes, Headers headers, RulesVersion rules);

  /** The id of the value's schema if reading it would ask the registry, else null. */
  @Nullable Object unknownSchema(byte[] bytes, Headers headers);
}
