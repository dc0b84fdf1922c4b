package dev.coppice.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.coppice.Deployment;
import dev.coppice.Launched;
import dev.coppice.client.CoppiceClient;
import dev.coppice.client.UnavailableException;
import dev.coppice.config.Settings;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The embedded stack on a small file system of its own. It is skipped without the right to mount.
 */
@Tag("slow")
class FullDiskIT {
  @TempDir Path folder;
  private Path disk;
  private boolean mounted;

  @BeforeEach
  void mount() throws IOException, InterruptedException {
    disk = Files.createDirectory(folder.resolve("disk"));
    mounted = succeeds("mount", "-t", "tmpfs", "-o", "size=200m", "coppice-test", disk.toString());
    assumeTrue(mounted, "cannot mount a tmpfs");
  }

  @AfterEach
  void unmount() throws InterruptedException {
    assertThat(!mounted || succeeds("umount", disk.toString())).isTrue();
  }

  @Test
  void namesTheFolderAndTheCauseAndRestartsWhole() throws IOException, InterruptedException {
    Path filler = disk.resolve("filler");
    int acknowledged = 0;
    try (Launched service = run()) {
      try (CoppiceClient client = CoppiceClient.connect(awaitReady(service).asMap())) {
        client.publish(event(acknowledged++), Deployment.PATIENCE);
        fill(filler, 3 << 20);
        // Now the stack's own writes use up the rest.
        while (true) {
          client.send(List.of(event(acknowledged)));
          assertThat(++acknowledged).isLessThan(1000);
        }
      } catch (UnavailableException expected) {
        assertThat(service.awaitExit()).isEqualTo(1);
      }
      assertThat(service.output())
          .contains("Coppice stops", disk.resolve("data").toString(), "disk is full");
    }

    fill(disk.resolve("more"), 0);
    try (Launched service = run()) {
      assertThat(service.awaitExit()).isEqualTo(1);
      assertThat(service.output()).contains(disk.resolve("data").toString(), "No space left");
    }

    Files.delete(filler);
    try (Launched service = run()) {
      try (Deployment deployment = new Deployment(awaitReady(service))) {
        assertThat(deployment.accept(event(-1)).version())
            .isBetween(acknowledged + 1L, acknowledged + 2L);
        deployment.cli("", "audit").succeeded();
      }
      // An idle stack notices too.
      fill(filler, 0);
      assertThat(service.awaitExit()).isEqualTo(1);
      assertThat(service.output()).contains("Coppice stops", "No space left");
    }
  }

  private static NetworkEvent event(int number) {
    List<Change> changes = new ArrayList<>(List.of(Change.upsert("root").withCost("1")));
    for (int i = 0; i < 50; i++) {
      changes.add(
          Change.upsert(number + "-" + i)
              .withParent("root")
              .withCost("1")
              .withLabel("x".repeat(1000)));
    }
    return NetworkEvent.of("north", changes);
  }

  private Launched run() throws IOException {
    return Launched.main(
        folder,
        Map.of(),
        "run",
        "--embedded",
        "--data-dir",
        disk.resolve("data").toString(),
        "--partitions=1",
        "--kafka-port=0",
        "--registry-port=0",
        "--http-port=0");
  }

  private static Settings awaitReady(Launched service) throws IOException {
    service.awaitOutput("is ready");
    return new Settings(
        Map.of(
            "bootstrap.servers", service.awaitOutput("Kafka +(\\S+)"),
            "schema.registry.url", service.awaitOutput("Registry +(\\S+)"),
            "producer.request.timeout.ms", "5000",
            "producer.max.block.ms", "6000",
            "producer.delivery.timeout.ms", "6000"));
  }

  private void fill(Path file, long leaving) throws IOException {
    byte[] block = new byte[4096];
    long blocks = (Files.getFileStore(disk).getUsableSpace() - leaving) / block.length;
    try (OutputStream out = Files.newOutputStream(file)) {
      for (long i = 0; i < blocks; i++) {
        out.write(block);
      }
    } catch (IOException full) {
      assertThat(leaving).as("%s", full).isZero();
    }
  }

  private static boolean succeeds(String... command) throws InterruptedException {
    try {
      return new ProcessBuilder(command).start().waitFor() == 0;
    } catch (IOException noSuchCommand) {
      return false;
    }
  }
}
