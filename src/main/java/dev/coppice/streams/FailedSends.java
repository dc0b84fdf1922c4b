package dev.coppice.streams;

import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.streams.errors.ErrorHandlerContext;
import org.apache.kafka.streams.errors.ProductionExceptionHandler;

/**
 * Ends the stream thread when a record cannot be written, so that a new one starts from the last
 * commit. Kafka's own handler would revive the task in place, which {@link StreamsSettings}
 * explains is unsafe. Public, since Kafka Streams creates it.
 */
public final class FailedSends implements ProductionExceptionHandler {
  @Override
  public Response handleError(
      ErrorHandlerContext context, ProducerRecord<byte[], byte[]> record, Exception failure) {
    return Response.fail();
  }

  @Override
  public void configure(Map<String, ?> config) {}
}
