package dev.coppice.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.embedded.Loopback;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * The embedded stack under load, killed again and again. {@code -Dcoppice.kills} says how often.
 */
@Tag("soak")
@DisabledOnOs(OS.WINDOWS)
class EmbeddedKillsIT {
  private static final int KILLS = Integer.getInteger("coppice.kills", 10);

  @RegisterExtension final Rig rig = new Rig();

  @Test
  void itAlwaysComesBackWithEachOutcomeOnce() throws Exception {
    int kafka = Loopback.freePort();
    int registry = Loopback.freePort();
    rig.connect(
        Loopback.ADDRESS + ':' + kafka, "http://" + Loopback.ADDRESS + ':' + registry, Map.of());
    // A static member need not wait for its own last session to lapse.
    Worker stack =
        rig.plainWorker("stack")
            .withJava("-Xmx512m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")
            .with("kafka.port", kafka)
            .with("registry.port", registry)
            .with("group.instance.id", "stack");
    stack.start("--embedded").awaitReady();
    Load load = rig.startLoad();
    SplittableRandom random = new SplittableRandom(rig.seed);
    long mended = 0;
    for (int kill = 1; kill <= KILLS; kill++) {
      boolean duringTheStart = kill > 1 && random.nextInt(8) == 0;
      if (!duringTheStart) {
        stack.awaitReady();
        load.awaitProgress();
      }
      Thread.sleep(random.nextInt(duringTheStart ? 8000 : 500));
      stack.process().kill();
      Path log = stack.data().resolve("coppice.log");
      mended +=
          Files.exists(log)
                  && new String(Files.readAllBytes(log), UTF_8).contains("The broker lost a marker")
              ? 1
              : 0;
      Files.deleteIfExists(log);
      Utils.delete(stack.data().resolveSibling("scratch").toFile());
      System.out.println(
          Instant.now() + " kill " + kill + "; starts that mended markers: " + mended);
      stack.start("--embedded");
    }
    stack.awaitReady();
    Verdict.on(rig.cluster(), load);
  }
}
