package dev.coppice.snapshot;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Refusal;
import dev.coppice.wire.avro.RecommendationCodec;
import dev.coppice.wire.avro.RecommendationParts;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.PartPlace;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.serde.HistoryValues;
import dev.coppice.wire.serde.Serdes;
import java.util.ArrayDeque;
import java.util.Arrays;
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
 * Reads whole recommendations from chosen spans of one partition. It decodes only those of the
 * wanted networks, and passes over records that are none. Not thread-safe.
 */
public final class RecommendationScan implements AutoCloseable {
  /**
   * One recommendation, and where it lies.
   *
   * @param parts those of its event, if it came in parts and the service said where they lie
   */
  public record Found(
      Recommendation recommendation, long from, long to, long bytes, List<PartPlace> parts) {}

  private static final int PROGRESS_STEP = 512;

  private final Serdes serdes;
  private final PartitionReader reader;
  private final Deque<Span> spans = new ArrayDeque<>();
  private Predicate<String> wanted = id -> true;
  private @Nullable Found next;
  private long records;

  public RecommendationScan(Cluster cluster, Serdes serdes, int partition) {
    this.serdes = serdes;
    this.reader =
        new PartitionReader(
            cluster, new TopicPartition(cluster.topics().recommendations(), partition), 0);
  }

  /** Starts over. The spans may overlap, and come in any order. */
  public void read(Collection<Span> chosen, Predicate<String> networks) {
    spans.clear();
    chosen.stream()
        .sorted(Comparator.comparingLong(Span::from))
        .forEach(
            span -> {
              Span last = spans.peekLast();
              spans.add(
                  last != null && span.from() <= last.to()
                      ? new Span(spans.removeLast().from(), Math.max(last.to(), span.to()))
                      : span);
            });
    wanted = networks;
    next = null;
    if (!spans.isEmpty()) {
      reader.seek(spans.getFirst().from());
    }
  }

  /**
   * The next recommendation, without taking it, or null if the known end comes first.
   *
   * @param time the scan stops at the first record of any network that is later than this
   * @param progress run now and then between recommendations, so it may throw to pause the scan
   */
  public @Nullable Found peek(long time, Runnable progress) {
    while (next == null && !spans.isEmpty()) {
      if (++records % PROGRESS_STEP == 0) {
        progress.run();
      }
      ConsumerRecord<byte[], byte[]> record = reader.peek();
      if (record == null) {
        return null;
      } else if (record.offset() >= spans.getFirst().to()) {
        spans.removeFirst();
        if (!spans.isEmpty()) {
          reader.seek(Math.max(record.offset(), spans.getFirst().from()));
        }
      } else if (record.key() != null && wanted.test(new String(record.key(), UTF_8))) {
        next = join(record);
      } else if (record.timestamp() > time
          && record.timestampType() == TimestampType.CREATE_TIME
          && decode(record) != null) {
        return null;
      } else {
        reader.take();
      }
    }
    return next != null && next.recommendation().timestamp() <= time ? next : null;
  }

  /** As {@link #peek}, and takes it. */
  public @Nullable Found take(long time, Runnable progress) {
    Found found = peek(time, progress);
    if (found != null) {
      next = null;
    }
    return found;
  }

  /** Where the scan stands. */
  public long offset() {
    return next != null ? next.from() : reader.sought();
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

  /** Takes the records of one recommendation, which lie together. Null if they are none. */
  private @Nullable Found join(ConsumerRecord<byte[], byte[]> first) {
    RecommendationParts parts = new RecommendationParts();
    long bytes = 0;
    for (ConsumerRecord<byte[], byte[]> record = first; record != null; record = reader.peek()) {
      Recommendation part = decode(record);
      if (part != null && part.part() == 1 && record.offset() > first.offset()) {
        return null;
      }
      reader.take();
      bytes += record.serializedValueSize();
      try {
        Recommendation whole = part == null ? null : parts.add(part);
        if (whole != null) {
          return new Found(
              whole, first.offset(), record.offset() + 1, bytes, PartPlace.of(first.headers()));
        }
      } catch (Refusal outOfOrder) {
        return null;
      }
      if (part == null && record.offset() == first.offset()) {
        return null;
      }
    }
    return null;
  }

  private @Nullable Recommendation decode(ConsumerRecord<byte[], byte[]> record) {
    try {
      Recommendation r =
          HistoryValues.readOutcome(serdes.recommendations(), RecommendationCodec.INSTANCE, record);
      return Arrays.equals(r.networkId().getBytes(UTF_8), record.key()) ? r : null;
    } catch (Refusal junk) {
      return null;
    }
  }
}
