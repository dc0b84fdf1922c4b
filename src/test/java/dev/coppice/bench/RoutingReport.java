package dev.coppice.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.Launched;
import dev.coppice.PublicData;
import dev.coppice.cli.Cli;
import dev.coppice.json.Json;
import dev.coppice.routing.Meshes;
import dev.coppice.routing.Meshes.Published;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;

/**
 * {@code --route} at its default effort, beside {@code --break-loops}. The time of the latter is
 * that of reading the files, and the time to route is what {@code --route} takes beyond it.
 */
final class RoutingReport {
  private static final List<String> HURDLE = List.of("--root-cost", "1", "--hurdle", "1");

  private record Run(double value, JsonNode routing, double seconds) {}

  private final Path folder;
  private final Table table =
      new Table(
          "Routing. Each row gives the worst of its instances.",
          "Instances",
          "Objective",
          "Proved optimal",
          "Of the best known, %",
          "Gap to the bound, %",
          "--break-loops falls short by, %",
          "Seconds to route",
          "Times the reading");

  private RoutingReport(Path folder) {
    this.folder = folder;
  }

  static void run() throws Exception {
    Path folder = Files.createTempDirectory("coppice-bench");
    try {
      new RoutingReport(folder).report();
    } finally {
      Utils.delete(folder.toFile());
    }
  }

  private void report() throws Exception {
    Path expected = PublicData.FOLDER.resolve("meshes/expected.csv").toAbsolutePath();
    List<Published> all = Files.exists(expected) ? Meshes.published(expected) : List.of();
    List<Published> cologne = all.stream().filter(mesh -> mesh.isIn("cologne")).toList();
    if (!cologne.isEmpty()) {
      // Once unmeasured, to warm the compiler up.
      solve(cologne.get(0), HURDLE, "--route", false);
      rows("Cologne", cologne, false, 1000, 100_000, 1_000_000);
    }
    for (Published town : all.stream().filter(mesh -> mesh.isIn("town")).toList()) {
      rows("town, " + town.name(), List.of(town), false, 50_000, 2_000_000);
    }
    Published grid = Meshes.write(Meshes.grid(1000, 0.1, 1, 1), folder);
    rows("grid of 1M nodes, in a 2 GiB heap", List.of(grid), true, 1_000_000);
  }

  private void rows(String name, List<Published> meshes, boolean apart, long... rootCosts)
      throws Exception {
    row(name, "hurdle 1", meshes, HURDLE, apart);
    for (long cost : rootCosts) {
      row(name, "ratio, root cost " + cost, meshes, List.of("--root-cost", "" + cost), apart);
    }
  }

  private void row(
      String name, String objective, List<Published> meshes, List<String> flags, boolean apart)
      throws Exception {
    int proved = 0;
    double ofKnown = Double.MAX_VALUE;
    double gap = 0;
    double shortfall = 0;
    double seconds = 0;
    double times = 0;
    for (Published mesh : meshes) {
      Run read = solve(mesh, flags, "--break-loops", apart);
      Run routed = solve(mesh, flags, "--route", apart);
      proved += routed.routing().get("optimal").asBoolean() ? 1 : 0;
      ofKnown =
          Math.min(ofKnown, flags.equals(HURDLE) ? routed.value() / mesh.bestKnown() : Double.NaN);
      gap = Math.max(gap, routed.routing().get("gap").asDouble());
      shortfall = Math.max(shortfall, (routed.value() - read.value()) / Math.abs(routed.value()));
      seconds = Math.max(seconds, routed.seconds() - read.seconds());
      times = Math.max(times, routed.seconds() / read.seconds() - 1);
    }
    table.row(
        name,
        objective,
        proved + " of " + meshes.size(),
        Double.isNaN(ofKnown) ? "" : String.format("%.2f", 100 * ofKnown),
        100 * gap,
        100 * shortfall,
        seconds,
        times);
  }

  /** In this process, or apart in one with a limited heap. */
  private Run solve(Published mesh, List<String> flags, String method, boolean apart)
      throws Exception {
    Path answer = folder.resolve("plan.json");
    List<String> args = new ArrayList<>(List.of("solve", mesh.links().toString(), method));
    args.addAll(List.of("--nodes", mesh.nodes().toString(), "--root", "" + mesh.root()));
    args.addAll(List.of("--drop-islands", "--output", answer.toString()));
    args.addAll(flags);
    long start = System.nanoTime();
    if (apart) {
      args.addAll(0, List.of(Launched.JAVA, "-Xmx2g", "-jar", Launched.JAR.toString()));
      try (Launched process = new Launched(folder, Map.of(), args)) {
        if (process.process().waitFor() != 0) {
          throw new IllegalStateException(args + " failed: " + process.output());
        }
      }
    } else {
      Cli.run(args.toArray(String[]::new)).succeeded();
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    JsonNode plan = Json.MAPPER.readTree(answer.toFile());
    double surplus = plan.get("profit").asDouble() - plan.get("cost").asDouble();
    return new Run(
        flags.equals(HURDLE) ? surplus : plan.get("ratio").asDouble(),
        plan.path("routing"),
        seconds);
  }
}
