package dev.coppice.streams.intake;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * The consumer of one stream thread. It pauses a partition at a record whose schema is awaited, so
 * that the thread goes on polling: its other partitions move, and a rebalance can end.
 */
public final class EventConsumer extends KafkaConsumer<byte[], byte[]> {
  /** A healthy registry answers within this, which spares fetching the records again. */
  private static final Duration BRIEF_WAIT = Duration.ofMillis(100);

  private final SchemaLookups schemas;
  private final TaskStarts starts;
  private final CommitPace commits;
  private final TransactionLimit limit;
  private final PollWatch watch;

  private final Set<TopicPartition> held = new HashSet<>();
  private final Set<TopicPartition> pausedByStreams = new HashSet<>();

  public EventConsumer(
      Map<String, Object> config,
      SchemaLookups schemas,
      TaskStarts starts,
      CommitPace commits,
      TransactionLimit limit,
      PollWatch watch) {
    super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.schemas = schemas;
    this.starts = starts;
    this.commits = commits;
    this.limit = limit;
    this.watch = watch;
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    watch.polls(System.nanoTime());
    commits.beforePoll(System.nanoTime());

    starts.rewind(this);
    release();
    ConsumerRecords<byte[], byte[]> polled = super.poll(timeout);
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> ready = new HashMap<>();
    Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>(polled.nextOffsets());
    long deadline = System.nanoTime() + BRIEF_WAIT.toNanos();
    for (TopicPartition log : polled.partitions()) {
      List<ConsumerRecord<byte[], byte[]>> records = polled.records(log);
      int count = 0;
      while (count < records.size()
          && schemas.isReady(
              records.get(count), records.get(records.size() - 1).offset(), deadline)) {
        count++;
      }
      if (count > 0) {
        ready.put(log, records.subList(0, count));
      }
      if (count < records.size()) {
        ConsumerRecord<byte[], byte[]> waiting = records.get(count);
        OffsetAndMetadata place =
            new OffsetAndMetadata(waiting.offset(), waiting.leaderEpoch(), "");
        next.put(log, place);
        seek(log, place);
        super.pause(List.of(log));
        held.add(log);
      } else {
        commits.left(log.partition(), currentLag(log).orElse(0));
      }
    }
    commits.afterPoll(System.nanoTime());
    limit.polled();
    return new ConsumerRecords<>(ready, next);
  }

  @Override
  public void pause(Collection<TopicPartition> partitions) {
    super.pause(partitions);
    pausedByStreams.addAll(partitions);
  }

  @Override
  public void resume(Collection<TopicPartition> partitions) {
    pausedByStreams.removeAll(partitions);
    super.resume(partitions.stream().filter(log -> !held.contains(log)).toList());
  }

  @Override
  public void unsubscribe() {
    held.forEach(log -> schemas.cancel(log.partition()));
    held.clear();
    super.unsubscribe();
  }

  /** Lets go of the partitions that have their answers, or are no longer this thread's. */
  private void release() {
    for (TopicPartition log : List.copyOf(held)) {
      if (!assignment().contains(log)) {
        schemas.cancel(log.partition());
        held.remove(log);
      } else if (schemas.isAnswered(log.partition())) {
        held.remove(log);
        if (!pausedByStreams.contains(log)) {
          super.resume(List.of(log));
        }
      }
    }
  }
}
