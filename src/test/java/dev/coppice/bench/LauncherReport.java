package dev.coppice.bench;

import dev.coppice.Deployment;
import dev.coppice.Launched;
import dev.coppice.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What each of the launcher's options gains: a command with it and without it, in turns. */
final class LauncherReport {
  private static final int ROUNDS = Integer.getInteger("coppice.rounds", 5);
  private static final String SERIAL = "-XX:+UseSerialGC ";
  private static final String QUICK = "-XX:TieredStopAtLevel=1 ";
  private static final String PAGES = "-XX:+UseTransparentHugePages ";
  private static final String LATE =
      "-XX:Tier3InvocationThreshold=1000 -XX:Tier3MinInvocationThreshold=500 -XX:Tier3CompileThreshold=10000 "
          + "-XX:Tier4InvocationThreshold=100000 -XX:Tier4MinInvocationThreshold=20000 -XX:Tier4CompileThreshold=300000 ";
  private static final String INLINING =
      "-XX:InlineSmallCode=500 -XX:FreqInlineSize=70 -XX:LoopUnrollLimit=0 ";

  /** The last line of the shell's {@code times}: the user and system time of its children. */
  private static final Pattern TIMES = Pattern.compile("(\\d+)m([\\d.]+)s (\\d+)m([\\d.]+)s\\s*$");

  private record Seconds(double cpu, double elapsed) {}

  private final Path folder;
  private final Map<String, String> environment = new HashMap<>(Map.of("LC_ALL", "C"));
  private final Table table =
      new Table(
          "The launcher's options",
          "Option",
          "Command",
          "CPU time without (s)",
          "With, as a ratio",
          "Elapsed time, as a ratio");

  private LauncherReport(Path folder) {
    this.folder = folder;
  }

  static void run() throws Exception {
    LauncherReport report =
        new LauncherReport(
            Files.createTempDirectory(Path.of("target"), "launcher").toAbsolutePath());
    report.writeTree("10k.csv", 10_000);
    report.writeTree("300k.csv", 300_000);
    report.writeTree("1m.csv", 1_000_000);
    Build build = Build.checkout(report.folder);

    report.compare("Serial collector", "", SERIAL, "solve 1m.csv");
    report.compare("Huge pages", SERIAL, PAGES, "solve 1m.csv");
    report.compare("Small young generation", SERIAL + PAGES, "-Xmn16m ", "solve 1m.csv");
    report.compare("Quick compiler only", SERIAL, QUICK, "solve 10k.csv");
    report.compare(
        "Class-data archive", SERIAL + QUICK, archive("coppice-planner"), "solve 10k.csv");
    report.compare(
        "Compiling later",
        "run --embedded",
        () -> start(build, archive("coppice")),
        () -> start(build, archive("coppice") + LATE));
    try (Deployment deployment = Deployment.started(1)) {
      report.environment.putAll(Cli.environment(deployment.settings));
      report.time("", "import 10k.csv --network a");
      report.compare("Compiling later", SERIAL, LATE, "solve --network a");
      report.compare(
          "Less inlining", SERIAL + LATE, INLINING, "import 300k.csv --network b --replace");
    }
  }

  private static String archive(String jar) {
    return "-XX:SharedArchiveFile=" + Path.of("target", jar + ".jsa").toAbsolutePath() + " ";
  }

  /** Until the service is ready. */
  private static Seconds start(Build build, String options) throws IOException {
    long start = System.nanoTime();
    try (RunningStack stack = new RunningStack(build, List.of(options))) {
      return new Seconds(stack.cpu().toMillis() / 1e3, (System.nanoTime() - start) / 1e9);
    }
  }

  private void writeTree(String name, int nodes) throws IOException {
    Random random = new Random(nodes);
    Stream<String> rows =
        IntStream.range(1, nodes)
            .mapToObj(
                v ->
                    "n"
                        + v
                        + ",n"
                        + random.nextInt(v)
                        + ","
                        + random.nextInt(1000)
                        + ","
                        + random.nextInt(1000));
    Files.write(
        folder.resolve(name),
        Stream.concat(Stream.of("id,parent,profit,cost", "n0,,0,1000"), rows).toList());
  }

  private void compare(String name, String others, String option, String command) throws Exception {
    compare(name, command, () -> time(others, command), () -> time(others + option, command));
  }

  private void compare(
      String name, String command, Callable<Seconds> plain, Callable<Seconds> tuned)
      throws Exception {
    List<Seconds> without = new ArrayList<>();
    List<Seconds> with = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      without.add(plain.call());
      with.add(tuned.call());
    }
    double cpu = Table.median(without.stream().mapToDouble(Seconds::cpu));
    table.row(
        name,
        "`" + command + "`",
        cpu,
        Table.median(with.stream().mapToDouble(Seconds::cpu)) / cpu,
        Table.median(with.stream().mapToDouble(Seconds::elapsed))
            / Table.median(without.stream().mapToDouble(Seconds::elapsed)));
  }

  private Seconds time(String options, String command) throws Exception {
    String script = "\"$0\" " + options + "-jar \"$1\" " + command + " >/dev/null; times";
    Path jar =
        command.contains("--network")
            ? Launched.JAR
            : Launched.JAR.resolveSibling("coppice-planner.jar");
    long start = System.nanoTime();
    try (Launched shell =
        new Launched(
            folder, environment, List.of("sh", "-ec", script, Launched.JAVA, jar.toString()))) {
      int status = shell.awaitExit();
      double elapsed = (System.nanoTime() - start) / 1e9;
      Matcher times = TIMES.matcher(shell.output());
      if (status != 0 || !times.find()) {
        throw new IllegalStateException(command + " failed:\n" + shell.output());
      }
      double minutes = Double.parseDouble(times.group(1)) + Double.parseDouble(times.group(3));
      return new Seconds(
          60 * minutes + Double.parseDouble(times.group(2)) + Double.parseDouble(times.group(4)),
          elapsed);
    }
  }
}
