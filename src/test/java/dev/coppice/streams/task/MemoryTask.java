package dev.coppice.streams.task;

import dev.coppice.MemoryCluster;
import dev.coppice.wire.kafka.DeploymentLayout;
import java.lang.reflect.Proxy;
import java.util.Optional;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.Punctuator;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;

/**
 * The service's own processor for one partition, with what Kafka Streams would give it: stores that
 * are restored from their changelogs, sinks and a timer.
 */
public final class MemoryTask implements AutoCloseable {
  /** Takes what the task writes, in its transaction. */
  public interface Output {
    void send(String topic, int partition, MemoryCluster.Entry entry);
  }

  private record Place(String topic, int partition, long offset)
      implements org.apache.kafka.streams.processor.api.RecordMetadata {}

  private final TaskDependencies shared;
  private final MemoryCluster cluster;
  private final DeploymentLayout layout;
  private final int partition;
  private final Output output;
  private final EventProcessor processor;
  private Place place;
  private Punctuator timer;

  @SuppressWarnings("unchecked")
  public MemoryTask(
      TaskDependencies shared,
      MemoryCluster cluster,
      DeploymentLayout layout,
      int partition,
      Output output) {
    this.shared = shared;
    this.cluster = cluster;
    this.layout = layout;
    this.partition = partition;
    this.output = output;
    processor = new EventProcessor(shared);
    processor.init(
        (ProcessorContext<byte[], PartitionedValue>)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {ProcessorContext.class},
                (self, method, given) -> answer(self, method.getName(), given)));
  }

  public void process(long offset, MemoryCluster.Entry entry) {
    place = new Place(shared.topics().events(), partition, offset);
    processor.process(new Record<>(entry.key(), entry.value(), entry.timestamp(), entry.headers()));
  }

  /** A second passes. */
  public void tick() {
    timer.punctuate(0);
  }

  @Override
  public void close() {
    processor.close();
  }

  @SuppressWarnings("ReferenceEquality") // A proxy has no other identity.
  private Object answer(Object self, String method, Object[] given) {
    switch (method) {
      case "forward" -> forward((Record<?, ?>) given[0], (String) given[1]);
      case "schedule" -> timer = (Punctuator) given[2];
      default -> {}
    }
    return switch (method) {
      case "taskId" -> new TaskId(0, partition);
      case "recordMetadata" -> Optional.of(place);
      case "getStateStore" -> restore((String) given[0]);
      case "schedule" -> (Cancellable) () -> {};
      case "hashCode" -> partition;
      case "equals" -> self == given[0];
      case "forward", "commit" -> null;
      default -> throw new UnsupportedOperationException(method);
    };
  }

  private void forward(Record<?, ?> record, String sink) {
    PartitionedValue value = (PartitionedValue) record.value();
    output.send(
        sink.equals(CoppiceTopology.PASSED_ON)
            ? shared.topics().events()
            : shared.topics().prefix() + "." + sink,
        value.partition(),
        new MemoryCluster.Entry(
            record.timestamp(), (byte[]) record.key(), value.value(), record.headers()));
  }

  private KeyValueStore<Bytes, byte[]> restore(String name) {
    String changelog = layout.changelog(name);
    KeyValueStore<Bytes, byte[]> store =
        new InMemoryKeyValueStore(name) {
          @Override
          public synchronized void put(Bytes key, byte[] value) {
            super.put(key, value);
            output.send(
                changelog,
                partition,
                new MemoryCluster.Entry(0, key.get(), value, new RecordHeaders()));
          }

          @Override
          public boolean isOpen() {
            return true;
          }
        };
    store.putAll(
        cluster.log(changelog, partition).stream()
            .filter(entry -> !entry.isHidden())
            .map(entry -> KeyValue.pair(Bytes.wrap(entry.key()), entry.value()))
            .toList());
    return store;
  }
}
