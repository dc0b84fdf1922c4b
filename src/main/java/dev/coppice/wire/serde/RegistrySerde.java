package dev.coppice.wire.serde;

import dev.coppice.network.Reason;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.RulesVersion;
import dev.coppice.wire.avro.AvroOutput;
import dev.coppice.wire.avro.Codec;
import dev.coppice.wire.avro.EventCodec;
import dev.coppice.wire.avro.WriterSchema;
import dev.coppice.wire.registry.RegistryClient;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Avro behind a {@link SchemaId}, with schemas from the registry. We write the id in front. */
final class RegistrySerde<T> implements TopicSerde<T> {

  private final Codec<T> codec;
  private final String subject;
  private final RegistryClient registry;
  private final Map<Object, WriterSchema<T>> writers = new ConcurrentHashMap<>();
  private volatile byte @Nullable [] prefix;

  RegistrySerde(Codec<T> codec, String topic, RegistryClient registry) {
    this.codec = codec;
    this.subject = topic + "-value";
    this.registry = registry;
  }

  @Override
  public void prepare() {
    prefix();
  }

  @Override
  public byte[] write(T value, Headers headers) {
    AvroOutput out = new AvroOutput();
    out.raw(prefix());
    codec.write(value, out);
    return out.toArray();
  }

  @Override
  public T read(byte[] bytes, Headers headers, RulesVersion rules) {
    SchemaId named = SchemaId.of(bytes, headers);
    if (named == null) {
      throw new Refusal(
          Reason.NOT_AVRO,
          (SchemaId.inHeader(headers) != null ? "The header " + SchemaId.HEADER : "The value")
              + " does not start with a schema id, so this is not Avro in Confluent's wire format. Use an Avro serializer for the schema registry"
              + (codec instanceof EventCodec ? ", or send a JSON object." : "."));
    }
    WriterSchema<T> writer = writers.get(named.id());
    if (writer == null) {
      writer = fetch(named.id());
      writers.put(named.id(), writer);
    }
    return writer.read(bytes, named.bodyStart(), rules);
  }

  @Override
  public @Nullable Object unknownSchema(byte[] bytes, Headers headers) {
    SchemaId named = SchemaId.of(bytes, headers);
    return named == null || writers.containsKey(named.id()) ? null : named.id();
  }

  private WriterSchema<T> fetch(Object id) {
    RegistryClient.Stored stored =
        registry
            .schema(id, subject)
            .orElseThrow(
                () ->
                    new Refusal(
                        Reason.UNKNOWN_SCHEMA,
                        "The registry has no schema "
                            + id
                            + ". Check that the producer uses the same registry as the service."));
    return WriterSchema.of(codec, stored.avro(), stored.validNames());
  }

  private byte[] prefix() {
    byte[] known = prefix;
    if (known == null) {
      int id = registry.idOf(subject, codec);
      writers.put(id, WriterSchema.of(codec, codec.schema, true));
      known = ByteBuffer.allocate(SchemaId.ID_LENGTH).put((byte) 0).putInt(id).array();
      prefix = known;
    }
    return known;
  }
}
