package dev.coppice.faults;

import static dev.coppice.faults.Rig.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.Launched;
import dev.coppice.Release;
import dev.coppice.cli.Cli;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.faults.FlakyRegistry.Mood;
import dev.coppice.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Three brokers and three instances with standby replicas, through a seeded series of faults. The
 * instances begin as the released jar, and are upgraded one at a time amid the first faults.
 */
@Tag("soak")
@DisabledOnOs(OS.WINDOWS)
class SoakIT {
  private enum Kind {
    KILL,
    KILL_AND_DELETE_STATE,
    LEAVE_AND_JOIN,
    FREEZE_UNTIL_MOVED,
    KILL_LEADER,
    PAUSE_LEADER_BRIEFLY,
    PAUSE_LEADER_LONG,
    ROLLING_UPGRADE,
    REGISTRY_OUTAGE,
    REGISTRY_OUTAGE_IN_A_REBALANCE,
    MOVED_OFFSET,
    KILL_IN_A_SNAPSHOT,
    SNAPSHOT_AND_DELETE,
    KILL_ALL_BROKERS
  }

  /** The kinds that the release comes through too. */
  private static final List<Kind> FOR_ANY_RELEASE =
      List.copyOf(EnumSet.range(Kind.KILL, Kind.PAUSE_LEADER_LONG));

  private static final int FAULTS = Integer.getInteger("coppice.faults", 56);
  private static final int BROKERS = 3;

  @RegisterExtension final Rig rig = new Rig();

  private final SplittableRandom random = new SplittableRandom(rig.seed);
  private final List<Worker> workers = new ArrayList<>();
  private Brokers brokers;
  private FlakyRegistry registry;
  private Probe probe;
  private Load load;
  private Outcomes outcomes;
  private Path checkpoint;
  private int upgraded;

  @Test
  void everyAcknowledgedEventHasOneCorrectOutcome() throws Exception {
    brokers = rig.startBrokers(BROKERS);
    probe = rig.probe();
    registry = rig.own(new FlakyRegistry(rig.registry()));
    for (String name : List.of("ash", "elm", "oak")) {
      workers.add(
          rig.worker(name)
              // One instance paces its commits, as it does by default.
              .with("commit.interval.ms", name.equals("oak") ? null : 200)
              .with("num.standby.replicas", 1)
              .with("schema.registry.url", registry.url())
              .with("http.read.timeout.ms", 5000)
              .with("max.retries", 1)
              .withClass(SnapshotTrap.class)
              .with("producer.interceptor.classes", SnapshotTrap.class.getName())
              .withJar(Release.jar())
              .start());
    }
    for (Worker worker : workers) {
      worker.awaitReady();
    }
    load = rig.startLoad();
    Map<Kind, Integer> done = new EnumMap<>(Kind.class);
    load.awaitProgress();
    checkpoint = rig.folder().resolve("checkpoint.txt");
    outcomes = new Outcomes(rig.cluster());
    List<Kind> deck = new ArrayList<>();
    for (int n = 1; n <= FAULTS; n++) {
      if (deck.isEmpty()) {
        deck.addAll(upgraded < workers.size() ? FOR_ANY_RELEASE : List.of(Kind.values()));
      }
      Kind kind =
          n % 3 == 0 && upgraded < workers.size()
              ? Kind.ROLLING_UPGRADE
              : deck.remove(random.nextInt(deck.size()));
      if (kind == Kind.ROLLING_UPGRADE && upgraded == 0) {
        Launched audit =
            rig.own(
                Jvm.coppice(
                    Release.jar(),
                    rig.folder(),
                    Jvm.SMALL,
                    rig.cluster().settings().asMap(),
                    "audit"));
        assertThat(audit.awaitExit()).as(audit.output()).isZero();
        Files.writeString(checkpoint, audit.output());
      }
      System.out.println(Instant.now() + " fault " + n + ": " + kind);
      load.betweenParts(() -> inflict(kind));
      done.merge(kind, 1, Integer::sum);
    }
    Verdict verdict = Verdict.afterDeletions(rig.cluster(), load, outcomes);
    System.out.println("Seed " + rig.seed + ": " + done);
    assertThat(verdict.aborted()).isPositive();
    assertThat(verdict.counts().get("snapshots") + verdict.counts().get("trustedSnapshots"))
        .isPositive();
    auditAgainstTheCheckpoint();
    assertThat(workers).allMatch(Worker::isRunning);
  }

  /**
   * The first is the release's. Each was taken after the last cut's moment, so all of it must be
   * met.
   */
  private void auditAgainstTheCheckpoint() throws IOException {
    long networks =
        Files.readAllLines(checkpoint).stream()
            .filter(line -> line.matches(".*[0-9a-f]{64}.*") && line.length() < 200)
            .count();
    cli("audit", "--checkpoint", checkpoint.toString(), "--resume");
    Cli.Result audit = cli("audit", "--checkpoint", checkpoint.toString(), "--format", "json");
    assertThat(audit.lastJson().path("checkpoints").asLong()).isPositive().isEqualTo(networks);
    Files.writeString(checkpoint, audit.out());
  }

  /** Tries again while the brokers are finding their feet. */
  private Cli.Result cli(String... words) {
    return eventually(words[0])
        .until(
            () -> Cli.run(Cli.environment(rig.cluster().settings()), "", words),
            result -> result.status() != ExitStatus.UNREACHABLE)
        .succeeded();
  }

  /** All that is deleted has been audited, and every network is answered straight afterwards. */
  private void snapshotAndDelete() throws IOException {
    Map<TopicPartition, RecordsToDelete> cuts = new HashMap<>();
    for (JsonNode cut : cli("snapshot", "--format", "json").lastJson().get("partitions")) {
      cuts.put(
          new TopicPartition(cut.get("topic").asText(), cut.get("partition").asInt()),
          RecordsToDelete.beforeOffset(cut.get("offset").asLong()));
    }
    auditAgainstTheCheckpoint();
    outcomes.gather();
    eventually("a deletion")
        .untilAsserted(() -> rig.cluster().await(rig.cluster().admin().deleteRecords(cuts).all()));
    for (String line : Files.readAllLines(checkpoint)) {
      JsonNode head = Json.MAPPER.readTree(line);
      if (head.has("networkId")) {
        assertThat(
                cli("replay", "--network", head.get("networkId").asText(), "--format", "json")
                    .lastJson()
                    .get("version")
                    .asLong())
            .isGreaterThanOrEqualTo(head.get("version").asLong());
      }
    }
  }

  /** These brokers may lose markers as they start, so the manual's remedy follows. */
  private void killAllBrokers() throws IOException {
    probe.awaitInSync(BROKERS);
    for (Worker worker : workers) {
      worker.awaitStarted();
    }
    brokers.killAndRestartAll();
    probe.awaitInSync(BROKERS);
    System.out.print(cli("repair").out());
  }

  /** A restarted instance is not waited for, so the next fault often hits its rebalance. */
  private void inflict(Kind kind) throws Exception {
    Worker victim = busyWorker(random.nextInt(workers.size()));
    int partition = random.nextInt(Rig.PARTITIONS);
    switch (kind) {
      case KILL, KILL_AND_DELETE_STATE -> {
        probe.killMidTransaction(victim);
        if (kind == Kind.KILL_AND_DELETE_STATE) {
          victim.deleteState();
        }
        victim.start();
      }
      case LEAVE_AND_JOIN -> {
        victim.terminate();
        victim.start();
      }
      case FREEZE_UNTIL_MOVED -> {
        probe.freezeMidTransaction(victim);
        eventually("the sleeper's expulsion").until(() -> !probe.isMember(victim));
        load.awaitProgress();
        Signals.thaw(victim.process());
      }
      case KILL_LEADER -> {
        int leader = harmlessToLose(partition);
        brokers.node(leader).kill();
        eventually("another leader").until(() -> probe.leader(partition) != leader);
        brokers.restart(leader);
      }
      case PAUSE_LEADER_BRIEFLY -> pause(partition, Rig.TRANSACTION_MILLIS / 4);
      case PAUSE_LEADER_LONG -> pause(partition, Rig.TRANSACTION_MILLIS + 1500);
      case ROLLING_UPGRADE -> upgrade(victim);
      case REGISTRY_OUTAGE -> stallTheRegistry();
      case REGISTRY_OUTAGE_IN_A_REBALANCE -> restartIntoAnOutage(victim);
      case KILL_IN_A_SNAPSHOT -> killInASnapshot();
      case MOVED_OFFSET -> moveTheOffsets();
      case SNAPSHOT_AND_DELETE -> snapshotAndDelete();
      case KILL_ALL_BROKERS -> killAllBrokers();
    }
  }

  /** The first from this one on that has a transaction open. */
  private Worker busyWorker(int from) {
    return eventually("a busy instance")
        .until(
            () -> {
              for (int i = 0; i < workers.size(); i++) {
                Worker worker = workers.get((from + i) % workers.size());
                if (worker.hasBeenReady()
                    && probe.hasTask(worker)
                    && probe.isMidTransaction(worker)) {
                  return worker;
                }
              }
              return null;
            },
            Objects::nonNull);
  }

  /** The partition's leader, once the others hold all that it does. */
  private int harmlessToLose(int partition) {
    probe.awaitInSync(BROKERS);
    return probe.leader(partition);
  }

  private void pause(int partition, int millis) throws Exception {
    Launched leader = brokers.node(harmlessToLose(partition));
    Signals.freeze(leader);
    Thread.sleep(millis);
    Signals.thaw(leader);
  }

  /**
   * Upgrades the next instance. Once all are new, takes one back to the release and forward again.
   */
  private void upgrade(Worker victim) throws Exception {
    Worker next = upgraded < workers.size() ? workers.get(upgraded++) : null;
    if (next == null) {
      next = victim;
      next.terminate();
      next.withJar(Release.jar()).start();
      next.awaitReady();
      load.awaitProgress();
    }
    next.awaitStarted().terminate();
    next.withJar(Launched.JAR).start();
  }

  /** The group must settle while the others wait for a schema. */
  private void restartIntoAnOutage(Worker victim) throws Exception {
    for (Worker worker : workers) {
      worker.awaitStarted();
    }
    victim.terminate();
    victim.start().awaitStarted();
    registry.set(FlakyRegistry.OUTAGES.get(random.nextInt(FlakyRegistry.OUTAGES.size())));
    load.useNewSchema();
    Worker other = workers.get((workers.indexOf(victim) + 1) % workers.size());
    eventually("a wait for the registry")
        .until(() -> other.metric("coppice_registry_waiting") == 1 || !probe.hasTask(other));
    other.process().kill();
    eventually("a settled group of two")
        .until(
            probe::group,
            group ->
                group.groupState() == GroupState.STABLE
                    && group.members().size() == 2
                    && !probe.isMember(other));
    registry.set(Mood.WELL);
    other.start();
  }

  /** Whichever instance next writes snapshots dies, and perhaps a second one with it. */
  private void killInASnapshot() throws Exception {
    List<Path> triggers =
        workers.stream().map(worker -> worker.data().resolveSibling(SnapshotTrap.TRIGGER)).toList();
    for (Path trigger : triggers) {
      Files.writeString(trigger, "");
    }
    eventually("a death in a snapshot").until(() -> triggers.stream().anyMatch(Files::notExists));
    for (int i = 0; i < workers.size(); i++) {
      if (!Files.deleteIfExists(triggers.get(i))) {
        workers.get(i).process().awaitExit();
        workers.get(i).start();
      }
    }
  }

  private void moveTheOffsets() throws Exception {
    for (Worker worker : workers) {
      worker.awaitStarted().terminate();
    }
    Thread.sleep(500);
    probe.skipToTheEnd();
    for (Worker worker : workers) {
      worker.start();
    }
  }

  private void stallTheRegistry() throws Exception {
    // One that starts during the outage would give up, as it should.
    for (Worker worker : workers) {
      worker.awaitReady();
    }
    registry.set(FlakyRegistry.OUTAGES.get(random.nextInt(FlakyRegistry.OUTAGES.size())));
    load.useNewSchema();
    for (Worker worker : workers) {
      eventually("a wait for the registry")
          .until(() -> worker.metric("coppice_registry_waiting") == 1 || !probe.hasTask(worker));
    }
    Thread.sleep(random.nextInt(2 * Rig.TRANSACTION_MILLIS));
    registry.set(Mood.WELL);
  }
}
