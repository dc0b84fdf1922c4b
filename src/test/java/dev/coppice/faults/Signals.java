package dev.coppice.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Launched;
import java.io.IOException;

/** Stops and resumes a process that a test started. Java itself can only end one. */
final class Signals {
  private Signals() {}

  static void freeze(Launched target) throws IOException, InterruptedException {
    send("STOP", target);
  }

  static void thaw(Launched target) throws IOException, InterruptedException {
    send("CONT", target);
  }

  static void dumpThreads(Launched target) throws IOException, InterruptedException {
    send("QUIT", target);
  }

  private static void send(String signal, Launched target)
      throws IOException, InterruptedException {
    assertThat(target.process().isAlive()).as("alive after:%n%s", target.output()).isTrue();
    // The shell's own kill, since slim images have no other.
    Process kill =
        new ProcessBuilder("sh", "-c", "kill -" + signal + " " + target.process().pid()).start();
    assertThat(kill.waitFor()).isZero();
  }
}
