package dev.coppice.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.Launched;
import dev.coppice.PublicData;
import dev.coppice.PublicLimit;
import dev.coppice.cli.Cli;
import dev.coppice.network.Objective;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import dev.coppice.planning.Goal;
import dev.coppice.planning.LimitedPlan;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.SolvedTree;
import dev.coppice.routing.Meshes;
import dev.coppice.solver.Algorithm;
import dev.coppice.solver.Frontier;
import dev.coppice.solver.Sample;
import dev.coppice.solver.Shape;
import dev.coppice.study.Question;
import dev.coppice.study.RoutedTree;
import dev.coppice.study.Source;
import dev.coppice.study.Study;
import dev.coppice.study.StudyBuilder;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/**
 * {@code --fill} and {@code --cover}. Times are the CPU time of the thread that asks, beyond
 * reading and one routing, so that other load on the machine does not count.
 */
public final class LimitReport {
  private static final int MILLION = 1_000_000;

  private final Table table;

  /** The worst of some answers. */
  private final class Row {
    private int asked;
    private int proved;
    private double ofKnown = Double.NaN;
    private double gap;
    private double seconds;

    void add(boolean optimal, double ownGap, double ownSeconds) {
      asked++;
      proved += optimal ? 1 : 0;
      gap = Math.max(gap, ownGap);
      seconds = Math.max(seconds, ownSeconds);
    }

    /** Asks for budgets and targets, evenly spread over the frontier. */
    void spread(Rollout rollout, int count, Function<Goal, LimitedPlan> search) {
      Frontier frontier = rollout.frontier();
      long least = frontier.totals(0).cost();
      long span = frontier.totals(rollout.lastStepWithin(Long.MAX_VALUE)).cost() - least;
      for (int i = 0; i < count; i++) {
        double share = (i + 0.5) / count;
        for (Goal goal :
            List.of(
                Goal.fill(least + (long) (share * (double) span)),
                new Goal(Goal.Kind.SHARE, (long) (100 * share * Amounts.ONE)))) {
          double start = cpuSeconds();
          LimitedPlan plan = search.apply(goal);
          add(plan.isOptimal(), plan.gap(), cpuSeconds() - start);
        }
      }
    }

    void spread(List<Node> nodes, int count) {
      SolvedTree solved = new SolvedTree(nodes, Objective.MAX_RATIO, Algorithm.AUTO);
      spread(new Rollout(solved), count, goal -> LimitedPlan.best(solved, goal, null));
    }

    void print(String name) {
      String known = Double.isNaN(ofKnown) ? "" : String.format("%.3f", 100 * ofKnown);
      table.row(name, proved + " of " + asked, known, String.format("%.2g", 100 * gap), seconds);
    }
  }

  private LimitReport(String title) {
    table =
        new Table(
            title + " Each row gives the worst of its questions.",
            "Instances",
            "Proved optimal",
            "Of the best known, %",
            "Gap to the bound, %",
            "CPU seconds");
  }

  /** The large trees, which {@link #run} starts in a process with a limited heap. */
  public static void main(String[] args) {
    new LimitReport("Budgets and targets on a million nodes, in a 1 GiB heap.").largeTrees();
  }

  static void run() throws IOException, InterruptedException {
    Path limits = PublicData.FOLDER.resolve("limits.csv");
    if (Files.exists(limits)) {
      LimitReport report = new LimitReport("Budgets and targets on public networks.");
      report.publicTrees();
      report.cologne();
      report.bestKnown(PublicLimit.in(limits));
      report.otherTowns();
    }
    String classPath = System.getProperty("java.class.path");
    List<String> command =
        List.of(Launched.JAVA, "-Xmx1g", "-cp", classPath, LimitReport.class.getName());
    if (new ProcessBuilder(command).inheritIO().start().waitFor() != 0) {
      throw new IllegalStateException("the large trees failed");
    }
  }

  private void publicTrees() throws IOException {
    Row row = new Row();
    for (PublicData.Expected network : PublicData.expected()) {
      row.spread(Cli.readTree(network.tree()), 100);
    }
    row.print("real trees");
    Row asLinks = new Row();
    for (PublicData.Expected network : PublicData.expected()) {
      RoutedTree tree = asLinks(Cli.readTree(network.tree())).route(Question.bestRatio());
      asLinks.spread(tree.rollout(), 5, goal -> tree.limited(goal).plan());
    }
    asLinks.print("real trees as edge lists, routed");
  }

  private static Study asLinks(List<Node> nodes) {
    Node root = nodes.get(0);
    List<List<String>> links =
        nodes.stream()
            .skip(1)
            .map(
                node ->
                    List.of(
                        node.parentId(),
                        node.id(),
                        Amounts.format(node.cost()),
                        Amounts.format(node.profit())))
            .toList();
    return Study.builder()
        .links(Source.rows("links", List.of("from", "to", "cost", "profit"), links))
        .decimalMark('.')
        .root(root.id())
        .rootCost(Amounts.format(root.cost()))
        .read();
  }

  private void cologne() throws IOException {
    Row row = new Row();
    for (Meshes.Published mesh : Meshes.published(PublicData.file("meshes/expected.csv"))) {
      if (mesh.isIn("cologne")) {
        RoutedTree tree =
            Study.builder()
                .links(mesh.links())
                .nodes(mesh.nodes())
                .root("" + mesh.root())
                .rootCost("100000")
                .dropIslands(true)
                .read()
                .route(Question.bestRatio());
        row.spread(tree.rollout(), 4, goal -> tree.limited(goal).plan());
      }
    }
    row.print("Cologne, all instances");
  }

  private void bestKnown(List<PublicLimit> limits) {
    for (String study : limits.stream().map(PublicLimit::study).distinct().toList()) {
      List<PublicLimit> questions =
          limits.stream().filter(limit -> limit.study().equals(study)).toList();
      // Once unmeasured, to warm the compiler up.
      questions.get(0).solve();
      double start = cpuSeconds();
      questions.get(0).solve();
      double routing = cpuSeconds() - start;
      Row row = new Row();
      row.ofKnown = Double.MAX_VALUE;
      for (PublicLimit limit : questions) {
        start = cpuSeconds();
        JsonNode answer = limit.answer();
        double seconds = Math.max(0, cpuSeconds() - start - routing);
        row.add(answer.get("optimal").asBoolean(), answer.at("/routing/gap").asDouble(), seconds);
        row.ofKnown = Math.min(row.ofKnown, limit.shareOfBest(answer));
      }
      row.print(study.split(" ", -1)[0]);
    }
  }

  /** No best answers are known for these, so only the gap says how good a plan is. */
  private void otherTowns() {
    routed(
        "maps/heide",
        Study.builder()
            .links(PublicData.file("maps/heide/heide_streets.geojson"))
            .nodes(PublicData.file("maps/heide/heide_buildings.geojson"))
            .rootLayer(PublicData.file("maps/heide/producers.geojson"))
            .profitFormula("1")
            .rootCost("1000"));
    routed(
        "maps/haag, with 2 taps",
        Study.builder()
            .links(PublicData.file("maps/haag/streets.shp"))
            .nodes(PublicData.file("maps/haag/building.shp"))
            .rootAt(12.18, 48.162)
            .taps(2)
            .profitFormula("1")
            .rootCost("20000"));
    routed(
        "meshes/town, dense",
        Study.builder()
            .links(PublicData.file("meshes/town/links.csv"))
            .nodes(PublicData.file("meshes/town/dense.csv"))
            .root("185")
            .rootCost("2000000"));
  }

  private void routed(String name, StudyBuilder study) {
    RoutedTree tree = study.dropIslands(true).read().route(Question.bestRatio());
    Row row = new Row();
    row.spread(tree.rollout(), 2, goal -> tree.limited(goal).plan());
    row.print(name);
  }

  private void largeTrees() {
    for (Shape shape : Shape.values()) {
      Row row = new Row();
      row.spread(shape.sample(MILLION, 1).nodes(), 3);
      row.print(shape.toString());
    }
    Row row = new Row();
    for (long bonus : new long[] {0, 100 * Amounts.ONE}) {
      Sample hard = Shape.RANDOM.sample(MILLION, 1);
      for (int v = 1; v < MILLION; v++) {
        hard.profit[v] = hard.cost[v] + bonus;
      }
      row.spread(hard.nodes(), 1);
    }
    row.print("RANDOM, with profit = cost, or cost + 100");
  }

  private static double cpuSeconds() {
    return (double) ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
  }
}
