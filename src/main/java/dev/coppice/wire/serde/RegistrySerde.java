package dev.coppice.wire.serde;

import dev.coppice.network.Reason;
import dev.coppice.network.model.Refusal;
import dev.coppice.wire.avro.AvroOutput;
import dev.coppice.wire.avro.Codec;
import dev.coppice.wire.avro.SchemaResolver;
import dev.coppice.wire.registry.RegistryClient;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Confluent's wire format. A schema is named by {@code 0x00} and a 4-byte id, or by {@code 0x01}
 * and a 16-byte GUID, either in a header or in front of the Avro. We write the id in front.
 */
final class RegistrySerde<T> implements TopicSerde<T> {
  private static final String HEADER = "__value_schema_id";
  private static final int ID_LENGTH = 5;
  private static final int GUID_LENGTH = 17;

  private final Codec<T> codec;
  private final String subject;
  private final RegistryClient registry;
  private final Map<Object, SchemaResolver<T>> resolvers = new ConcurrentHashMap<>();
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
  public T read(byte[] bytes, Headers headers) {
    Header header = headers.lastHeader(HEADER);
    byte[] inHeader = header == null ? null : header.value();
    ByteBuffer name = ByteBuffer.wrap(inHeader != null ? inHeader : bytes);
    Object id;
    if (name.limit() >= ID_LENGTH && name.get(0) == 0) {
      id = name.position(1).getInt();
    } else if (name.limit() >= GUID_LENGTH && name.get(0) == 1) {
      id = new UUID(name.position(1).getLong(), name.getLong());
    } else {
      throw new Refusal(
          Reason.NOT_AVRO,
          (inHeader != null ? "The header " + HEADER : "The value")
              + " does not start with a schema id, so this is not Avro in Confluent's wire format."
              + " Use an Avro serializer for the schema registry, or 'coppice send' for JSON.");
    }
    SchemaResolver<T> resolver = resolvers.get(id);
    if (resolver == null) {
      resolver = new SchemaResolver<>(codec, writerSchema(id));
      resolvers.put(id, resolver);
    }
    return resolver.read(bytes, inHeader != null ? 0 : name.position());
  }

  private Schema writerSchema(Object id) {
    try {
      return registry
          .schema(id)
          .orElseThrow(
              () ->
                  new Refusal(
                      Reason.UNKNOWN_SCHEMA,
                      "The registry has no schema "
                          + id
                          + ". Check that the producer uses the same registry as the service."));
    } catch (RegistryClient.NotAvro e) {
      throw SchemaResolver.incompatible(codec, "schema " + id + " is not valid Avro");
    }
  }

  private byte[] prefix() {
    byte[] known = prefix;
    if (known == null) {
      int id = registry.idOf(subject, codec);
      resolvers.put(id, new SchemaResolver<>(codec, codec.schema));
      known = ByteBuffer.allocate(ID_LENGTH).put((byte) 0).putInt(id).array();
      prefix = known;
    }
    return known;
  }
}
