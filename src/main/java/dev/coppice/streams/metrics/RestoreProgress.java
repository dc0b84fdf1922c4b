package dev.coppice.streams.metrics;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;

/** Follows the restoring of stores from their changelogs. */
public final class RestoreProgress implements StateRestoreListener {
  private record Span(long at, long end) {}

  private final Map<TopicPartition, Span> spans = new ConcurrentHashMap<>();
  private final LongAdder restored = new LongAdder();

  public long remaining() {
    return spans.values().stream().mapToLong(span -> Math.max(0, span.end() - span.at())).sum();
  }

  public long restored() {
    return restored.sum();
  }

  @Override
  public void onRestoreStart(TopicPartition changelog, String store, long start, long end) {
    spans.put(changelog, new Span(start, end));
  }

  @Override
  public void onBatchRestored(TopicPartition changelog, String store, long last, long records) {
    restored.add(records);
    spans.computeIfPresent(changelog, (key, span) -> new Span(last + 1, span.end()));
  }

  @Override
  public void onRestoreEnd(TopicPartition changelog, String store, long total) {
    spans.remove(changelog);
  }

  @Override
  public void onRestoreSuspended(TopicPartition changelog, String store, long total) {
    spans.remove(changelog);
  }
}
