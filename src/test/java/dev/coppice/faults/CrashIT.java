package dev.coppice.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.embedded.Loopback;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class CrashIT {
  @RegisterExtension final Rig rig = new Rig();

  @Test
  void theServiceIsKilledInATransactionAndBetweenPartsWithAndWithoutItsState() throws Exception {
    rig.startStack();
    Worker worker = rig.worker("only").start().awaitReady();
    Load load = rig.startLoad();
    load.betweenParts(
        () -> {
          rig.probe().killMidTransaction(worker);
          worker.start();
        });
    load.betweenParts(
        () -> {
          rig.probe().killMidTransaction(worker);
          worker.deleteState();
          worker.start();
        });
    Verdict verdict = Verdict.on(rig.cluster(), load);
    assertThat(verdict.aborted()).isGreaterThanOrEqualTo(2);
    assertThat(verdict.counts().get("passedOn")).isPositive();
    assertThat(worker.metric("coppice_restore_done_records")).isPositive();
  }

  @Test
  void theEmbeddedStackIsKilledInATransactionAndBetweenParts() throws Exception {
    int kafka = Loopback.freePort();
    int registry = Loopback.freePort();
    rig.connect(
        Loopback.ADDRESS + ':' + kafka, "http://" + Loopback.ADDRESS + ':' + registry, Map.of());
    // A frozen stack cannot be asked about its transaction, so this one stays open for a while.
    Worker stack = embedded("stack", kafka, registry).with("commit.interval.ms", 3000);
    stack.start("--embedded").awaitReady();
    Load load = rig.startLoad();

    Worker sameFolder =
        embedded("same-folder", 0, 0).with("data.dir", stack.data()).start("--embedded");
    Worker samePort = embedded("same-port", kafka, 0).start("--embedded");
    assertRefused(sameFolder, "is in use by another Coppice", "--data-dir");
    assertRefused(samePort, "Cannot listen on 127.0.0.1:" + kafka, "--kafka-port");

    load.betweenParts(
        () -> {
          rig.probe().awaitMidTransaction(stack);
          stack.process().kill();
          stack.with("commit.interval.ms", null).start("--embedded").awaitReady();
        });
    assertThat(Verdict.on(rig.cluster(), load).aborted()).isPositive();
  }

  private Worker embedded(String name, int kafka, int registry) throws IOException {
    return rig.plainWorker(name)
        .with("kafka.port", kafka)
        .with("registry.port", registry)
        .with("consumer.session.timeout.ms", 6000);
  }

  private static void assertRefused(Worker worker, String... words) throws Exception {
    assertThat(worker.process().awaitExit()).isEqualTo(1);
    assertThat(worker.process().output()).contains(words).doesNotContain("\tat ");
  }
}
