package dev.coppice;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.config.Settings;
import dev.coppice.config.StopSignal;
import dev.coppice.config.Topics;
import dev.coppice.embedded.RegistryServer;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.Progress;
import dev.coppice.history.audit.Audit;
import dev.coppice.history.audit.ResumePoint;
import dev.coppice.history.snapshots.FullSnapshot;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.Rules;
import dev.coppice.snapshot.IndexRecord;
import dev.coppice.snapshot.PartitionIndex;
import dev.coppice.snapshot.Snapshot;
import dev.coppice.snapshot.SnapshotWriter;
import dev.coppice.streams.intake.CommitPace;
import dev.coppice.streams.intake.PolledRecords;
import dev.coppice.streams.intake.RegistryRetry;
import dev.coppice.streams.intake.SchemaLookups;
import dev.coppice.streams.intake.TaskStarts;
import dev.coppice.streams.intake.TransactionLimit;
import dev.coppice.streams.metrics.ServiceMeters;
import dev.coppice.streams.snapshots.SentRecords;
import dev.coppice.streams.snapshots.SnapshotWatch;
import dev.coppice.streams.task.MemoryTask;
import dev.coppice.streams.task.SolverCache;
import dev.coppice.streams.task.TaskDependencies;
import dev.coppice.wire.kafka.DeploymentLayout;
import dev.coppice.wire.serde.Serdes;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;

/**
 * The service's real tasks and registry, over a {@link MemoryCluster}. A test says when they work,
 * commit and die. Each event is a millisecond later than the last.
 */
public final class MemoryDeployment implements AutoCloseable {
  private static final ServiceMeters METERS = new ServiceMeters(new SimpleMeterRegistry());

  public final MemoryCluster cluster;
  public final DeploymentTopics logs;
  public final Topics topics;

  /** The time of the last event. */
  public long clock = 999;

  /** Asked each time that a task looks whether the broker has answered. */
  public BooleanSupplier isAcknowledged = () -> true;

  /** Asked each time that a task looks whether its transaction has room for more. */
  public BooleanSupplier outOfTime = () -> false;

  private final RegistryServer registry;
  private final List<MemoryTask> tasks = new ArrayList<>();
  private final Set<MemoryCluster.Entry> uncommitted =
      Collections.newSetFromMap(new IdentityHashMap<>());
  private final SentRecords sent = new SentRecords();
  private long[] positions;
  private long nanos;
  private SnapshotWatch watch;
  private boolean marksTransactions = true;

  /** One partition, a registry of its own, and a service that is running. */
  public MemoryDeployment(Path folder) {
    this(new RegistryServer(folder.resolve("schemas.json"), 0));
  }

  /** With a registry that the caller runs. The service is not started. */
  public MemoryDeployment(Settings settings, Serdes serdes, int partitions) {
    this(null, settings, serdes, partitions);
  }

  private MemoryDeployment(RegistryServer registry) {
    this(registry, settings(registry), Serdes.of(settings(registry)), 1);
    start(true);
  }

  private MemoryDeployment(
      RegistryServer registry, Settings settings, Serdes serdes, int partitions) {
    this.registry = registry;
    cluster = new MemoryCluster(settings, partitions);
    cluster.onWait = this::commit;
    topics = cluster.topics();
    logs = new DeploymentTopics(cluster, serdes, new DeploymentLayout(partitions, "coppice"));
    positions = cluster.committed.clone();
  }

  public static Settings settings(RegistryServer registry) {
    return new Settings(Map.of("schema.registry.url", registry.url()));
  }

  /** {@code snapshots} is the setting of that name. */
  public void start(boolean snapshots) {
    int partitions = positions.length;
    RegistryRetry retry = new RegistryRetry(new StopSignal());
    watch = new SnapshotWatch(cluster, logs.serdes(), snapshots, Runnable::run);
    TaskDependencies shared =
        new TaskDependencies(
            topics,
            partitions,
            new Rules(1_000_000, 10),
            // So low that small networks have chunks too.
            3,
            logs.serdes(),
            new SolverCache(1 << 28),
            retry,
            new SchemaLookups(logs.serdes().events(), retry, partitions),
            new TaskStarts(cluster, Long.MAX_VALUE),
            new CommitPace(Duration.ZERO),
            new TransactionLimit(Duration.ofMinutes(1), this::nanoTime),
            new PolledRecords(),
            sent,
            watch,
            METERS);
    for (int partition = 0; partition < partitions; partition++) {
      tasks.add(new MemoryTask(shared, cluster, logs.layout(), partition, this::write));
    }
    cluster.hasMembers = true;
  }

  public boolean isRunning() {
    return !tasks.isEmpty();
  }

  /** Whatever is not committed is aborted. */
  public void kill() {
    cluster.endTransaction(uncommitted::contains);
    uncommitted.clear();
    positions = cluster.committed.clone();
    tasks.forEach(MemoryTask::close);
    tasks.clear();
    cluster.hasMembers = false;
  }

  public void commit() {
    cluster.endTransaction(entry -> false);
    uncommitted.clear();
    System.arraycopy(positions, 0, cluster.committed, 0, positions.length);
  }

  public byte[] encode(NetworkEvent event) {
    return logs.serdes().events().write(event, new RecordHeaders());
  }

  /** Logs a record, as any producer could. */
  public void produce(int partition, String key, byte[] value) {
    cluster.append(
        topics.events(),
        partition,
        new MemoryCluster.Entry(
            ++clock, key == null ? null : key.getBytes(UTF_8), value, new RecordHeaders()),
        false);
  }

  /** Lets a task settle up to this many records. Returns whether there was any. */
  public boolean work(int partition, int records) {
    List<MemoryCluster.Entry> log = cluster.log(topics.events(), partition);
    TopicPartition events = new TopicPartition(topics.events(), partition);
    long before = positions[partition];
    for (int left = records;
        left > 0 && positions[partition] < cluster.stableEnd(events);
        positions[partition]++) {
      MemoryCluster.Entry entry = log.get((int) positions[partition]);
      if (!entry.isHidden()) {
        tasks.get(partition).process(positions[partition], entry);
        left--;
      }
    }
    return positions[partition] > before;
  }

  /** Settles and commits every record, and the copies of those that are passed on. */
  public void catchUp() {
    for (boolean more = true; more; ) {
      commit();
      more = false;
      for (int partition = 0; partition < positions.length; partition++) {
        more |= work(partition, Integer.MAX_VALUE);
      }
    }
  }

  /** Logs the event, and what the service makes of it. Its transaction leaves no markers. */
  public void send(NetworkEvent event) {
    produce(0, event.networkId(), encode(event));
    marksTransactions = false;
    catchUp();
    marksTransactions = true;
  }

  /** A second passes for the service, and its watching thread looks at the topics. */
  public void tick() {
    watch.look();
    tasks.forEach(MemoryTask::tick);
  }

  /** The service is left idle until it has written all snapshots and indexes that it wants to. */
  public void index() {
    for (int second = 0; second < 4; second++) {
      commit();
      tick();
    }
    commit();
  }

  /** {@code coppice snapshot}. {@code meanwhile} is run each time that it waits. */
  public FullSnapshot.Result snapshot(Runnable meanwhile) {
    return FullSnapshot.take(
        logs,
        Deployment.PATIENCE,
        (done, total) -> {
          // The command would sleep between its looks at the topics.
          for (int second = 0;
              isRunning() && second < 1000 && (second == 0 || isAsked());
              second++) {
            meanwhile.run();
            if (isRunning()) {
              tick();
              commit();
            }
          }
        });
  }

  /** Writes an index outside the service, as a forger would, with any snapshots entered into it. */
  public void forgeIndex(int partition, PartitionIndex index, Snapshot... snapshots) {
    SnapshotWriter writer = new SnapshotWriter(cluster, cluster.newProducer(), partition);
    for (Snapshot snapshot : snapshots) {
      index.snapshotTaken(
          snapshot.recommendation().withoutLists(), writer.write(snapshot).await(), 0);
    }
    cluster.await(writer.write(new IndexRecord.Whole(index.events(), writer.write(index).await())));
  }

  public Audit.Report audit() {
    return new Audit(logs, null, false, List.of()).run(Progress.NONE);
  }

  public Audit.Report resume(Audit.Report earlier) {
    return new Audit(logs, null, false, earlier.networks())
        .run(Progress.NONE, ResumePoint.decode(earlier.resume().encode()));
  }

  @Override
  public void close() {
    kill();
    if (registry != null) {
      registry.close();
    }
  }

  /** A clock that only the test moves, so that a seed always gives the same run. */
  private long nanoTime() {
    nanos += outOfTime.getAsBoolean() ? Duration.ofSeconds(1).toNanos() : 0;
    return nanos;
  }

  /** Whether some partition's last request has no answer after it. */
  private boolean isAsked() {
    return IntStream.range(0, positions.length)
        .anyMatch(
            partition ->
                cluster.log(topics.index(), partition).stream()
                        .map(entry -> IndexRecord.tryToDecode(entry.value()))
                        .filter(record -> record != null && !(record instanceof IndexRecord.Index))
                        .reduce((first, last) -> last)
                        .orElse(null)
                    instanceof IndexRecord.Request);
  }

  private void write(String topic, int partition, MemoryCluster.Entry given) {
    MemoryCluster.Entry entry =
        topic.equals(topics.events())
            ? new MemoryCluster.Entry(clock, given.key(), given.value(), given.headers())
            : given;
    int offset = cluster.append(topic, partition, entry, marksTransactions);
    uncommitted.add(entry);
    CompletableFuture<RecordMetadata> receipt =
        new CompletableFuture<>() {
          @Override
          public boolean isDone() {
            return !uncommitted.contains(entry) || isAcknowledged.getAsBoolean();
          }
        };
    receipt.complete(new RecordMetadata(new TopicPartition(topic, partition), offset, 0, 0, 0, 0));
    sent.sent(receipt);
  }
}
