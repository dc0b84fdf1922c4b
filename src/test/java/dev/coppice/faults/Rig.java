package dev.coppice.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.coppice.Deployment;
import dev.coppice.Launched;
import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.embedded.Broker;
import dev.coppice.embedded.Loopback;
import dev.coppice.embedded.RegistryServer;
import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.common.utils.Utils;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Everything that one test starts: a registry, brokers, instances and load. As a JUnit extension it
 * stops them all afterwards, and keeps their folder only if the test failed.
 */
final class Rig implements BeforeEachCallback, AfterEachCallback {
  static final int PARTITIONS = 3;
  static final int TRANSACTION_MILLIS = 4000;

  /** System properties that start with this become settings of every instance. */
  private static final String EXTRA = "coppice.with.";

  final long seed = Long.getLong("coppice.seed", new SplittableRandom().nextLong(1L << 40));
  private final Deque<AutoCloseable> parts = new ArrayDeque<>();
  private Path folder;
  private Cluster cluster;

  /** A wait that is patient, since nothing here is judged by its speed. */
  static ConditionFactory eventually(String what) {
    return await(what)
        .atMost(Deployment.PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(100))
        .pollInSameThread()
        .ignoreExceptionsInstanceOf(Outage.class);
  }

  @Override
  public void beforeEach(ExtensionContext test) throws IOException {
    folder = Files.createTempDirectory(Launched.JAR.getParent(), "faults");
    System.out.println(test.getRequiredTestMethod().getName() + ": -Dcoppice.seed=" + seed);
  }

  @Override
  public void afterEach(ExtensionContext test) throws IOException, InterruptedException {
    if (test.getExecutionException().isPresent()) {
      dumpThreads();
    }
    AtomicReference<Throwable> failure = new AtomicReference<>();
    parts.forEach(part -> Utils.closeQuietly(part, "a part of the rig", failure));
    if (test.getExecutionException().isPresent()) {
      System.out.println("The logs and data are in " + folder);
    } else {
      Utils.delete(folder.toFile());
    }
    assertThat(failure.get()).isNull();
  }

  /** A stall leaves nothing in the logs, so each instance adds its threads' stacks to its own. */
  private void dumpThreads() throws IOException, InterruptedException {
    for (AutoCloseable part : parts) {
      if (part instanceof Worker worker && worker.isRunning()) {
        Signals.dumpThreads(worker.process());
      }
    }
    Thread.sleep(2000);
  }

  Path folder() {
    return folder;
  }

  Cluster cluster() {
    return cluster;
  }

  <T extends AutoCloseable> T own(T part) {
    parts.push(part);
    return part;
  }

  /** A registry, and a broker in this process, for tests that harm something else. */
  void startStack() {
    int port = Loopback.freePort();
    own(new Broker(folder.resolve("kafka"), port, Brokers.IMPATIENT));
    connect(Loopback.ADDRESS + ':' + port, startRegistry(), Map.of());
  }

  Brokers startBrokers(int count) throws Exception {
    Brokers brokers = own(new Brokers(folder, count));
    brokers.startAll();
    connect(brokers.bootstrap(), startRegistry(), Map.of());
    return brokers;
  }

  String startRegistry() {
    return own(new RegistryServer(folder.resolve("schemas.json"), 0)).url();
  }

  void connect(String bootstrap, String registry, Map<String, String> more) {
    cluster =
        own(
            new Cluster(
                new Settings(more)
                    .with(Setting.BOOTSTRAP_SERVERS, bootstrap)
                    .with(Setting.SCHEMA_REGISTRY_URL, registry)));
  }

  String registry() {
    return cluster.settings().get(Setting.SCHEMA_REGISTRY_URL);
  }

  /** An instance with the service's own time-outs, not yet started. */
  Worker plainWorker(String name) throws IOException {
    Worker worker =
        own(new Worker(folder, name, cluster.settings().asMap()))
            .with("topic.partitions", PARTITIONS);
    System.getProperties().stringPropertyNames().stream()
        .filter(key -> key.startsWith(EXTRA))
        .forEach(key -> worker.with(key.substring(EXTRA.length()), System.getProperty(key)));
    return worker;
  }

  /** An instance with short time-outs, whose transactions stay open long enough to be hit. */
  Worker worker(String name) throws IOException {
    return plainWorker(name)
        .with("transaction.timeout.ms", TRANSACTION_MILLIS)
        .with("consumer.session.timeout.ms", 3000)
        .with("consumer.heartbeat.interval.ms", 300)
        .with("max.nodes", 100_000)
        .with("commit.interval.ms", 200)
        .with("producer.linger.ms", 5);
  }

  Load startLoad() {
    return own(new Load(cluster, seed));
  }

  Probe probe() {
    return new Probe(cluster);
  }
}
