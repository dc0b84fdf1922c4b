package dev.coppice.wire.outcomes;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.config.Topics;
import dev.coppice.network.Recommendation;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.serde.Serdes;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.TimestampType;
import org.jspecify.annotations.Nullable;

/**
 * Reads whole outcomes from chosen spans of one partition, up to a known end. It decodes only the
 * records of the wanted networks. Not thread-safe.
 */
public final class OutcomeReader implements AutoCloseable {
  private static final int PROGRESS_STEP = 512;

  private final Serdes serdes;
  private final Topics topics;
  private final PartitionReader reader;
  private final Deque<Span> spans = new ArrayDeque<>();
  private OutcomeDecoder decoder;
  private Predicate<String> wanted = id -> true;
  private @Nullable Published next;
  private long records;

  /** It reads nothing until it is told where. */
  public OutcomeReader(PartitionReader reader, Serdes serdes, Topics topics) {
    this.reader = reader;
    this.serdes = serdes;
    this.topics = topics;
    decoder = new OutcomeDecoder(serdes, topics, true, OutcomeDecoder.JunkHandler.LOGGED);
  }

  public static OutcomeReader ofRecommendations(Cluster cluster, Serdes serdes, int partition) {
    return new OutcomeReader(
        new PartitionReader(
            cluster, new TopicPartition(cluster.topics().recommendations(), partition), 0),
        serdes,
        cluster.topics());
  }

  /**
   * Starts over, with the records that have these keys. The spans may overlap, and come in any
   * order.
   */
  public void read(Collection<Span> chosen, Predicate<String> networks) {
    read(chosen, networks, true, OutcomeDecoder.JunkHandler.LOGGED);
  }

  /** As {@link #read(Collection, Predicate)}, with the last two as in {@link OutcomeDecoder}. */
  public void read(
      Collection<Span> chosen,
      Predicate<String> networks,
      boolean mayBeTorn,
      OutcomeDecoder.JunkHandler junk) {
    spans.clear();
    for (Span span : chosen.stream().sorted(Comparator.comparingLong(Span::from)).toList()) {
      Span last = spans.peekLast();
      spans.add(
          last != null && span.from() <= last.to()
              ? new Span(spans.removeLast().from(), Math.max(last.to(), span.to()))
              : span);
    }
    wanted = networks;
    next = null;
    decoder = new OutcomeDecoder(serdes, topics, mayBeTorn, junk);
    if (!spans.isEmpty()) {
      reader.seek(spans.getFirst().from());
    }
  }

  /** Turns to all outcomes in a stretch of any partition, with the same consumer. */
  public void moveTo(TopicPartition log, long from, long knownEnd) {
    reader.moveTo(log, from, knownEnd);
    read(List.of(Span.tail(from)), id -> true);
  }

  /** The recommendation that starts at an offset, or null. The reader is left anywhere. */
  public @Nullable Recommendation recommendationAt(long offset) {
    if (offset >= knownEnd()) {
      settle();
    }
    read(List.of(Span.at(offset)), id -> true);
    Published found = take();
    return found == null ? null : found.recommendation();
  }

  /** The next outcome, without taking it, or null if the known end comes first. */
  public @Nullable Published peek() {
    return peek(Long.MAX_VALUE, () -> {});
  }

  public @Nullable Published take() {
    return take(Long.MAX_VALUE, () -> {});
  }

  /**
   * Takes the next outcome, or returns null if the known end comes first.
   *
   * @param time reading stops at the first outcome of any network that is later than this
   * @param progress run now and then, and may throw to pause the reading
   */
  public @Nullable Published take(long time, Runnable progress) {
    Published found = peek(time, progress);
    if (found != null) {
      next = null;
    }
    return found;
  }

  /** Where the outcomes start that have not been taken. It asks no broker. */
  public long offset() {
    return next != null ? next.from() : decoder.unfinished().orElse(reader.sought());
  }

  /** Where the next outcome starts, or the known end if there is none. */
  public long nextOffset() {
    Published found = peek();
    return found != null ? found.from() : reader.offset();
  }

  public long knownEnd() {
    return reader.knownEnd();
  }

  /** Moves the known end to what is committed now. */
  public void catchUp() {
    reader.catchUp();
  }

  /** Moves the known end past the transactions that are open now. */
  public void settle() {
    reader.settle();
  }

  @Override
  public void close() {
    reader.close();
  }

  private @Nullable Published peek(long time, Runnable progress) {
    while (next == null && !spans.isEmpty()) {
      if (++records % PROGRESS_STEP == 0) {
        progress.run();
      }
      boolean midway = decoder.unfinished().isPresent();
      ConsumerRecord<byte[], byte[]> record = midway ? nextPart() : reader.peek();
      if (record == null) {
        decoder.giveUp();
        return null;
      } else if (!midway && record.offset() >= spans.getFirst().to()) {
        spans.removeFirst();
        if (!spans.isEmpty()) {
          reader.seek(Math.max(record.offset(), spans.getFirst().from()));
        }
      } else if (wanted.test(record.key() == null ? "" : new String(record.key(), UTF_8))) {
        next = decoder.add(record);
        reader.take();
      } else if (!midway
          && record.timestamp() > time
          && record.timestampType() == TimestampType.CREATE_TIME
          && decoder.isOutcome(record)) {
        return null;
      } else {
        reader.take();
      }
    }
    return next != null && next.outcome().timestamp() <= time ? next : null;
  }

  /**
   * The known end may lie among the parts of a recommendation, if it was read while they were
   * written.
   */
  private @Nullable ConsumerRecord<byte[], byte[]> nextPart() {
    if (reader.peek() == null) {
      reader.settle();
    }
    return reader.peek();
  }
}
