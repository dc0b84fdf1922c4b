package dev.coppice.streams.task;

import dev.coppice.config.SetupException;
import dev.coppice.ledger.Ledger;
import dev.coppice.ledger.LogRecord;
import dev.coppice.network.model.LogPosition;
import dev.coppice.streams.TopicSetup;
import java.time.Duration;
import java.util.Objects;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;
import org.jspecify.annotations.Nullable;

/**
 * Feeds one partition to a {@link Ledger}. Streams calls {@link #init} again whenever the stores
 * may have gone back, sometimes on the same object, so everything on the heap starts afresh there.
 */
final class EventProcessor implements Processor<byte[], byte[], byte[], PartitionedValue> {
  private record Running(
      ProcessorContext<byte[], PartitionedValue> context,
      TaskStores stores,
      TaskHost host,
      Ledger ledger,
      Cancellable ticks) {}

  private final TaskDependencies shared;
  private @Nullable Running running;
  private boolean begun;

  /** Each record up to here gets a transaction of its own, as they were rolled back together. */
  private long aloneUpTo = -1;

  EventProcessor(TaskDependencies shared) {
    this.shared = shared;
  }

  @Override
  public void init(ProcessorContext<byte[], PartitionedValue> context) {
    close();
    if (context.taskId().partition() >= shared.partitions()) {
      throw TopicSetup.partitionsChanged(
          shared.topics().events(), context.taskId().partition() + 1, shared.partitions());
    }
    TaskStores stores = new TaskStores(context, shared.bulkNodes());
    TaskHost host = new TaskHost(shared, context, stores);
    begun = false;
    aloneUpTo = -1;
    shared.limit().started(context);
    running =
        new Running(
            context,
            stores,
            host,
            new Ledger(shared.partitions(), stores, host),
            context.schedule(
                Duration.ofSeconds(1),
                PunctuationType.WALL_CLOCK_TIME,
                now -> tick(context, host)));
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Running task = Objects.requireNonNull(running);
    RecordMetadata place = task.context().recordMetadata().orElseThrow();
    if (place instanceof ProcessorRecordContext whole) {
      // It holds the record's bytes for a dead-letter topic. Each entry of a store's cache would
      // keep them alive, and the cache does not count them against its size.
      whole.freeRawRecord();
    }
    if (place.offset() <= task.host().progress().offset()) {
      checkSeenBefore(record, place, task.host().progress());
      return;
    }
    if (!begun) {
      begun = true;
      aloneUpTo = shared.starts().first(place.partition(), place.offset());
    }
    shared.limit().beforeRecord();
    boolean alone = place.offset() <= aloneUpTo;
    if (!alone) {
      task.host().indexer().beforeRecord();
    }
    LogRecord logged =
        new LogRecord(
            new LogPosition(place.partition(), place.offset(), record.timestamp()),
            record.key(),
            record.value(),
            record.headers());

    long start = System.nanoTime();
    try {
      task.host().begin(logged);
      task.ledger().process(logged);
    } finally {
      shared.starts().took(place.partition(), place.offset(), System.nanoTime() - start);
    }
    task.host().end(logged);
    if (shared.commits().settled(task.context(), start)) {
      task.stores().logCachedWrites();
    }
    if (alone || shared.limit().isReached()) {
      shared.limit().commitNow();
    }
  }

  private void tick(ProcessorContext<byte[], PartitionedValue> context, TaskHost host) {
    if (shared.limit().ticked(context) && host.progress().offset() >= aloneUpTo) {
      shared.limit().takeTurn(context, host.indexer()::tick);
    }
    if (shared.limit().isReached()) {
      shared.limit().commitNow();
    }
  }

  @Override
  public void close() {
    if (running != null) {
      running.ticks().cancel();
      running.host().indexer().close();
      shared.limit().stopped(running.context());
      shared.cache().dropAll(running.host());
      shared.commits().stopped(running.context());
      TaskStores stores = running.stores();
      running = null;
      stores.finishWrites();
    }
  }

  /**
   * A broker forgets an idle group's offsets after a week, and the partition is then read from its
   * start. Those records already have their outcomes. A newer one at an old offset is another log.
   */
  private void checkSeenBefore(
      Record<byte[], byte[]> record, RecordMetadata place, LogPosition progress) {
    if (record.timestamp() > progress.timestamp()) {
      throw new SetupException(
          "Offset "
              + place.offset()
              + " of "
              + place.topic()
              + "-"
              + place.partition()
              + " is newer than the stored state, which has already passed it."
              + " The topic seems to have been created again. Restore it, or start afresh under another topic.prefix.");
    }
  }
}
