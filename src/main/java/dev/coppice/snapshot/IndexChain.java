package dev.coppice.snapshot;

import java.util.Collection;

/**
 * An index that was stored whole, brought forward by the changes that followed it. Not thread-safe.
 */
public final class IndexChain {
  private final PartitionIndex index;
  private final long base;
  private final long baseTime;
  private final BlobRef blob;
  private Collection<IndexEntry> lastListed;
  private int number;

  IndexChain(PartitionIndex index, long base, long baseTime, BlobRef blob) {
    this.index = index;
    this.base = base;
    this.baseTime = baseTime;
    this.blob = blob;
    lastListed = index.entries();
  }

  public PartitionIndex index() {
    return index;
  }

  /** Where the whole index is named in the index topic. */
  public long base() {
    return base;
  }

  /** When that record was written. */
  public long baseTime() {
    return baseTime;
  }

  public BlobRef blob() {
    return blob;
  }

  /** The entries that its last record holds. */
  public Collection<IndexEntry> lastListed() {
    return lastListed;
  }

  boolean isFollowedBy(IndexRecord.Changes changes) {
    return changes.base() == base && changes.number() == number + 1;
  }

  /** Discard the chain if this throws {@link Damaged}. */
  void add(IndexRecord.Changes changes) {
    lastListed =
        index.readChanges(
            Compression.inflate(changes.entries().bytes(), changes.entries().length()));
    number++;
  }
}
