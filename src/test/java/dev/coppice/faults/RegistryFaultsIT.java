package dev.coppice.faults;

import static dev.coppice.faults.Rig.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.faults.FlakyRegistry.Mood;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class RegistryFaultsIT {
  @RegisterExtension final Rig rig = new Rig();

  private FlakyRegistry registry;
  private Worker worker;
  private Load load;

  @Test
  void processingWaitsOutEveryKindOfOutageAndRejectsNoGoodEvent() throws Exception {
    rig.startStack();
    registry = rig.own(new FlakyRegistry(rig.registry()));
    worker =
        rig.worker("only")
            .with("schema.registry.url", registry.url())
            .with("max.retries", 0)
            .with("http.read.timeout.ms", 500);
    worker.start().awaitReady();
    load = rig.startLoad();
    for (Mood mood : FlakyRegistry.OUTAGES) {
      load.betweenParts(
          () -> {
            stall(mood);
            registry.set(Mood.WELL);
          });
    }
    assertThat(worker.process().output())
        .contains(
            "Connection refused",
            "Read timed out",
            "HTTP 401",
            "HTTP 429",
            "HTTP 500",
            "The registry is back");

    load.betweenParts(this::outlastTheTransaction);

    load.betweenParts(
        () -> {
          stall(Mood.DOWN);
          worker.terminate();
          assertThat(rig.probe().group().members()).isEmpty();
          registry.set(Mood.WELL);
          worker.start();
        });
    Verdict.on(rig.cluster(), load);
    eventually("no lag").until(() -> worker.metric("coppice_lag_records") == 0);
  }

  /** What came before the wait is committed, and the lag shows what stands behind it. */
  private void outlastTheTransaction() throws Exception {
    stall(Mood.BROKEN);
    eventually("a lag").until(() -> worker.metric("coppice_lag_records") > 0);
    double lag = worker.metric("coppice_lag_records");
    eventually("a growing lag").until(() -> worker.metric("coppice_lag_records") > lag);
    eventually("a long wait")
        .until(
            () ->
                worker.metric("coppice_partition_lag_seconds{partition=\"0\"")
                    > Rig.TRANSACTION_MILLIS / 1000.0);
    assertThat(rig.probe().isMidTransaction(worker)).isFalse();
    registry.set(Mood.WELL);
  }

  private void stall(Mood mood) throws Exception {
    registry.set(mood);
    load.useNewSchema();
    eventually("a wait for the registry")
        .until(() -> worker.metric("coppice_registry_waiting") == 1);
    assertThat(worker.status("health/live")).isEqualTo(200);
    assertThat(worker.status("health/ready")).isEqualTo(503);
  }
}
