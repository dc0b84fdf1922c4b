package dev.coppice.bench;

import dev.coppice.Launched;
import dev.coppice.Release;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** One version of Coppice, started in a folder as its own launcher starts it. */
record Build(Path folder, Path root, boolean released) {
  private static final Map<String, String> SAME_JDK =
      Map.of("JAVA_HOME", System.getProperty("java.home"));

  /** A command that has ended well. */
  record Finished(double seconds, double peakMegabytes, String output) {}

  static Build release(Path folder) throws IOException, InterruptedException {
    return new Build(folder, Release.jar().toAbsolutePath().getParent().getParent(), true)
        .withArchives();
  }

  static Build checkout(Path folder) throws IOException, InterruptedException {
    return new Build(folder, Path.of("").toAbsolutePath(), false).withArchives();
  }

  /** Makes the class-data archives that the launcher looks for. */
  private Build withArchives() throws IOException, InterruptedException {
    for (String kind : List.of("files", "live")) {
      try (Launched archive =
          new Launched(folder, SAME_JDK, List.of(script("class-archive"), kind))) {
        if (archive.awaitExit() != 0) {
          throw new IllegalStateException("bin/class-archive failed:\n" + archive.output());
        }
      }
    }
    return this;
  }

  /** The command's words are separated by spaces. The JVM has its defaults but for the options. */
  Launched start(Map<String, String> addresses, List<String> options, String command)
      throws IOException {
    Map<String, String> environment = new HashMap<>(addresses);
    environment.putAll(SAME_JDK);
    environment.put("JAVA_OPTS", String.join(" ", options));
    List<String> words = new ArrayList<>(List.of(script("coppice")));
    words.addAll(List.of(command.split(" ", -1)));
    return new Launched(folder, environment, words);
  }

  Finished run(Map<String, String> addresses, String command)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    double peak = 0;
    try (Launched launched = start(addresses, List.of(), command)) {
      while (!launched.process().waitFor(10, TimeUnit.MILLISECONDS)) {
        peak = Math.max(peak, peakMegabytes(launched.process()));
      }
      double seconds = (System.nanoTime() - start) / 1e9;
      if (launched.process().exitValue() != 0) {
        throw new IllegalStateException(command + " failed in " + root + ":\n" + launched.output());
      }
      return new Finished(seconds, peak, launched.output());
    }
  }

  private String script(String name) {
    return root.resolve("bin").resolve(name).toString();
  }

  /** The most that has been resident so far, as Linux reports it. Zero if it is not known. */
  private static double peakMegabytes(Process process) {
    try {
      return Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "status")).stream()
          .filter(line -> line.startsWith("VmHWM:"))
          .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6)
          .sum();
    } catch (IOException endedOrNotLinux) {
      return 0;
    }
  }
}
