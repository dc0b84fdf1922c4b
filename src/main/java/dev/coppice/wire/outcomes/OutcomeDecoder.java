package dev.coppice.wire.outcomes;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.config.Topics;
import dev.coppice.network.Outcome;
import dev.coppice.network.Reason;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import dev.coppice.wire.avro.RecommendationCodec;
import dev.coppice.wire.avro.RecommendationParts;
import dev.coppice.wire.avro.RejectionCodec;
import dev.coppice.wire.kafka.PartPlace;
import dev.coppice.wire.serde.HistoryValues;
import dev.coppice.wire.serde.Serdes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns the records of one partition into whole outcomes. It alone decides what is no outcome: a
 * record that does not decode, a recommendation under another key than its network's id, and parts
 * that do not add up. Such a record never costs the outcomes around it. Not thread-safe.
 */
public final class OutcomeDecoder {
  private static final Logger LOG = LoggerFactory.getLogger(OutcomeDecoder.class);

  /** Told of each record that is no outcome, and what it is instead. */
  public interface JunkHandler {
    JunkHandler LOGGED =
        (record, found) ->
            LOG.warn(
                "Offset {} of {}-{} is no outcome, and is left out. Run 'coppice audit'. {}",
                record.offset(),
                record.topic(),
                record.partition(),
                Text.printable(found));

    void found(ConsumerRecord<byte[], byte[]> record, String found);
  }

  private final Serdes serdes;
  private final Topics topics;
  private final JunkHandler junk;
  private final List<Recommendation> parts = new ArrayList<>();
  private @Nullable ConsumerRecord<byte[], byte[]> first;
  private long bytes;
  private boolean mayBeTorn;

  /**
   * {@code mayBeTorn} says that the first parts of the first recommendation may have been deleted.
   */
  public OutcomeDecoder(Serdes serdes, Topics topics, boolean mayBeTorn, JunkHandler junk) {
    this.serdes = serdes;
    this.topics = topics;
    this.mayBeTorn = mayBeTorn;
    this.junk = junk;
  }

  /**
   * Takes the next record, and returns the outcome that it completes, if any. After an {@link
   * Outage} the same record may be given again.
   */
  public @Nullable Published add(ConsumerRecord<byte[], byte[]> record) {
    Outcome outcome;
    try {
      outcome = decode(record);
    } catch (Refusal refusal) {
      junk.found(record, String.valueOf(refusal.getMessage()));
      return null;
    }
    return outcome instanceof Recommendation part
        ? join(record, part)
        : new Published(
            outcome, record.offset(), record.offset() + 1, record.serializedValueSize(), List.of());
  }

  /** Where the recommendation starts that still lacks parts, or empty if none does. */
  OptionalLong unfinished() {
    return first == null ? OptionalLong.empty() : OptionalLong.of(first.offset());
  }

  /** The missing parts will not come. */
  void giveUp() {
    ConsumerRecord<byte[], byte[]> record = first;
    if (record != null) {
      String found = describe(parts.get(parts.size() - 1)) + ", and no more";
      first = null;
      parts.clear();
      junk.found(record, found);
    }
  }

  boolean isOutcome(ConsumerRecord<byte[], byte[]> record) {
    try {
      decode(record);
      return true;
    } catch (Refusal refusal) {
      return false;
    }
  }

  private Outcome decode(ConsumerRecord<byte[], byte[]> record) {
    if (record.topic().equals(topics.rejections())) {
      return HistoryValues.readOutcome(serdes.rejections(), RejectionCodec.INSTANCE, record);
    }
    Recommendation part =
        HistoryValues.readOutcome(serdes.recommendations(), RecommendationCodec.INSTANCE, record);
    if (!Arrays.equals(part.networkId().getBytes(UTF_8), record.key())) {
      throw new Refusal(Reason.KEY_MISMATCH, "a recommendation whose key is not its networkId");
    }
    return part;
  }

  private @Nullable Published join(ConsumerRecord<byte[], byte[]> record, Recommendation part) {
    if (part.part() == 1 && part.parts() >= 1) {
      giveUp();
      mayBeTorn = false;
      first = record;
      bytes = 0;
    } else if (parts.isEmpty() || !RecommendationParts.follows(parts.get(parts.size() - 1), part)) {
      if (!mayBeTorn) {
        junk.found(record, describe(part) + ", without the part before it");
      }
      return null;
    }
    parts.add(part);
    bytes += record.serializedValueSize();
    if (part.part() < part.parts()) {
      return null;
    }
    ConsumerRecord<byte[], byte[]> start = Objects.requireNonNull(first);
    Published whole =
        new Published(
            RecommendationParts.join(parts),
            start.offset(),
            record.offset() + 1,
            bytes,
            PartPlace.of(start.headers()));
    first = null;
    parts.clear();
    return whole;
  }

  private static String describe(Recommendation part) {
    return "part " + part.part() + " of " + part.parts() + " of version " + part.version();
  }
}
