package dev.coppice.cli.plan;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Loads and catalogues that would give a plausible wrong plan if nothing were said. */
class LoadDoubtsTest {
  private static final String PRICED = "--cost-formula=length * price";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 | 5 + homes * 5 | 30",
        "0.0 | 5 + homes * 5 | 30",
        "'' | COALESCE(homes, 2) * 5 | 20",
        "0 | 7 | 14"
      })
  void aJunctionHasNoLoad(String homes, String formula, double load) throws IOException {
    Cli.Result result =
        solve(homes, "capacity", PRICED, "--load-formula=" + formula, "--format=json");
    assertThat(result.lastJson().at("/quantities/load").asDouble()).isEqualTo(load);
  }

  @Test
  void aLoadThatEarnsNothingIsCarriedAndNamed() throws IOException {
    Cli.Result result = solve("0", "capacity", PRICED, "--load-formula=kw");
    assertThat(result.out()).contains("for a load of 42.");
    assertThat(result.err()).contains("'j' earns nothing, but has a load of 4.");
  }

  @Test
  void aLoadThatNothingHoldsIsNamed() throws IOException {
    assertThat(solve("0", "capacity", PRICED, "--load-formula=homes * 50").err())
        .contains("'a' has a load of 150, but the largest size holds 100.")
        .doesNotContain("'b' has");
    Cli.Result none = solve("0", "capacity", PRICED, "--load-formula=homes * 10", "--capacity=9");
    assertThat(none.err()).contains("'b' has a load of 10, but --capacity is 9.");
    assertThat(none.out()).contains("That plan connects nobody.");
  }

  @Test
  void unitsThatDifferAreRefusedUnlessTheFormulaConverts() throws IOException {
    Cli.Result refused = solve("0", "capacity (MW)", PRICED, "--load-formula=kw");
    assertThat(refused.status()).isNotZero();
    assertThat(refused.err()).contains("'kw' and the catalogue's 'capacity (MW)' are in different");
    solve("0", "capacity (MW)", PRICED, "--load-formula=kw / 1000").succeeded();
    solve("0", "capacity_kW", PRICED, "--load-formula=kw").succeeded();
  }

  @Test
  void sizesThatDifferOnlyInRunningCostsAreNoted() throws IOException {
    assertThat(
            solve(
                    "0",
                    "capacity",
                    "--cost-formula=length",
                    "--load-formula=kw",
                    "--running-cost-formula=price")
                .err())
        .contains("every size costs the same to build");
  }

  @Test
  void theDefaultOfASwitchIsNotedOnceForEachFormula() throws IOException {
    String notes =
        solve(
                "0",
                "capacity",
                "--cost-formula=price * SWITCH(id, \"j\", 9, 1)",
                "--load-formula=IF(homes > 0, SWITCH(id, \"a\", 9, 1), 0)",
                "--running-cost-formula=SWITCH(id, \"j\", 2, 1)")
            .err();
    assertThat(notes)
        .contains(
            "1 row took the default of --load-formula",
            "2 rows took the default of --running-cost-formula")
        .containsOnlyOnce("took the default of --cost-formula");
  }

  @Test
  void aPlantsLinkWithNoRunningCostIsNoted() {
    assertThat(
            Cli.run(
                    "solve",
                    "examples/heat/streets.geojson",
                    "--nodes=examples/heat/buildings.geojson",
                    "--root-at=9.5995,50.1999",
                    "--root-cost=1",
                    "--break-loops",
                    "--profit-formula=kw",
                    "--running-cost-formula=IF(surface = \"verge\", 1, 2)")
                .succeeded()
                .err())
        .containsOnlyOnce("the plant's link costs nothing to run");
  }

  @Test
  void aMapWithNoBuildingsCountsNone() {
    assertThat(
            Cli.run(
                    "solve",
                    "examples/heat/streets.geojson",
                    "--root-at=9.5995,50.1999",
                    "--root-cost=1",
                    "--break-loops",
                    "--profit-formula=length",
                    "--discount=5%",
                    "--years=20")
                .succeeded()
                .out())
        .startsWith("Build ")
        .doesNotContain("buildings", "nobody");
  }

  @ParameterizedTest
  @CsvSource({"REQUIRED", "''"})
  void aRouteGoesRoundACustomerWhoWouldOverloadThePlant(String pin) throws IOException {
    Path links =
        Files.writeString(
            folder.resolve("links.csv"), "from,to,cost\nplant,big,1\nbig,home,1\nplant,home,500\n");
    Path nodes =
        Files.writeString(folder.resolve("nodes.csv"), "id,kw,pin\nbig,40,\nhome,25," + pin + "\n");
    JsonNode plan =
        Cli.run(
                "solve",
                links.toString(),
                "--nodes=" + nodes,
                "--root=plant",
                "--root-cost=1",
                "--profit-formula=kw * 100",
                "--load-formula=kw",
                "--capacity=30",
                "--route",
                "--hurdle=1",
                "--format=json")
            .succeeded()
            .lastJson();
    assertThat(plan.get("nodes").toString()).isEqualTo("[\"home\",\"plant\"]");
  }

  private Cli.Result solve(String junctionHomes, String capacityHeader, String... flags)
      throws IOException {
    Path tree =
        Files.writeString(
            folder.resolve("tree.csv"),
            "id,parent,length,homes,kw\nplant,,0,0,0\nj,plant,100,"
                + junctionHomes
                + ",4\na,j,10,3,30\nb,j,10,1,8\n");
    Path sizes =
        Files.writeString(
            folder.resolve("sizes.csv"),
            "size," + capacityHeader + ",price\nsmall,35,10\nbig,100,30\n");
    Stream<String> common =
        Stream.of(
            "solve",
            tree.toString(),
            "--sizes=" + sizes,
            "--root-cost=100",
            "--profit-formula=COALESCE(homes, 0) * 900",
            "--discount=5%",
            "--years=20");
    return Cli.run(Stream.concat(common, Stream.of(flags)).toArray(String[]::new));
  }
}
