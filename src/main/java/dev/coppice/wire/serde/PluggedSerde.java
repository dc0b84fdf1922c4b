package dev.coppice.wire.serde;

import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import dev.coppice.network.Reason;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.RulesVersion;
import dev.coppice.wire.Outage;
import dev.coppice.wire.avro.AvroInput;
import dev.coppice.wire.avro.Codec;
import dev.coppice.wire.avro.SchemaResolver;
import dev.coppice.wire.avro.WriterSchema;
import dev.coppice.wire.registry.RegistryClient;
import java.io.EOFException;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Serde;
import org.jspecify.annotations.Nullable;

/** Leaves the wire format to the deployment's own {@code Serde<GenericRecord>}. */
final class PluggedSerde<T> implements TopicSerde<T> {
  private final Codec<T> codec;
  private final String topic;
  private final Serde<GenericRecord> serde;
  private final Map<Schema, WriterSchema<T>> writers = new ConcurrentHashMap<>();

  /** The schema ids that the serde has read a value of, and so is taken to have cached. */
  private final Set<Object> met = ConcurrentHashMap.newKeySet();

  PluggedSerde(Codec<T> codec, String topic, Serde<GenericRecord> serde) {
    this.codec = codec;
    this.topic = topic;
    this.serde = serde;
  }

  @SuppressWarnings("unchecked") // Type arguments are erased; the first use checks this one.
  static Serde<GenericRecord> load(Settings settings) {
    String name = settings.get(Setting.SERDE_CLASS);
    try {
      Serde<GenericRecord> serde =
          (Serde<GenericRecord>)
              Class.forName(name).asSubclass(Serde.class).getConstructor().newInstance();
      Map<String, String> config = new HashMap<>(settings.asMap());
      config.put(Setting.SCHEMA_REGISTRY_URL.key(), settings.get(Setting.SCHEMA_REGISTRY_URL));
      serde.configure(config, false);
      return serde;
    } catch (ReflectiveOperationException | ClassCastException e) {
      throw new SetupException(
          "Cannot use serde.class "
              + name
              + " ("
              + e.getClass().getSimpleName()
              + "). Name a Serde<GenericRecord> that is on the class path and has a public constructor without arguments.",
          e);
    }
  }

  @Override
  public void prepare() {
    // A serde has no such call: it registers the schema with the first value.
  }

  @Override
  public byte[] write(T value, Headers headers) {
    GenericRecord record = SchemaResolver.toRecord(codec.schema, codec.encode(value));
    try {
      return serde.serializer().serialize(topic, headers, record);
    } catch (RuntimeException e) {
      throw outage(e);
    }
  }

  @Override
  public T read(byte[] bytes, Headers headers, RulesVersion rules) {
    GenericRecord record;
    try {
      record = serde.deserializer().deserialize(topic, headers, bytes);
    } catch (RuntimeException e) {
      throw classify(e);
    }
    if (record == null) {
      throw AvroInput.malformed("serde.class found no record in it");
    }
    SchemaId named = SchemaId.of(bytes, headers);
    if (named != null) {
      met.add(named.id());
    }
    return writers
        .computeIfAbsent(record.getSchema(), writer -> WriterSchema.of(codec, writer, true))
        .read(SchemaResolver.toBytes(record), 0, rules);
  }

  @Override
  public @Nullable Object unknownSchema(byte[] bytes, Headers headers) {
    SchemaId named = SchemaId.of(bytes, headers);
    return named == null || met.contains(named.id()) ? null : named.id();
  }

  /** Confluent's serde wraps registry trouble and bad bytes alike, so the causes have to tell. */
  private RuntimeException classify(RuntimeException failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      boolean fromRegistry = cause.getClass().getSimpleName().equals("RestClientException");
      if (fromRegistry
          && String.valueOf(cause.getMessage())
              .contains(Integer.toString(RegistryClient.NO_SUCH_SCHEMA))) {
        return new Refusal(
            Reason.UNKNOWN_SCHEMA,
            "The registry does not have the record's schema. Check that the producer uses the same registry as the service.");
      }
      if (fromRegistry
          || cause instanceof ApiException
          || (cause instanceof IOException && !(cause instanceof EOFException))) {
        return outage(failure);
      }
    }
    return AvroInput.malformed("serde.class refused it");
  }

  private Outage outage(RuntimeException cause) {
    return new Outage(
        "The serde "
            + serde.getClass().getName()
            + " failed ("
            + cause.getMessage()
            + "). Check the schema registry and its settings.",
        cause);
  }
}
