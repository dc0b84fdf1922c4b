package dev.coppice.faults;

import static dev.coppice.faults.Rig.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Launched;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class BrokerFaultsIT {
  private static final int LONG_MILLIS = Rig.TRANSACTION_MILLIS + 1000;

  @RegisterExtension final Rig rig = new Rig();

  private Launched broker;
  private Worker worker;
  private Load load;

  @Test
  void oneOfThreeBrokersIsKilledWhileItLeads() throws Exception {
    Brokers brokers = rig.startBrokers(3);
    worker = rig.worker("only").start().awaitReady();
    load = rig.startLoad();
    Probe probe = rig.probe();
    load.betweenParts(
        () -> {
          probe.awaitInSync(3);
          int leader = probe.leader(0);
          probe.freezeMidTransaction(worker);
          brokers.node(leader).kill();
          Signals.thaw(worker.process());
          eventually("another leader").until(() -> probe.leader(0) != leader);
        });
    load.awaitProgress();
    Verdict.on(rig.cluster(), load);
    assertThat(worker.status("health/live")).isEqualTo(200);
  }

  @Test
  void theBrokerPausesForLessAndForMoreThanTheTransactionTimeOut() throws Exception {
    // With these, a record that is in flight through a long pause fails.
    startWithTrap(
        Map.of("producer.request.timeout.ms", 2000, "producer.delivery.timeout.ms", 3000));
    load.betweenParts(() -> pauseBeforeACommit(Rig.TRANSACTION_MILLIS / 4));
    load.betweenParts(() -> pauseBeforeACommit(LONG_MILLIS));
    load.betweenParts(() -> eventually("a send that times out").until(this::pauseWhileSending));
    worker.process().awaitOutput("a new stream thread resumes from the last commit");
    assertThat(Verdict.on(rig.cluster(), load).aborted()).isPositive();
    assertThat(worker.process().output()).doesNotContain("TaskCorruptedException");
  }

  /** Longer than Kafka's own max.block.ms, whose time-out can corrupt the stores for good. */
  @Test
  @Tag("soak")
  void theBrokerPausesForOverAMinuteBeforeACommit() throws Exception {
    startWithTrap(Map.of());
    load.betweenParts(() -> pauseBeforeACommit(65_000));
    Verdict.on(rig.cluster(), load);
    assertThat(worker.process().output()).doesNotContain("TaskCorruptedException");
  }

  private void startWithTrap(Map<String, Integer> settings) throws Exception {
    broker = rig.startBrokers(1).node(0);
    worker =
        rig.worker("only")
            .withClass(CommitTrap.class)
            .with("producer.interceptor.classes", CommitTrap.class.getName())
            .with("producer." + CommitTrap.TRIGGER, trigger());
    settings.forEach(worker::with);
    worker.start().awaitReady();
    load = rig.startLoad();
  }

  private void pauseBeforeACommit(int millis) throws Exception {
    Files.move(
        Files.writeString(rig.folder().resolve("pid"), "" + broker.process().pid()), trigger());
    eventually("the trap").until(() -> Files.notExists(trigger()));
    endPause(millis);
  }

  /** Returns false if the instance happened to have nothing left to send. */
  private boolean pauseWhileSending() throws Exception {
    rig.probe().freezeMidTransaction(worker);
    Signals.freeze(broker);
    Signals.thaw(worker.process());
    endPause(LONG_MILLIS);
    return worker.process().output().contains("TimeoutException: Expiring");
  }

  private void endPause(int afterMillis) throws Exception {
    Thread.sleep(afterMillis);
    assertThat(worker.status("health/live")).isEqualTo(200);
    Signals.thaw(broker);
  }

  private Path trigger() {
    return rig.folder().resolve("trigger");
  }
}
