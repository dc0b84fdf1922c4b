package dev.coppice.client;

import dev.coppice.wire.Outage;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** Kafka, the registry or the service did not answer. The message says which, and what to check. */
public final class UnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  UnavailableException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  /** Runs a call, turning every kind of outage into this one. */
  static <T> T guard(Supplier<T> call) {
    try {
      return call.get();
    } catch (Outage e) {
      throw new UnavailableException(String.valueOf(e.getMessage()), e);
    } catch (InterruptException e) {
      throw e;
    } catch (KafkaException e) {
      throw new UnavailableException(
          "Kafka gave no usable answer ("
              + e.getMessage()
              + "). Check the brokers and the access rights.",
          e);
    }
  }
}
