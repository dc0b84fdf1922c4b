package dev.coppice.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.Launched;
import dev.coppice.json.Json;
import dev.coppice.network.model.Node;
import dev.coppice.results.export.NodeCsvWriter;
import dev.coppice.solver.Shape;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** Whole commands of the last release and of the checkout, in turns, each in a fresh JVM. */
final class ReleaseReport {
  static final String ANY_PORTS = "--kafka-port 0 --registry-port 0 --http-port 0";

  private static final int SMALL = 10_000;
  private static final int LARGE = Options.nodes(1_000_000);
  private static final String HEAP = System.getProperty("coppice.heap", "1g");
  private static final int CHANGED = 10;

  /** The small file's time is short and noisy, so it is taken this often in a round. */
  private static final int SMALL_REPEATS = 3;

  private enum Row {
    SOLVE("solve, " + LARGE + " rows (s)"),
    MEMORY("Its peak resident memory (MB)"),
    SOLVE_SMALL("solve, " + SMALL + " rows (s)"),
    IMPORT("import, to the committed outcome (s)"),
    REIMPORT("import with " + CHANGED + " rows changed (s)"),
    RESTORE("Restore, to the next outcome (s)"),
    DEMO("demo, to its first recommendation (s)"),
    VIEW("The first view (s)");

    final String title;

    Row(String title) {
      this.title = title;
    }
  }

  private final Build build;
  private final List<String> chosen;
  private final Map<Row, List<Double>> figures = new EnumMap<>(Row.class);

  /** What this side has answered in a round, which must be what the other has. */
  private final Map<String, Object> answers = new HashMap<>();

  private ReleaseReport(Build build, List<String> chosen) {
    this.build = build;
    this.chosen = chosen;
  }

  static void run() throws Exception {
    List<String> chosen =
        Options.rows("solve", "solve-small", "import", "reimport", "restore", "demo", "view");
    Path folder = Files.createTempDirectory("coppice-bench");
    try {
      writeFiles(folder);
      compare(
          new ReleaseReport(Build.release(folder), chosen),
          new ReleaseReport(Build.checkout(folder), chosen));
    } finally {
      Utils.delete(folder.toFile());
    }
  }

  private static void compare(ReleaseReport release, ReleaseReport checkout) throws Exception {
    List<ReleaseReport> sides = new ArrayList<>(List.of(release, checkout));
    for (ReleaseReport side : sides) {
      side.listPlans();
    }
    for (int round = 0; round < Options.rounds(3); round++) {
      System.err.println("Round " + (round + 1));
      for (ReleaseReport side : sides) {
        side.round();
      }
      Collections.reverse(sides);
      release.answers.forEach(
          (question, answer) -> {
            if (!answer.equals(checkout.answers.get(question))) {
              throw new IllegalStateException("the two builds differ in " + question);
            }
          });
    }
    Table table =
        new Table("Against the release", "Work", "Release", "Checkout", "Ratio", "Each round");
    release.figures.forEach(
        (row, theirs) -> {
          List<Double> ours = checkout.figures.get(row);
          if (median(theirs) > 0) {
            table.row(
                row.title,
                median(theirs),
                median(ours),
                median(ours) / median(theirs),
                theirs.stream().map(Table::round).toList()
                    + " "
                    + ours.stream().map(Table::round).toList());
          }
        });
  }

  /** The timed runs print text, which does not list every node in every version. */
  private void listPlans() throws Exception {
    for (Map.Entry<String, String> row :
        Map.of("solve", "large", "solve-small", "small").entrySet()) {
      if (chosen.contains(row.getKey())) {
        String command = "solve " + row.getValue() + ".csv --format json";
        String output = build.run(Map.of(), command).output();
        answers.put(
            command, Json.MAPPER.readTree(output.substring(output.indexOf('{'))).required("nodes"));
      }
    }
  }

  private void round() throws Exception {
    if (chosen.contains("solve")) {
      add(Row.MEMORY, solve(Row.SOLVE, "large").peakMegabytes());
    }
    for (int i = 0; i < SMALL_REPEATS && chosen.contains("solve-small"); i++) {
      solve(Row.SOLVE_SMALL, "small");
    }
    if (chosen.contains("demo")) {
      demo();
    }
    boolean restarts = !Collections.disjoint(chosen, Set.of("restore", "view", "reimport"));
    if (restarts || chosen.contains("import")) {
      Path data = build.folder().resolve(RunningStack.DATA);
      long end;
      try (RunningStack stack = new RunningStack(build, List.of())) {
        load(stack, Row.IMPORT, "large.csv");
        end = stack.end();
        stack.awaitQuiet();
      }
      if (restarts) {
        Utils.delete(data.resolve("state").toFile());
        afterRestart(end);
      }
      Utils.delete(data.toFile());
    }
  }

  private Build.Finished solve(Row row, String name) throws Exception {
    Build.Finished solved = build.run(Map.of(), "solve " + name + ".csv");
    add(row, solved.seconds());
    answers.put(row.title, line(solved.output(), "Best plan"));
    return solved;
  }

  private void demo() throws Exception {
    String first = "v1 (survey)";
    long start = System.nanoTime();
    try (Launched demo = build.start(Map.of(), List.of(), "demo --exit " + ANY_PORTS)) {
      while (demo.process().isAlive() && !demo.output().contains(first)) {
        Thread.sleep(20);
      }
      addSince(Row.DEMO, start);
      demo.awaitExit();
      answers.put(Row.DEMO.title, line(demo.output(), first));
    }
  }

  /** The service is held to the heap that its view must fit in. */
  private void afterRestart(long end) throws Exception {
    long start = System.nanoTime();
    try (RunningStack stack = new RunningStack(build, List.of("-Xmx" + HEAP))) {
      try (Launched send = build.start(stack.addresses(), List.of(), "send next.jsonl")) {
        stack.awaitRecommendation(end);
        addSince(Row.RESTORE, start);
        send.awaitExit();
      }
      answers.put(Row.RESTORE.title, stack.plan());
      if (chosen.contains("view")) {
        stack.awaitQuiet();
        view(stack);
      }
      if (chosen.contains("reimport")) {
        stack.awaitQuiet();
        load(stack, Row.REIMPORT, "large-changed.csv");
      }
    }
  }

  private void view(RunningStack stack) throws Exception {
    long start = System.nanoTime();
    JsonNode summary = stack.firstView();
    addSince(Row.VIEW, start);
    answers.put(
        Row.VIEW.title,
        Stream.of("version", "profit", "cost", "planSize").map(summary::required).toList());
  }

  private void load(RunningStack stack, Row row, String file) throws Exception {
    add(
        row,
        build
            .run(stack.addresses(), "import " + file + " --network " + RunningStack.NETWORK)
            .seconds());
    answers.put(row.title, stack.plan());
  }

  private void addSince(Row row, long start) {
    add(row, (System.nanoTime() - start) / 1e9);
  }

  private void add(Row row, double figure) {
    // So that a run that fails late still shows what it has measured.
    System.err.println(
        (build.released() ? "release: " : "checkout: ") + row.title + " " + Table.round(figure));
    figures.computeIfAbsent(row, any -> new ArrayList<>()).add(figure);
  }

  private static String line(String output, String words) {
    return output
        .lines()
        .filter(line -> line.contains(words))
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("no '" + words + "' in:\n" + output));
  }

  private static double median(List<Double> figures) {
    return Table.median(figures.stream().mapToDouble(figure -> figure));
  }

  /** Two random trees, the larger with some profits raised, and an event that changes nothing. */
  private static void writeFiles(Path folder) throws IOException {
    write(folder.resolve("small.csv"), Shape.RANDOM.sample(SMALL, 1).nodes());
    List<Node> nodes = new ArrayList<>(Shape.RANDOM.sample(LARGE, 1).nodes());
    write(folder.resolve("large.csv"), nodes);
    for (int i = 1; i <= CHANGED; i++) {
      int v = LARGE / CHANGED * i - 1;
      Node old = nodes.get(v);
      nodes.set(
          v,
          new Node(
              old.id(),
              old.parentId(),
              old.profit() + 10 * old.cost() + 1,
              old.cost(),
              old.pin(),
              old.label(),
              old.x(),
              old.y()));
    }
    write(folder.resolve("large-changed.csv"), nodes);
    Files.writeString(
        folder.resolve("next.jsonl"), "{\"networkId\":\"" + RunningStack.NETWORK + "\"}\n");
  }

  private static void write(Path file, List<Node> nodes) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      NodeCsvWriter.write(out, nodes, List.of());
    }
  }
}
