package dev.coppice.wire.serde;

import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Reason;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.RulesVersion;
import dev.coppice.wire.Outage;
import dev.coppice.wire.avro.Codec;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;

/** Decodes records that the service has read or written, whose schemas the registry once had. */
public final class HistoryValues {
  private HistoryValues() {}

  /**
   * Decodes an event that the service could read, so that a missing schema is the registry's loss.
   */
  public static NetworkEvent readEvent(
      Serdes serdes, byte[] value, Headers headers, RulesVersion rules) {
    try {
      return serdes.events().read(value, headers, rules);
    } catch (Refusal refusal) {
      throw refusal.reason() == Reason.UNKNOWN_SCHEMA ? lostSchema(value, headers) : refusal;
    }
  }

  /**
   * Decodes what the service published, or throws a {@link Refusal} if the record is something
   * else.
   */
  public static <T> T readOutcome(
      TopicSerde<T> serde, Codec<T> codec, ConsumerRecord<byte[], byte[]> record) {
    byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
    try {
      return serde.read(value, record.headers());
    } catch (Refusal refusal) {
      SchemaId named = SchemaId.of(value, record.headers());
      boolean lost =
          refusal.reason() == Reason.UNKNOWN_SCHEMA
              && named != null
              && codec.decodes(value, named.bodyStart());
      throw lost ? lostSchema(value, record.headers()) : refusal;
    }
  }

  private static Outage lostSchema(byte[] value, Headers headers) {
    SchemaId named = SchemaId.of(value, headers);
    return new Outage(
        "The registry has lost the schema "
            + (named == null ? "of a record" : named.id())
            + ", which the history was written with. That is no fault of the history. Check that --schema-registry names the service's registry, or restore it from a backup.");
  }
}
