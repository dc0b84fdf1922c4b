package dev.coppice.snapshot;

import dev.coppice.config.SetupException;
import dev.coppice.network.Recommendation;
import dev.coppice.wire.avro.AvroInput;
import dev.coppice.wire.avro.AvroOutput;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** All networks of one partition, as of one offset of its recommendations. Not thread-safe. */
public final class PartitionIndex {
  private static final int FORMAT = 1;

  private final Map<String, IndexEntry> entries = new LinkedHashMap<>();
  private final boolean complete;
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

  /** The same networks, going on from a later offset because those between have been deleted. */
  public PartitionIndex skippingTo(long start) {
    PartitionIndex next = new PartitionIndex(false);
    entries.values().forEach(entry -> entry.missed(new Span(recommendations, start)));
    next.entries.putAll(entries);
    next.recommendations = start;
    next.events = events;
    next.timestamp = timestamp;
    return next;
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
  public IndexEntry add(RecommendationScan.Found found, long eventBytes, long eventOffset) {
    Recommendation r = found.recommendation();
    IndexEntry entry = entries.computeIfAbsent(r.networkId(), id -> new IndexEntry(r));
    entry.add(found, eventBytes, eventOffset);
    recommendations = found.to();
    events = Math.max(events, r.sourceOffset() + 1);
    timestamp = Math.max(timestamp, r.timestamp());
    return entry;
  }

  public byte[] encode() {
    AvroOutput out = new AvroOutput();
    out.number(FORMAT);
    out.flag(complete);
    LongStream.of(recommendations, events, timestamp).forEach(out::number);
    out.list(entries.values(), entry -> entry.write(out));
    return out.toArray();
  }

  static PartitionIndex decode(byte[] bytes) {
    return Damaged.guard(
        () -> {
          AvroInput in = new AvroInput(bytes, 0);
          SetupException.checkFormat("An index", in.readInt(), FORMAT);
          PartitionIndex index = new PartitionIndex(in.readBoolean());
          index.recommendations = in.readLong();
          index.events = in.readLong();
          index.timestamp = in.readLong();
          in.longList(IndexEntry::read)
              .forEach(entry -> index.entries.put(entry.latest().networkId(), entry));
          in.expectEnd();
          return index;
        });
  }
}
