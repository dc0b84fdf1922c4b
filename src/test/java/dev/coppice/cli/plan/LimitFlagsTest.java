package dev.coppice.cli.plan;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.cli.Cli;
import dev.coppice.cli.RandomStudy;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LimitFlagsTest {
  private static final String HOMES =
      "id,parent,profit,cost,pin\nhub,,0,1,\na,hub,7,6,\nb,hub,5,5,\nc,hub,5,5,\n";

  @TempDir Path folder;

  @Test
  void fillGivesTheBestPlanAndWithoutItOnlyTheTextSaysSo() throws IOException {
    String file = write("homes.csv", HOMES);
    assertThat(Cli.run("solve", file, "--budget=11", "--format=json").succeeded().out())
        .isEqualTo(
            "{\"budget\":\"11\",\"profit\":\"7\",\"cost\":\"7\",\"ratio\":1.0,\"upperBound\":\"11\",\"optimal\":false,"
                + "\"planSize\":2,\"networkSize\":4,\"nodes\":[\"a\",\"hub\"]}\n");
    assertThat(Cli.run("solve", file, "--budget=11").out())
        .contains("With --fill, this budget earns 10 at a cost of 11.");
    assertThat(Cli.run("solve", file, "--budget=10").out()).doesNotContain("--fill");
    assertThat(brief(json("solve", file, "--budget=11", "--fill"), "upperBound"))
        .isEqualTo("10 for 11, bound 10, true, [\"b\",\"c\",\"hub\"]");
    assertThat(Cli.run("phases", file, "--stage-budget=11").out())
        .contains("With --fill, profit comes sooner: 10 after stage 1, in place of 7.");
    assertThat(Cli.run("phases", file, "--stage-budget=11", "--fill", "--format=json").json())
        .extracting(stage -> stage.get("profit").asText())
        .containsExactly("10", "17");
  }

  @Test
  void coverTakesAnAmountOrAShareAndHonoursPins() throws IOException {
    String file = write("homes.csv", HOMES);
    assertThat(brief(json("solve", file, "--cover=8"), "lowerBound"))
        .isEqualTo("10 for 11, bound 11, true, [\"b\",\"c\",\"hub\"]");
    assertThat(json("solve", file, "--cover=33.333333%").get("target").asText())
        .isEqualTo("5.666667");
    assertThat(Cli.run("solve", file, "--cover=50%").out())
        .startsWith("To earn 8.5, 50% of the most: ");
    assertThat(
            Cli.run("solve", file, "--cover=8", "--format=csv")
                .out()
                .lines()
                .filter(row -> row.endsWith("true")))
        .hasSize(3);
    String pinned =
        write(
            "pinned.csv",
            HOMES.replace("7,6,", "7,6,REQUIRED").replace("c,hub,5,5,", "c,hub,5,5,FORBIDDEN"));
    assertThat(brief(json("solve", pinned, "--cover=100%"), "lowerBound"))
        .isEqualTo("12 for 12, bound 12, true, [\"a\",\"b\",\"hub\"]");
    assertThat(json("solve", pinned, "--cover=0").get("cost").asText()).isEqualTo("7");
  }

  @Test
  void refusalsNameTheCauseAndTheRemedy() throws IOException {
    String file = write("homes.csv", HOMES);
    assertRefused("No plan earns 18: the most that can be had is 17.", "solve", file, "--cover=18");
    assertRefused(
        "the root and the required nodes cost 1.", "solve", file, "--budget=0.5", "--fill");
    assertRefused("from 0% to 100%", "solve", file, "--cover=101%");
    assertRefused("is not an amount", "solve", file, "--cover=most");
    assertRefused("a budget is an amount", "solve", file, "--budget=400%", "--fill");
    assertRefused("a budget is an amount", "phases", file, "--stage-budget=25%");
    assertRefused("--fill is for --budget", "solve", file, "--fill");
    assertRefused("a budget is an amount", "solve", file, "--budget=50%");
    assertRefused("a budget is an amount", "phases", file, "--stage-budget=50%");
    assertThat(Cli.run("solve", file, "--hurdle=8%").succeeded().out()).contains("hurdle 0.08");
    assertRefused("--fill is for --stage-budget", "phases", file, "--fill");
    assertRefused("--budget and --cover", "solve", file, "--cover=1", "--budget=5");
    assertRefused("--cover and --hurdle", "solve", file, "--cover=1", "--hurdle=5");
  }

  @Test
  void theOrderOfRowsDoesNotChooseAmongEqualPlans() throws IOException {
    List<String> rows =
        new ArrayList<>(IntStream.range(0, 30).mapToObj(i -> "n" + i + ",hub,2,3").toList());
    List<JsonNode> plans = new ArrayList<>();
    for (int seed = 0; seed < 3; seed++) {
      Collections.shuffle(rows, new Random(seed));
      plans.add(
          json(
              "solve",
              write("equal.csv", "id,parent,profit,cost\nhub,,0,1\n" + String.join("\n", rows)),
              "--budget=20",
              "--fill"));
    }
    assertThat(plans).containsOnly(plans.get(0));
  }

  @Test
  void routesAreChosenForTheLimitAndTheBoundIsAboutAllOfThem() throws IOException {
    String links = write("links.csv", "from,to,cost\nr,far,10\nfar,near,1\nr,near,10.5\n");
    String nodes = write("nodes.csv", "node,profit\nfar,50\nnear,60\n");
    List<String> study =
        List.of("solve", links, "--nodes", nodes, "--root=r", "--root-cost=1", "--route");
    assertThat(json(with(study, "--budget=11.5")).get("profit").asText()).isEqualTo("0");
    assertThat(Cli.run(with(study, "--budget=11.5")).out())
        .contains("With --fill, this budget earns 60 at a cost of 11.5, on routes chosen for it.");
    JsonNode filled = json(with(study, "--budget=11.5", "--fill"));
    assertThat(brief(filled, "upperBound"))
        .isEqualTo("60 for 11.5, bound 60, true, [\"near\",\"r\"]");
    assertThat(filled.get("routing").toString())
        .isEqualTo("{\"optimal\":true,\"upperBound\":60.0,\"value\":60.0,\"gap\":0.0}");
    assertThat(brief(json(with(study, "--cover=55")), "lowerBound"))
        .isEqualTo("60 for 11.5, bound 11.5, true, [\"near\",\"r\"]");
    assertThat(Cli.run(with(study, "--cover=55", "--format=csv")).out())
        .contains("\nnear,r,60,10.5,");
    assertRefused("the most that can be had is 110.", with(study, "--cover=111"));
  }

  @Test
  void whatHoldsForOneTreeIsNotSaidOfTheGraph() throws IOException {
    String links = write("links.csv", "from,to,cost\nr,far,10\nfar,near,1\nr,near,10.5\n");
    String nodes = write("nodes.csv", "node,profit,pin\nfar,50,\nnear,60,REQUIRED\n");
    List<String> study = List.of("solve", links, "--nodes", nodes, "--root=r", "--root-cost=1");
    assertThat(Cli.run(with(study, "--break-loops", "--cover=100%")).out())
        .contains("cost 21.5", "This is optimal on these routes");
    assertRefused("That is on these routes: --fill", with(study, "--route", "--budget=11.5"));
    assertThat(json(with(study, "--route", "--budget=11.5", "--fill")).get("profit").asText())
        .isEqualTo("60");
    assertThat(Cli.run(with(study, "--route", "--budget=0.5")).err())
        .contains("No plan fits")
        .doesNotContain("--fill");
  }

  @Test
  void aStageThatLosesIsNotCalledTheBestForItsCost() throws IOException {
    assertThat(
            Cli.run("phases", write("loss.csv", HOMES + "w,hub,-3,1,\n"), "--stage-budget=99")
                .out())
        .contains("losing: 1 stage", "After each stage that earns, no plan");
  }

  @Test
  void aMillionthFromRoundingALinkWithItsNodeCountsAtTheLimit() throws IOException {
    String links = write("links.csv", "from,to,cost\nr,rich,6.0000004\nr,poor,5\n");
    String nodes = write("nodes.csv", "node,profit,fee\nrich,50,0.0000004\npoor,9,0\n");
    List<String> study =
        List.of(
            "solve",
            links,
            "--nodes",
            nodes,
            "--root=r",
            "--root-cost=1",
            "--node-cost-formula=fee",
            "--route");
    assertThat(brief(json(with(study, "--budget=7", "--fill")), "upperBound"))
        .isEqualTo("9 for 6, bound 9, true, [\"poor\",\"r\"]");
    assertThat(brief(json(with(study, "--cover=50")), "lowerBound"))
        .isEqualTo("50 for 7.000001, bound 7.000001, true, [\"r\",\"rich\"]");
  }

  /** A budget and a target are each other's inverse, whatever pins, paying links and roots meet. */
  @Test
  void onSeededEdgeListsFillAndCoverAgreeAndBeatTheFrontier() throws IOException {
    int answered = 0;
    for (int seed = 0; seed < Integer.getInteger("coppice.seeds", 60); seed++) {
      RandomStudy random = RandomStudy.of(seed);
      List<String> study =
          new ArrayList<>(List.of("solve", write("links.csv", random.links()), "--route"));
      study.addAll(List.of("--nodes", write("nodes.csv", random.nodes())));
      study.addAll(random.flags());
      String budget = "--budget=" + (14 + seed % 20);
      Cli.Result plain = Cli.run(with(study, budget, "--format=json"));
      if (plain.status() != 0) {
        continue;
      }
      answered++;
      JsonNode filled = json(with(study, budget, "--fill"));
      JsonNode covered = json(with(study, "--cover=" + filled.get("profit").asText()));
      String name = "seed " + seed;
      assertThat(filled.get("optimal").asBoolean() && covered.get("optimal").asBoolean())
          .as(name)
          .isTrue();
      assertThat(covered.get("cost")).as(name).isEqualTo(filled.get("cost"));
      assertThat(new BigDecimal(filled.get("profit").asText()))
          .as(name)
          .isGreaterThanOrEqualTo(new BigDecimal(plain.lastJson().get("profit").asText()));
    }
    assertThat(answered).isGreaterThan(30);
  }

  private static String brief(JsonNode plan, String bound) {
    return "%s for %s, bound %s, %s, %s"
        .formatted(
            plan.get("profit").asText(),
            plan.get("cost").asText(),
            plan.get(bound).asText(),
            plan.get("optimal"),
            plan.get("nodes"));
  }

  private static void assertRefused(String words, String... args) {
    Cli.Result result = Cli.run(args);
    assertThat(result.status()).isNotZero();
    assertThat(result.err()).contains(words);
  }

  private static JsonNode json(String... args) {
    return Cli.run(with(List.of(args), "--format=json")).succeeded().lastJson();
  }

  private static String[] with(List<String> args, String... more) {
    List<String> all = new ArrayList<>(args);
    all.addAll(List.of(more));
    return all.toArray(String[]::new);
  }

  private String write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }
}
