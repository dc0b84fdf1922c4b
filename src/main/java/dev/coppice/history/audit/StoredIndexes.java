package dev.coppice.history.audit;

import dev.coppice.snapshot.IndexChain;
import dev.coppice.snapshot.IndexEntry;
import dev.coppice.snapshot.IndexRecord;
import dev.coppice.snapshot.PartitionIndex;
import dev.coppice.snapshot.SnapshotReader;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.PartitionReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The indexes of one partition that an audit has to check, in the order of their events. */
final class StoredIndexes implements AutoCloseable {
  /** An index, and the offset of its record. The next one may change it. */
  record Stored(long offset, boolean isWhole, IndexChain chain) {
    PartitionIndex index() {
      return chain.index();
    }
  }

  private final AuditStart start;
  private final SnapshotReader reader;
  private final List<SnapshotReader.Listed> listed = new ArrayList<>();
  private @Nullable PartitionIndex earlier;
  private long end;

  StoredIndexes(AuditStart start) {
    this.start = start;
    Cluster cluster = start.logs().cluster();
    reader = new SnapshotReader(cluster, start.partition());
    if (start.starts().index() == Long.MAX_VALUE) {
      return;
    }
    ResumePoint.Partition place = start.place();
    TopicPartition log = new TopicPartition(cluster.topics().index(), start.partition());
    Long checked = place == null ? null : place.index();
    // The topic may have been made anew since the earlier audit.
    long from = checked == null || checked > cluster.end(log) ? 0 : checked;
    try (PartitionReader records =
        new PartitionReader(cluster, log, Math.max(from, start.starts().index()))) {
      for (ConsumerRecord<byte[], byte[]> record = records.take();
          record != null;
          record = records.take()) {
        byte[] value = record.value();
        if (start.undamaged(record.offset(), null, null, () -> IndexRecord.decode(value))
            instanceof IndexRecord.Index index) {
          listed.add(new SnapshotReader.Listed(record.offset(), record.timestamp(), index));
        }
      }
      end = records.knownEnd();
      earlier = from == 0 ? null : reader.lastBefore(from);
    } catch (RuntimeException e) {
      reader.close();
      throw e;
    }
    listed.sort(Comparator.comparingLong(one -> one.record().events()));
  }

  SnapshotReader reader() {
    return reader;
  }

  /** The last index that the earlier audit checked, if this one goes on from that. */
  @Nullable PartitionIndex earlier() {
    return earlier;
  }

  /** A network's entry in that index, unless the earlier audit had to leave the network out. */
  @Nullable IndexEntry checkedEntry(String networkId) {
    return earlier == null || !start.checkpoints().containsKey(networkId)
        ? null
        : earlier.entry(networkId);
  }

  /** Where the index topic ended when these were listed. */
  long end() {
    return end;
  }

  /** Goes through them once. Those of which some records have been deleted are left out. */
  Cursor cursor() {
    return new Cursor();
  }

  @Override
  public void close() {
    reader.close();
  }

  final class Cursor {
    private final Iterator<SnapshotReader.Listed> rest = listed.iterator();
    private @Nullable IndexChain last;
    private @Nullable Stored next;

    @Nullable Stored peek() {
      while (next == null && rest.hasNext()) {
        SnapshotReader.Listed one = rest.next();
        IndexChain before = last;
        IndexChain chain =
            start.undamaged(one.offset(), null, null, () -> reader.checkedIndex(one, before));
        if (chain != null) {
          last = chain;
          next = new Stored(one.offset(), !chain.equals(before), chain);
        }
      }
      return next;
    }

    @Nullable Stored take() {
      Stored taken = peek();
      next = null;
      return taken;
    }
  }
}
