package dev.coppice.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.Outcome;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.Refusal;
import dev.coppice.wire.avro.RecommendationParts;
import dev.coppice.wire.kafka.PartitionReader;
import java.util.Arrays;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** One partition of recommendations or of rejections, as whole outcomes in order. */
final class PublishedOutcomes implements AutoCloseable {
  private final DeploymentTopics logs;
  private final PartitionReader cursor;
  private final boolean rejections;
  private final byte @Nullable [] onlyKey;
  private final @Nullable String only;
  private final RecommendationParts parts = new RecommendationParts();
  private @Nullable Outcome next;

  /** With {@code only}, leaves out what is known to concern another network. */
  PublishedOutcomes(DeploymentTopics logs, String topic, int partition, @Nullable String only) {
    this.logs = logs;
    this.only = only;
    this.onlyKey = only == null ? null : only.getBytes(UTF_8);
    this.rejections = topic.equals(logs.topics().rejections());
    this.cursor = logs.fromStart(topic, partition, only);
  }

  /** The next outcome among the records known so far. */
  @Nullable Outcome peek() {
    while (next == null) {
      ConsumerRecord<byte[], byte[]> record = cursor.take();
      if (record == null) {
        return null;
      }
      next = read(record);
    }
    return next;
  }

  /** The next outcome, asking the broker again if none is known. */
  @Nullable Outcome peekFresh() {
    if (peek() == null) {
      cursor.catchUp();
    }
    return peek();
  }

  /** The next outcome, waiting for open transactions if none is committed. */
  @Nullable Outcome peekSettled() {
    if (peekFresh() == null) {
      cursor.settle();
    }
    return peek();
  }

  void catchUp() {
    cursor.catchUp();
  }

  void skip() {
    next = null;
  }

  @Override
  public void close() {
    cursor.close();
  }

  private @Nullable Outcome read(ConsumerRecord<byte[], byte[]> record) {
    byte[] value = record.value() == null ? new byte[0] : record.value();
    try {
      if (rejections) {
        Rejection rejection = logs.serdes().rejections().read(value, record.headers());
        return only == null || rejection.networkId() == null || only.equals(rejection.networkId())
            ? rejection
            : null;
      }
      if (onlyKey != null && !Arrays.equals(onlyKey, record.key())) {
        return null;
      }
      Recommendation part = logs.serdes().recommendations().read(value, record.headers());
      if (!Arrays.equals(part.networkId().getBytes(UTF_8), record.key())) {
        throw unreadable(record, "a recommendation whose key is not its networkId");
      }
      Recommendation whole = parts.add(part);
      if (whole == null && cursor.peek() == null) {
        // Parts are committed together, so the rest would be here.
        throw unreadable(
            record,
            "part "
                + part.part()
                + " of "
                + part.parts()
                + " of version "
                + part.version()
                + ", and no more");
      }
      return whole;
    } catch (Refusal refusal) {
      throw unreadable(record, refusal.getMessage());
    }
  }

  private static Diverged unreadable(ConsumerRecord<byte[], byte[]> record, String found) {
    return new Diverged(
        new Divergence(
            Divergence.Kind.UNREADABLE_OUTCOME,
            record.key() == null ? null : new String(record.key(), UTF_8),
            null,
            record.topic(),
            record.partition(),
            record.offset(),
            null,
            "an outcome",
            found));
  }
}
