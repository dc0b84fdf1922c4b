package dev.coppice.wire.avro;

import dev.coppice.network.model.RulesVersion;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** One writer's schema, with its reader under each version of the rules. Thread-safe. */
public final class WriterSchema<T> {
  private final List<ValueReader<T>> readers;

  private WriterSchema(Function<RulesVersion, ValueReader<T>> reader) {
    readers =
        Arrays.stream(RulesVersion.values())
            .map(rules -> ValueReader.orRefusing(() -> reader.apply(rules)))
            .toList();
  }

  /**
   * Prepares to read a schema's values as the codec's type.
   *
   * @param writer null if the registry's schema is not Avro
   * @param validNames whether Avro's strict parser takes its names
   */
  @SuppressWarnings("unchecked") // The event codec's T is NetworkEvent.
  public static <T> WriterSchema<T> of(
      Codec<T> codec, @Nullable Schema writer, boolean validNames) {
    return new WriterSchema<>(
        rules -> {
          if (writer == null || (!validNames && !rules.readsOtherWriters())) {
            throw SchemaResolver.incompatible(codec, "it is not valid Avro");
          }
          if (!(codec instanceof EventCodec)) {
            return new SchemaResolver<>(codec, writer);
          }
          if (!rules.readsOtherWriters()) {
            return new SchemaResolver<>(codec, writer, 1);
          }
          SchemaResolver.checkSize(codec, writer);
          return SchemaResolver.ownFormat(codec, writer) > 0
              ? new SchemaResolver<>(codec, writer)
              : (ValueReader<T>) new ForeignEventReader(writer);
        });
  }

  public T read(byte[] bytes, int from, RulesVersion rules) {
    return readers.get(rules.number() - 1).read(bytes, from);
  }
}
