package dev.coppice.history;

/** One moment of one partition, as the next offset in each topic that a replay reads. */
public record PartitionOffsets(long events, long recommendations, long rejections, long receipts) {
  public static final PartitionOffsets START = new PartitionOffsets(0, 0, 0, 0);
}
