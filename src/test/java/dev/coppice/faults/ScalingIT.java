package dev.coppice.faults;

import static dev.coppice.faults.Rig.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.apache.kafka.common.GroupState;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class ScalingIT {
  private static final int LONGER_THAN_THE_TEST = 280_000;

  @RegisterExtension final Rig rig = new Rig();

  @Test
  void instancesJoinAndLeaveAndAFrozenOneWakesAfterItsTaskHasMoved() throws Exception {
    rig.startStack();
    Probe probe = rig.probe();
    Worker first =
        member("first").with("consumer.session.timeout.ms", LONGER_THAN_THE_TEST).start();
    first.awaitReady();
    Load load = rig.startLoad();
    Worker second = member("second");
    Worker third = member("third");

    load.betweenParts(
        () -> {
          // A rebalance cannot end while a member is frozen and its session has not lapsed.
          Signals.freeze(first.process());
          second.start();
          third.start();
          eventually("two newcomers").until(() -> probe.isMember(second) && probe.isMember(third));
          assertThat(probe.group().groupState()).isEqualTo(GroupState.PREPARING_REBALANCE);
          assertThat(second.status("health/live")).isEqualTo(200);
          assertThat(second.status("health/ready")).isEqualTo(503);
          Signals.thaw(first.process());
          probe.awaitSharing(first, second, third);
          eventually("readiness").until(() -> second.status("health/ready") == 200);
        });
    eventually("a standby copy beside the active task")
        .until(() -> first.tasksOnDisk() >= 2 && third.tasksOnDisk() >= 2);

    load.betweenParts(
        () -> {
          first.terminate();
          probe.awaitSharing(second, third);
        });

    load.betweenParts(
        () -> {
          probe.freezeMidTransaction(second);
          probe.awaitSharing(third);
          load.awaitProgress();
          Signals.thaw(second.process());
          probe.awaitSharing(second, third);
        });

    // Whatever the sleeper still held of its aborted events would show once it has every task.
    load.betweenParts(third::terminate);
    probe.awaitSharing(second);
    load.awaitProgress();
    assertThat(Verdict.on(rig.cluster(), load).aborted()).isPositive();
  }

  private Worker member(String name) throws IOException {
    return rig.worker(name).with("num.standby.replicas", 1);
  }
}
