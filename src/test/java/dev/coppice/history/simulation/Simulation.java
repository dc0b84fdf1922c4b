package dev.coppice.history.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.MemoryCluster;
import dev.coppice.MemoryDeployment;
import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import dev.coppice.config.Topics;
import dev.coppice.history.Diverged;
import dev.coppice.history.Divergence;
import dev.coppice.history.Progress;
import dev.coppice.history.audit.Audit;
import dev.coppice.history.audit.Checkpoint;
import dev.coppice.history.snapshots.FullSnapshot;
import dev.coppice.network.model.Limits;
import dev.coppice.wire.serde.Serdes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One seeded run of the real service, audit and questions through a random mix of all that can
 * happen to a history. After each step, honest history must pass, a forgery must be found, and each
 * question must be right or refused for a true reason.
 */
final class Simulation implements AutoCloseable {
  private static final int STEPS = 24;

  private final SplittableRandom random;
  private final MemoryDeployment deployment;
  private final MemoryCluster cluster;
  private final Topics topics;
  private final int partitions;
  private final Traffic traffic;
  private final Truth truth;
  private final Questions questions;
  private final Forger forger;
  private final Map<String, Long> seen;
  private final List<String> steps = new ArrayList<>();
  private boolean writesSnapshots;
  private Audit.Report checkpoint;

  /** {@code seen} counts what has happened, so that a test can tell that all of it did. */
  Simulation(long seed, Settings settings, Serdes serdes, Map<String, Long> seen) {
    this.seen = seen;
    random = new SplittableRandom(seed);
    partitions = random.nextInt(1, 3);
    deployment = new MemoryDeployment(settings, serdes, partitions);
    cluster = deployment.cluster;
    topics = deployment.topics;
    traffic = new Traffic(deployment, random.split());
    truth = new Truth(deployment);
    questions = new Questions(deployment, traffic, truth, random.split());
    forger = new Forger(deployment, truth, random.split());
    deployment.isAcknowledged = random.split()::nextBoolean;
  }

  void run() {
    start();
    int special = random.nextInt(30);
    int specialStep = random.nextInt(STEPS);
    for (int step = 0; step < STEPS; step++) {
      if (step == specialStep && special < 2) {
        note("many networks");
        traffic.sendCrowd();
      } else if (step == specialStep && special == 2) {
        note("a recommendation of several records");
        traffic.sendWide();
        work();
        cluster.delayOpenRecords(random);
      } else {
        act(random.nextInt(100));
      }
      if (random.nextBoolean()) {
        questions.ask();
        audit();
      } else {
        audit();
        questions.ask();
      }
      deployment.commit();
      forge();
    }
    for (int p = 0; p < partitions; p++) {
      count(
          "changes of an index",
          cluster.log(topics.index(), p).stream()
              .filter(entry -> entry.value() != null && entry.value()[0] == 4)
              .count());
    }
  }

  List<String> steps() {
    return steps;
  }

  @Override
  public void close() {
    questions.close();
    deployment.close();
  }

  private void act(int dice) {
    if (dice < 45) {
      note("events");
      traffic();
      if (random.nextBoolean()) {
        cluster.delayOpenRecords(random);
      }
    } else if (dice < 55) {
      note("rest");
      heal();
    } else if (dice < 65) {
      note("kill");
      traffic();
      deployment.kill();
      if (random.nextInt(3) > 0) {
        start();
      }
    } else if (dice < 77) {
      snapshotAndDelete();
    } else if (dice < 96) {
      expire();
    } else if (deployment.isRunning()) {
      note("an hour passes");
      deployment.catchUp();
      deployment.clock += Limits.STAGED_MILLIS + 1;
      traffic.abandonParts();
    }
  }

  private void start() {
    writesSnapshots = random.nextInt(10) > 0;
    deployment.start(writesSnapshots);
  }

  /** It may leave events pending, and a transaction open. */
  private void traffic() {
    for (int i = random.nextInt(1, 3); i > 0; i--) {
      if (random.nextInt(12) == 0) {
        traffic.sendBulk();
      }
      traffic.sendSome();
      if (random.nextInt(4) == 0) {
        int partition = random.nextInt(partitions);
        cluster.append(topics.events(), partition, MemoryCluster.Entry.HIDDEN, false);
      }
      work();
    }
  }

  private void work() {
    if (!deployment.isRunning()) {
      return;
    }
    for (int p = 0; p < partitions; p++) {
      deployment.work(p, random.nextInt(4) == 0 ? random.nextInt(4) : Integer.MAX_VALUE);
    }
    if (random.nextInt(3) == 0) {
      deployment.tick();
    }
    if (random.nextBoolean()) {
      deployment.commit();
    }
  }

  /** The service runs until it has replaced whatever has expired. */
  private void heal() {
    if (!deployment.isRunning()) {
      start();
    }
    deployment.catchUp();
    deployment.index();
    if (writesSnapshots && truth.isWounded()) {
      truth.healed();
    }
  }

  private void snapshotAndDelete() {
    boolean underLoad = deployment.isRunning() && random.nextBoolean();
    note(
        !deployment.isRunning()
            ? "snapshot with the service stopped"
            : underLoad ? "snapshot under load" : "snapshot");
    SplittableRandom time = random.split();
    deployment.outOfTime = () -> underLoad && time.nextInt(12) == 0;
    int[] loads = {underLoad ? 3 : 0};
    FullSnapshot.Result result;
    try {
      result =
          deployment.snapshot(
              () -> {
                if (loads[0]-- > 0) {
                  traffic();
                  if (random.nextInt(8) == 0) {
                    deployment.kill();
                    start();
                  }
                }
              });
    } catch (SetupException refused) {
      assertThat(truth.isWounded()).as("an excuse for: %s", refused).isTrue();
      return;
    } finally {
      deployment.outOfTime = () -> false;
    }
    deployment.commit();
    assertThat(truth.isWounded() || result.failed().isEmpty())
        .as("a snapshot of every network")
        .isTrue();
    if (random.nextBoolean()) {
      traffic();
      deployment.commit();
    }
    for (FullSnapshot.Cut cut : result.partitions()) {
      cluster.deleteBefore(cut.topic(), cut.partition(), cut.offset());
      if (cut.topic().equals(topics.recommendations())) {
        truth.raiseFloors(cut.partition(), cut.offset());
      }
    }
  }

  /** One topic loses its start, wherever that falls. The service has settled all that goes. */
  private void expire() {
    List<String> all =
        List.of(
            topics.rejections(),
            topics.receipts(),
            topics.events(),
            topics.recommendations(),
            topics.snapshots(),
            topics.index());
    int chosen = random.nextInt(all.size());
    String topic = all.get(chosen);
    note("expiry of " + topic);
    int partition = random.nextInt(partitions);
    if (cluster.committed[partition] == 0) {
      // Nothing here is settled yet.
      return;
    }
    truth.versions();
    long end =
        topic.equals(topics.events())
            ? cluster.committed[partition]
            : cluster.log(topic, partition).size();
    cluster.deleteBefore(topic, partition, random.nextBoolean() ? end : random.nextLong(end + 1));
    if (chosen >= 2) {
      truth.expired();
      if (random.nextBoolean()) {
        heal();
      }
    }
  }

  private void audit() {
    Audit.Report report;
    try {
      // The first one may run beside an open transaction.
      new Audit(
              deployment.logs,
              random.nextInt(4) == 0 ? traffic.anyNetwork() : null,
              false,
              checkpoint == null ? List.of() : checkpoint.networks())
          .run(Progress.NONE);
      deployment.commit();
      report = deployment.audit();
      if (checkpoint != null) {
        Audit.Report resumed = deployment.resume(checkpoint);
        if (!truth.isWounded()) {
          assertThat(resumed.networks())
              .as("a resumed audit that leaves out %s", resumed.unchecked())
              .containsExactlyElementsOf(report.networks());
        }
        checkpoint = random.nextInt(4) == 0 ? resumed : checkpoint;
      }
    } catch (Diverged diverged) {
      if (diverged.divergence().kind() != Divergence.Kind.HISTORY_DELETED
          || !truth.isWounded()
          || !truth.isCut()) {
        throw new AssertionError("honest history fails the audit", diverged);
      }
      return;
    }
    checkpoint = checkpoint == null || random.nextInt(4) == 0 ? report : checkpoint;
    account(report);
  }

  /** The audit must have met all that remains, and recomputed all that it could. */
  private void account(Audit.Report report) {
    Map<String, Long> counts = report.tally().counts();
    counts.forEach(this::count);
    long records =
        IntStream.range(0, partitions)
            .mapToLong(
                p ->
                    cluster.log(topics.events(), p).stream()
                        .skip(truth.start(topics.events(), p))
                        .filter(entry -> !entry.isHidden())
                        .count())
            .sum();
    assertThat(counts.get("records") + counts.get("pending"))
        .as("the events that the audit met")
        .isEqualTo(records);
    if (!truth.isWounded()) {
      assertThat(
              report.networks().stream()
                  .collect(Collectors.toMap(Checkpoint::networkId, Checkpoint::version)))
          .as("the audited networks")
          .isEqualTo(
              truth.versions().keySet().stream()
                  .collect(Collectors.toMap(id -> id, id -> (long) truth.of(id).size())));
      long vouched =
          truth.versions().keySet().stream()
              .mapToLong(id -> truth.of(id).size() - truth.floor(id))
              .sum();
      assertThat(counts.get("recommendations"))
          .as("the versions that the audit recomputed")
          .isGreaterThanOrEqualTo(vouched);
    }
  }

  private void forge() {
    if (truth.isWounded()) {
      return;
    }
    Forger.Kind kind =
        List.of(Forger.Kind.values()).get(random.nextInt(Forger.Kind.values().length));
    Runnable undo = cluster.backUp();
    if (forger.plant(kind, traffic.anyNetwork())) {
      note("forged " + kind);
      assertThatThrownBy(deployment::audit, "the audit passes a forged %s", kind)
          .isInstanceOf(Diverged.class)
          .hasMessageNotContaining("HISTORY_DELETED");
      if (kind.adds()
          && checkpoint != null
          && checkpoint.unchecked().stream().noneMatch(what -> what.contains("network"))) {
        assertThatThrownBy(
                () -> deployment.resume(checkpoint), "a resumed audit passes a forged %s", kind)
            .isInstanceOf(Diverged.class);
      }
    }
    undo.run();
  }

  private void note(String step) {
    steps.add(step);
    count(step, 1);
  }

  private void count(String what, long times) {
    seen.merge(what, times, Long::sum);
  }
}
