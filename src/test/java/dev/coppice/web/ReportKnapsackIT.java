package dev.coppice.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.json.Json;
import dev.coppice.network.Objective;
import dev.coppice.planning.Goal;
import dev.coppice.planning.LimitedPlan;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.SolvedTree;
import dev.coppice.results.report.PageFiles;
import dev.coppice.solver.Algorithm;
import dev.coppice.solver.Frontier;
import dev.coppice.solver.Sample;
import dev.coppice.solver.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The report's own knapsack, run in a browser, against the one in Java. */
@Tag("tools")
class ReportKnapsackIT {
  private static final String RUN =
      """
      const exact = (row) => ({ ...row, profit: BigInt(row.profit), cost: BigInt(row.cost) });
      const answers = JSON.parse(arguments[0]).map(({ nodes, frontier, budget }) =>
        [undefined, 150].map((work) => fillBudget(nodes.map(exact), frontier.map(exact), BigInt(budget), work)));
      return JSON.stringify(answers, (key, value) => (typeof value === 'bigint' ? String(value) : value));
      """;

  @Test
  void findsTheSameTotalsAndKeepsItsBoundWithoutWork() throws IOException {
    List<Sample> samples =
        new ArrayList<>(IntStream.range(0, 1500).mapToObj(Sample::awkward).toList());
    for (Shape shape : Shape.values()) {
      IntStream.range(0, 10).forEach(seed -> samples.add(shape.sample(400, seed)));
    }
    SplittableRandom random = new SplittableRandom(1);
    List<Map<String, Object>> questions = new ArrayList<>();
    List<LimitedPlan> expected = new ArrayList<>();
    for (Sample sample : samples) {
      SolvedTree solved = new SolvedTree(sample.nodes(), Objective.MAX_RATIO, Algorithm.AUTO);
      Frontier frontier = new Rollout(solved).frontier();
      long budget =
          random.nextLong(
              frontier.totals(0).cost(), frontier.totals(frontier.steps() - 1).cost() + 2);
      questions.add(question(sample, frontier, budget));
      expected.add(LimitedPlan.best(solved, Goal.fill(budget), null));
    }
    JsonNode answers;
    try (Browser browser = new Browser()) {
      String script = PageFiles.find("knapsack.js").replace("export ", "") + RUN;
      answers =
          Json.MAPPER.readTree((String) browser.driver.executeScript(script, Json.line(questions)));
    }
    for (int i = 0; i < samples.size(); i++) {
      String name = "question " + i;
      long profit = expected.get(i).totals().profit();
      JsonNode full = answers.get(i).get(0);
      assertThat(
              List.of(
                  full.get("profit").asLong(),
                  full.get("upperBound").asLong(),
                  full.get("cost").asLong()))
          .as(name)
          .containsExactly(profit, profit, expected.get(i).totals().cost());
      assertThat(answers.get(i).get(1).get("upperBound").asLong())
          .as(name)
          .isGreaterThanOrEqualTo(profit);
      for (JsonNode plan : answers.get(i)) {
        assertIsPlan(samples.get(i), plan, expected.get(i).limit().amount(), name);
      }
    }
  }

  private static void assertIsPlan(Sample sample, JsonNode plan, long budget, String name) {
    int[] chosen =
        IntStream.range(0, sample.size())
            .filter(v -> plan.get("chosen").get(v).asBoolean())
            .toArray();
    assertThat(
            IntStream.of(chosen)
                .skip(1)
                .allMatch(v -> plan.get("chosen").get(sample.parent[v]).asBoolean()))
        .as(name)
        .isTrue();
    assertThat(IntStream.of(chosen).mapToLong(v -> sample.profit[v]).sum())
        .as(name)
        .isEqualTo(plan.get("profit").asLong());
    assertThat(IntStream.of(chosen).mapToLong(v -> sample.cost[v]).sum())
        .as(name)
        .isEqualTo(plan.get("cost").asLong())
        .isLessThanOrEqualTo(budget);
  }

  private static Map<String, Object> question(Sample sample, Frontier frontier, long budget) {
    return Map.of(
        "nodes",
        IntStream.range(0, sample.size())
            .mapToObj(
                v ->
                    Map.of(
                        "parent",
                        sample.parent[v],
                        "entry",
                        frontier.stepOf(v),
                        "profit",
                        "" + sample.profit[v],
                        "cost",
                        "" + sample.cost[v]))
            .toList(),
        "frontier",
        IntStream.range(0, frontier.steps())
            .mapToObj(frontier::totals)
            .map(totals -> Map.of("profit", "" + totals.profit(), "cost", "" + totals.cost()))
            .toList(),
        "budget",
        "" + budget);
  }
}
