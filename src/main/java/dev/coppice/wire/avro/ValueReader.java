package dev.coppice.wire.avro;

import dev.coppice.network.model.Refusal;
import java.util.function.Supplier;

/** Decodes the values of one writer's schema, or throws a {@link Refusal}. */
public interface ValueReader<T> {
  T read(byte[] bytes, int from);

  /** The reader that {@code maker} makes, or one that refuses every value as {@code maker} did. */
  static <T> ValueReader<T> orRefusing(Supplier<ValueReader<T>> maker) {
    try {
      return maker.get();
    } catch (Refusal refusal) {
      return (bytes, from) -> {
        throw refusal;
      };
    }
  }
}
