package dev.coppice.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.Outcome;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.Refusal;
import dev.coppice.wire.avro.RecommendationCodec;
import dev.coppice.wire.avro.RecommendationParts;
import dev.coppice.wire.avro.RejectionCodec;
import dev.coppice.wire.kafka.PartPlace;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.serde.HistoryValues;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** One partition of recommendations or of rejections, as whole outcomes in order. */
final class PublishedOutcomes implements AutoCloseable {
  private final DeploymentTopics logs;
  private final PartitionReader reader;
  private final ReplayStart start;
  private final ReplayScope scope;
  private final boolean rejections;
  private final RecommendationParts parts = new RecommendationParts();
  private @Nullable Outcome next;
  private long nextOffset;
  private List<PartPlace> places = List.of();

  PublishedOutcomes(
      DeploymentTopics logs, String topic, int partition, ReplayStart start, ReplayScope scope) {
    this.start = start;
    this.logs = logs;
    this.scope = scope;
    this.rejections = topic.equals(logs.topics().rejections());
    this.reader =
        logs.from(
            topic,
            partition,
            rejections ? start.offsets().rejections() : start.offsets().recommendations(),
            scope.only());
  }

  /** The next outcome of any network, among the records known so far. */
  @Nullable Outcome peekAny() {
    if (next == null) {
      nextOffset = reader.offset();
    }
    while (next == null) {
      ConsumerRecord<byte[], byte[]> record = reader.take();
      if (record == null) {
        return null;
      }
      next = read(record);
    }
    return next;
  }

  /**
   * The next outcome of any network, dropping those out of scope that belong before {@code offset}.
   */
  @Nullable Outcome peekFrom(long offset) {
    Outcome outcome = peekAny();
    while (outcome != null
        && outcome.sourceOffset() < offset
        && !scope.covers(outcome.networkId())) {
      skip();
      outcome = peekAny();
    }
    return outcome;
  }

  /** As {@link #peekFrom}, waiting for open transactions if no outcome is known. */
  @Nullable Outcome peekSettled(long offset) {
    if (peekFrom(offset) == null) {
      reader.catchUp();
    }
    if (peekFrom(offset) == null) {
      reader.settle();
    }
    return peekFrom(offset);
  }

  /** Where the next outcome starts in the topic. */
  long offset() {
    peekAny();
    return nextOffset;
  }

  /** Where the parts of the next recommendation's event lie, if it says. */
  List<PartPlace> places() {
    return places;
  }

  void catchUp() {
    reader.catchUp();
  }

  void settle() {
    reader.settle();
  }

  void skip() {
    next = null;
  }

  @Override
  public void close() {
    reader.close();
  }

  private @Nullable Outcome read(ConsumerRecord<byte[], byte[]> record) {
    try {
      if (rejections) {
        Rejection rejection =
            HistoryValues.readOutcome(logs.serdes().rejections(), RejectionCodec.INSTANCE, record);
        return start.passesOver(rejection) ? null : rejection;
      }
      Recommendation part =
          HistoryValues.readOutcome(
              logs.serdes().recommendations(), RecommendationCodec.INSTANCE, record);
      if (!Arrays.equals(part.networkId().getBytes(UTF_8), record.key())) {
        return junk(record, "a recommendation whose key is not its networkId");
      }
      places = part.part() == 1 ? PartPlace.of(record.headers()) : places;
      Recommendation whole = parts.add(part);
      // Parts are committed together, so the rest would be here.
      return whole != null || reader.peek() != null
          ? whole
          : junk(
              record,
              "part "
                  + part.part()
                  + " of "
                  + part.parts()
                  + " of version "
                  + part.version()
                  + ", and no more");
    } catch (Refusal refusal) {
      return junk(record, refusal.getMessage());
    }
  }

  private @Nullable Outcome junk(ConsumerRecord<byte[], byte[]> record, String found) {
    if (!scope.reportsJunk() || !(rejections || scope.coversKey(record.key()))) {
      return null;
    }
    throw new Diverged(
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
