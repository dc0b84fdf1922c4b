package dev.coppice.snapshot;

import dev.coppice.config.SetupException;
import dev.coppice.network.Recommendation;
import dev.coppice.wire.avro.AvroInput;
import dev.coppice.wire.avro.AvroOutput;
import dev.coppice.wire.outcomes.Published;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** All networks of one partition, as of one offset of its recommendations. Not thread-safe. */
public final class PartitionIndex {
  private static final int FORMAT = 1;

  private final Map<String, IndexEntry> entries = new LinkedHashMap<>();
  private final Map<String, IndexEntry> changed = new LinkedHashMap<>();
  private boolean complete;

  /** As {@link #recommendations}, when this was last encoded. */
  private long encodedUpTo;

  private long recommendations;
  private long events;
  private long timestamp;

  /** An index of nothing, for recommendations that start at this offset. */
  public PartitionIndex(long start) {
    this(start == 0);
    recommendations = start;
  }

  private PartitionIndex(boolean complete) {
    this.complete = complete;
  }

  /**
   * False if recommendations were deleted before they were indexed, so that networks may be
   * missing.
   */
  public boolean isComplete() {
    return complete;
  }

  /** The offset of the first recommendation that it does not cover. */
  public long recommendations() {
    return recommendations;
  }

  /** The offset of the first event record that it does not cover. */
  public long events() {
    return events;
  }

  /** The latest time of any version that it covers. */
  public long timestamp() {
    return timestamp;
  }

  public @Nullable IndexEntry entry(String networkId) {
    return entries.get(networkId);
  }

  /** The network's latest version, which is 0 if it has none. */
  public long version(String networkId) {
    IndexEntry entry = entries.get(networkId);
    return entry == null ? 0 : entry.latest().version();
  }

  /** Whether the network can be restored as of this index, and followed from there. */
  public boolean isRestorable(String networkId, LogStarts starts) {
    IndexEntry entry = entries.get(networkId);
    return isFollowable(starts) && (entry == null ? complete : entry.isRestorable(starts));
  }

  /** Whether all that came after this index is still in the topics. */
  public boolean isFollowable(LogStarts starts) {
    return recommendations >= starts.recommendations() && events >= starts.events();
  }

  public Collection<IndexEntry> entries() {
    return Collections.unmodifiableCollection(entries.values());
  }

  /** Says whether each network of the partition has an entry. */
  public void setComplete(boolean all) {
    complete = all;
  }

  /**
   * No recommendation lies before the first offset, and no accepted event before the second, but
   * those covered.
   */
  public void passTo(long recommendationsOffset, long eventsOffset) {
    recommendations = Math.max(recommendations, recommendationsOffset);
    events = Math.max(events, eventsOffset);
  }

  /** See {@link IndexEntry#add}. */
  public void add(Published found, long eventBytes, long eventOffset) {
    Recommendation r = found.recommendation();
    IndexEntry entry = entries.computeIfAbsent(r.networkId(), id -> new IndexEntry(r));
    entry.add(found, eventBytes, eventOffset);
    changed.put(r.networkId(), entry);
    recommendations = found.to();
    events = Math.max(events, r.sourceOffset() + 1);
    timestamp = Math.max(timestamp, r.timestamp());
  }

  /** Enters a snapshot of a network's latest version. */
  public void snapshotTaken(Recommendation latest, BlobRef blob, long now) {
    IndexEntry entry = entries.get(latest.networkId());
    if (entry == null || !entry.latest().historyHash().equals(latest.historyHash())) {
      entry = IndexEntry.restated(latest);
      entries.put(latest.networkId(), entry);
      timestamp = Math.max(timestamp, latest.timestamp());
    }
    entry.snapshotTaken(blob, now);
    changed.put(latest.networkId(), entry);
  }

  public byte[] encode() {
    return encode(entries.values(), 0);
  }

  /** As {@link #encode}, with only what is new since either was last called. */
  byte[] encodeChanges() {
    return encode(changed.values(), encodedUpTo);
  }

  static PartitionIndex decode(byte[] bytes) {
    PartitionIndex index = new PartitionIndex(false);
    index.readChanges(bytes);
    return index;
  }

  /** Takes in what {@link #encodeChanges} gave, and returns the entries that it names. */
  List<IndexEntry> readChanges(byte[] bytes) {
    return Damaged.guard(
        () -> {
          AvroInput in = new AvroInput(bytes, 0);
          SetupException.checkFormat("An index", in.readInt(), FORMAT);
          complete = in.readBoolean();
          recommendations = in.readLong();
          events = in.readLong();
          timestamp = in.readLong();
          List<IndexEntry> read = in.longList(IndexEntry::read);
          in.expectEnd();
          read.forEach(
              entry ->
                  entries.merge(
                      entry.latest().networkId(), entry, (earlier, next) -> next.after(earlier)));
          return read;
        });
  }

  private byte[] encode(Collection<IndexEntry> listed, long since) {
    AvroOutput out = new AvroOutput();
    out.number(FORMAT);
    out.flag(complete);
    LongStream.of(recommendations, events, timestamp).forEach(out::number);
    out.list(listed, entry -> entry.write(out, since));
    changed.clear();
    encodedUpTo = recommendations;
    return out.toArray();
  }
}
