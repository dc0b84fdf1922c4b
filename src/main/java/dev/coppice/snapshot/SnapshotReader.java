package dev.coppice.snapshot;

import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.kafka.RecordsDeleted;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the snapshots and indexes of one partition. They are derived, so one that is missing, that
 * may not be read or that is damaged is passed over, except by the methods that say otherwise. Not
 * thread-safe.
 */
public final class SnapshotReader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SnapshotReader.class);

  /**
   * The most indexes in a row that fail to load, before a search takes all earlier ones for lost.
   */
  private static final int TRIES = 8;

  private static final long FIRST_WINDOW = 8;

  /** An index record, and where and when it was written. */
  public record Listed(long offset, long time, IndexRecord.Index record) {}

  private record Found(long offset, IndexChain chain) {}

  private final Cluster cluster;
  private final int partition;
  private final IntConsumer size;
  private final Map<String, PartitionReader> readers = new HashMap<>();
  private boolean metDeletion;

  public SnapshotReader(Cluster cluster, int partition) {
    this(cluster, partition, nodes -> {});
  }

  /** {@code size} is told each snapshot's count of nodes before they are built, and may throw. */
  public SnapshotReader(Cluster cluster, int partition, IntConsumer size) {
    this.cluster = cluster;
    this.partition = partition;
    this.size = size;
  }

  /** Whether both topics have this partition, and our rights let us see them. */
  public static boolean hasTopics(Cluster cluster, int partition) {
    try {
      return Stream.of(cluster.topics().index(), cluster.topics().snapshots())
          .allMatch(topic -> cluster.partitions(topic).orElse(0) > partition);
    } catch (Outage e) {
      if (e.getCause() instanceof AuthorizationException) {
        return false;
      }
      throw e;
    }
  }

  public @Nullable PartitionIndex latest() {
    return last(index -> true);
  }

  public @Nullable IndexChain latestChain() {
    return bisect(index -> true, true);
  }

  /** The last index whose record lies before this offset of the index topic. */
  public @Nullable PartitionIndex lastBefore(long offset) {
    Found found = hasTopics(cluster, partition) ? lastBetween(starts().index(), offset) : null;
    return found == null ? null : found.chain().index();
  }

  /**
   * The last index that passes a test which earlier ones pass and later ones fail, by bisection.
   */
  public @Nullable PartitionIndex last(Predicate<PartitionIndex> test) {
    IndexChain found = bisect(test, true);
    return found == null ? null : found.index();
  }

  /** The first index that passes a test which earlier ones fail and later ones pass. */
  public @Nullable PartitionIndex first(Predicate<PartitionIndex> test) {
    IndexChain found = bisect(test.negate(), false);
    return found == null ? null : found.index();
  }

  /** The starts of the logs, once an index has been found. */
  LogStarts starts() {
    return LogStarts.of(cluster, partition, true);
  }

  /** Null if it is gone or damaged. */
  public @Nullable Snapshot snapshot(SnapshotRef ref) {
    return orNull(() -> checkedSnapshot(ref));
  }

  /** Null if it is gone. Throws {@link Damaged}. */
  public @Nullable Snapshot checkedSnapshot(SnapshotRef ref) {
    byte[] bytes = read(ref.blob());
    Snapshot snapshot = bytes == null ? null : Snapshot.decode(bytes, size);
    if (snapshot != null
        && (snapshot.network().version() != ref.version()
            || snapshot.recommendation().timestamp() != ref.timestamp())) {
      throw new Damaged("it is of another version or time than its index says");
    }
    return snapshot;
  }

  /**
   * The index that a record gives. Null if some of it is gone. Throws {@link Damaged}.
   *
   * @param earlier is changed and returned, if the record goes on from it
   */
  public @Nullable IndexChain checkedIndex(Listed listed, @Nullable IndexChain earlier) {
    IndexChain chain;
    if (listed.record() instanceof IndexRecord.Changes changes) {
      chain =
          earlier != null && earlier.isFollowedBy(changes)
              ? earlier
              : chainBefore(listed.offset(), changes);
      if (chain != null) {
        chain.add(changes);
      }
    } else {
      BlobRef blob = ((IndexRecord.Whole) listed.record()).blob();
      byte[] bytes = read(blob);
      chain =
          bytes == null
              ? null
              : new IndexChain(PartitionIndex.decode(bytes), listed.offset(), listed.time(), blob);
    }
    if (chain != null && chain.index().events() != listed.record().events()) {
      throw new Damaged("it is not as of the offset that its record gives");
    }
    return chain;
  }

  @Override
  public void close() {
    readers.values().forEach(PartitionReader::close);
    readers.clear();
  }

  private @Nullable IndexChain chainBefore(long offset, IndexRecord.Changes last) {
    if (last.base() < 0 || last.base() >= offset) {
      throw new Damaged("its changes start from no earlier index");
    }
    List<Listed> run = listed(last.base(), offset);
    if (run == null) {
      return null;
    }
    if (run.isEmpty()
        || run.get(0).offset() != last.base()
        || !(run.get(0).record() instanceof IndexRecord.Whole)) {
      throw new Damaged("its changes start from no whole index");
    }
    IndexChain chain = checkedIndex(run.get(0), null);
    if (chain == null) {
      return null;
    }
    for (Listed next : run) {
      if (next.record() instanceof IndexRecord.Changes changes
          && changes.number() < last.number()
          && chain.isFollowedBy(changes)) {
        chain.add(changes);
      }
    }
    if (!chain.isFollowedBy(last)) {
      throw new Damaged("some changes before it are missing");
    }
    return chain;
  }

  private @Nullable IndexChain bisect(Predicate<PartitionIndex> isEarly, boolean wantsEarly) {
    if (!hasTopics(cluster, partition)) {
      return null;
    }
    TopicPartition log = new TopicPartition(cluster.topics().index(), partition);
    // A deletion during the search hides the indexes that it has left, so the search starts again.
    for (long start = cluster.start(log); ; ) {
      metDeletion = false;
      IndexChain found = bisect(start, cluster.stableEnd(log), isEarly, wantsEarly);
      long before = start;
      start = metDeletion ? cluster.start(log) : start;
      if (start == before) {
        return found;
      }
    }
  }

  private @Nullable IndexChain bisect(
      long from, long to, Predicate<PartitionIndex> isEarly, boolean wantsEarly) {
    long low = from;
    long high = to;
    IndexChain best = null;
    // Most questions are about the present, so the last index is tried first.
    for (long probe = high - 1; low < high; probe = (low + high) >>> 1) {
      Found found = lastBetween(low, probe + 1);
      // Indexes are deleted from the start, so a stretch without any counts as early.
      if (found == null || isEarly.test(found.chain().index())) {
        best = found != null && wantsEarly ? found.chain() : best;
        low = probe + 1;
      } else {
        best = wantsEarly ? best : found.chain();
        high = found.offset();
      }
    }
    return best;
  }

  /**
   * Markers, aborted records and requests lie between the indexes, so this looks ever further back.
   */
  private @Nullable Found lastBetween(long low, long high) {
    int tries = 0;
    long to = high;
    for (long window = FIRST_WINDOW; to > low; window *= 4) {
      long from = Math.max(low, to - window);
      List<Listed> run = listed(from, to);
      if (run == null) {
        return null;
      }
      for (int i = run.size() - 1; i >= 0; i--) {
        Listed listed = run.get(i);
        IndexChain chain = orNull(() -> checkedIndex(listed, null));
        if (chain != null) {
          return new Found(listed.offset(), chain);
        } else if (++tries > TRIES) {
          return null;
        }
      }
      to = from;
    }
    return null;
  }

  /** The indexes in a range of offsets that decode, or null if its start is gone. */
  private @Nullable List<Listed> listed(long from, long to) {
    return using(
        cluster.topics().index(),
        from,
        reader -> {
          if (reader.knownEnd() < to) {
            reader.catchUp();
          }
          List<Listed> run = new ArrayList<>();
          reader.seek(from);
          while (reader.sought() < to && reader.peek() != null && reader.offset() < to) {
            ConsumerRecord<byte[], byte[]> record = Objects.requireNonNull(reader.take());
            if (IndexRecord.tryToDecode(record.value()) instanceof IndexRecord.Index index) {
              run.add(new Listed(record.offset(), record.timestamp(), index));
            }
          }
          return run;
        });
  }

  private byte @Nullable [] read(BlobRef blob) {
    ByteArrayOutputStream chunks = new ByteArrayOutputStream();
    for (long offset : blob.offsets()) {
      Optional<ConsumerRecord<byte[], byte[]>> chunk =
          using(
              cluster.topics().snapshots(),
              offset,
              reader -> Optional.ofNullable(reader.recordAt(offset)));
      if (chunk == null) {
        return null;
      }
      chunks.writeBytes(
          chunk
              .map(ConsumerRecord::value)
              .orElseThrow(() -> new Damaged("one of its records is not in the log")));
    }
    byte[] packed = chunks.toByteArray();
    if (!BlobRef.digest(packed).equals(blob.sha256())) {
      throw new Damaged("its bytes are not those that were written");
    }
    return Compression.inflate(packed, blob.bytes());
  }

  /** Null if what it reads has been deleted, or our rights do not let us read it. */
  private <T> @Nullable T using(String topic, long from, Function<PartitionReader, T> reading) {
    try {
      return reading.apply(
          readers.computeIfAbsent(
              topic,
              same ->
                  PartitionReader.forSeeking(
                      cluster, new TopicPartition(topic, partition), Math.max(0, from))));
    } catch (RecordsDeleted gone) {
      metDeletion = true;
      return null;
    } catch (Outage e) {
      if (e.getCause() instanceof AuthorizationException) {
        return null;
      }
      throw e;
    }
  }

  private <T> @Nullable T orNull(Supplier<@Nullable T> reading) {
    try {
      return reading.get();
    } catch (Damaged damaged) {
      LOG.warn(
          "A snapshot or an index of partition {} is passed over, as {}. Run 'coppice audit'.",
          partition,
          damaged.getMessage());
      return null;
    }
  }
}
