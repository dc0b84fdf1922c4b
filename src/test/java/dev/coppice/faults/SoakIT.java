package dev.coppice.faults;

import static dev.coppice.faults.Rig.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Launched;
import dev.coppice.faults.FlakyRegistry.Mood;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Three brokers and three instances with standby replicas, through a seeded series of faults. */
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
    REGISTRY_OUTAGE
  }

  private static final int FAULTS = Integer.getInteger("coppice.faults", 56);
  private static final int BROKERS = 3;

  @RegisterExtension final Rig rig = new Rig();

  private final SplittableRandom random = new SplittableRandom(rig.seed);
  private final List<Worker> workers = new ArrayList<>();
  private Brokers brokers;
  private FlakyRegistry registry;
  private Probe probe;
  private Load load;

  @Test
  void everyAcknowledgedEventHasOneCorrectOutcome() throws Exception {
    brokers = rig.startBrokers(BROKERS);
    probe = rig.probe();
    registry = rig.own(new FlakyRegistry(rig.registry()));
    for (String name : List.of("ash", "elm", "oak")) {
      workers.add(
          rig.worker(name)
              .with("num.standby.replicas", 1)
              .with("schema.registry.url", registry.url())
              .with("http.read.timeout.ms", 2000)
              .start());
    }
    for (Worker worker : workers) {
      worker.awaitReady();
    }
    load = rig.startLoad();
    Map<Kind, Integer> done = new EnumMap<>(Kind.class);
    List<Kind> deck = new ArrayList<>();
    for (int n = 1; n <= FAULTS; n++) {
      if (deck.isEmpty()) {
        deck.addAll(List.of(Kind.values()));
      }
      Kind kind = deck.remove(random.nextInt(deck.size()));
      System.out.println(Instant.now() + " fault " + n + ": " + kind);
      load.betweenParts(() -> inflict(kind));
      done.merge(kind, 1, Integer::sum);
    }
    Verdict verdict = Verdict.on(rig.cluster(), load);
    System.out.println("Seed " + rig.seed + ": " + done);
    assertThat(verdict.aborted()).isPositive();
    assertThat(workers).allMatch(Worker::isRunning);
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
      case REGISTRY_OUTAGE -> stallTheRegistry();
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
