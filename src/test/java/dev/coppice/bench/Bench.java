package dev.coppice.bench;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What bin/bench runs: the named benchmarks, or all of them. */
public final class Bench {
  private interface Section {
    void run() throws Exception;
  }

  private Bench() {}

  public static void main(String[] args) throws Exception {
    Map<String, Section> sections = new LinkedHashMap<>();
    sections.put("heap", SolverReport::heap);
    sections.put("edits", SolverReport::edits);
    sections.put("hostile", SolverReport::hostile);
    sections.put("static", SolverReport::statics);
    sections.put("plot", () -> SolverReport.plot(Path.of("target", "cost.svg")));
    sections.put("reading", ReadingReport::run);
    sections.put("routing", RoutingReport::run);
    sections.put("limits", LimitReport::run);
    sections.put("sizing", SizingReport::run);
    sections.put("history", HistoryReport::run);
    sections.put("release", ReleaseReport::run);
    sections.put("launcher", LauncherReport::run);
    sections.put("throughput", () -> ServiceReport.onOneBroker().throughput());
    sections.put("throughput-3", () -> ServiceReport.onThreeBrokers(ServiceReport::throughput));
    sections.put("snapshots", SnapshotReport::run);
    sections.put("latency", () -> ServiceReport.onOneBroker().latency());
    sections.put("latency-3", () -> ServiceReport.onThreeBrokers(ServiceReport::latency));
    sections.put("workloads", ServiceReport::workloads);
    sections.put("bridge", BridgeReport::run);

    List<String> chosen = args.length == 0 ? List.copyOf(sections.keySet()) : List.of(args);
    if (!sections.keySet().containsAll(chosen)) {
      System.err.println("Usage: bin/bench [" + String.join("|", sections.keySet()) + "]...");
      System.exit(2);
    }
    try {
      for (String name : chosen) {
        sections.get(name).run();
      }
    } catch (Exception | AssertionError e) {
      e.printStackTrace(System.err);
      System.exit(1);
    }
    // The broker's threads would keep the process alive.
    System.exit(0);
  }
}
