package dev.coppice.cli.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.PublicData;
import dev.coppice.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CostedPlansTest {
  private static final String HEAT = "@examples/heat/heat.args";

  @TempDir Path folder;

  /** At one price both homes pay. With sizes, b would push the trunk to the dear size. */
  private List<String> street(String command, String... more) throws IOException {
    Path tree =
        Files.writeString(
            folder.resolve("tree.csv"),
            "id,parent,length,kw\nplant,,0,0\nj,plant,100,0\na,j,10,30\nb,j,10,8\n");
    Path sizes =
        Files.writeString(
            folder.resolve("sizes.csv"),
            "size,capacity,price,loss\nbig,100,30,0.2\nsmall,35,10,0.1\n");
    return with(
        List.of(
            command,
            tree.toString(),
            "--root-cost=100",
            "--sizes=" + sizes,
            "--load-formula=kw",
            "--profit-formula=kw * 10",
            "--cost-formula=length * price",
            "--running-cost-formula=length * loss"),
        more);
  }

  @Test
  void aCustomerWhoWouldNeedALargerTrunkIsLeftOut() throws IOException {
    List<String> command = street("solve", "--discount=0%", "--years=10");
    JsonNode plan = json(command);
    assertThat(plan.get("nodes").toString()).isEqualTo("[\"a\",\"j\",\"plant\"]");
    assertThat(plan.get("quantities").toString())
        .isEqualTo("{\"customers\":1,\"length\":110.0,\"load\":30.0}");
    assertThat(plan.get("materials").toString())
        .isEqualTo("[{\"size\":\"small\",\"length\":110.0,\"cost\":\"1100\"}]");
    assertThat(plan.at("/investment/npv").asText()).isEqualTo("1690");
    assertThat(plan.at("/sizing/optimal").asBoolean()).isTrue();
    assertThat(run(command).succeeded().out())
        .startsWith(
            "Connect 1 of 2 customers with 110 m of trench, for a load of 30.\nNet present value 1,690 at 0% over 10 years");
    assertThat(run(with(command, "--format=csv")).out())
        .contains(
            "inPlan,length,load,size", "j,plant,-10,1000,,,", "true,100,30,small", "false,10,,\n");
  }

  @Test
  void diversityLetsBothShareTheSmallTrunk() throws IOException {
    JsonNode plan = json(street("solve", "--hurdle=0.1", "--diversity-formula=0.8 + 0.2 / n"));
    assertThat(plan.get("cost").asText()).isEqualTo("1300");
    assertThat(plan.at("/quantities/load").asDouble()).isEqualTo(38);
  }

  @Test
  void aDiscountRateIsExactWhereSixPlacesAreNot() throws IOException {
    // The factor is 1/3, and this branch earns 0.3333332 for each unit of cost.
    String tree =
        Files.writeString(
                folder.resolve("t.csv"),
                "id,parent,profit,cost\nr,,0,1\na,r,3333332,10000000\nb,r,1,3\n")
            .toString();
    assertThat(json(List.of("solve", tree, "--discount=0", "--years=3")).get("nodes").toString())
        .isEqualTo("[\"b\",\"r\"]");
  }

  @Test
  void explanationsWhatIfsAndOtherRoutesUseTheExactFactorToo() throws IOException {
    String links =
        Files.writeString(
                folder.resolve("l.csv"), "from,to,cost\nr,a,10000000\nr,b,3\na,b,99999999\n")
            .toString();
    String homes =
        "--nodes=" + Files.writeString(folder.resolve("h.csv"), "node,profit\na,3333332\nb,1\n");
    List<String> study =
        List.of(links, homes, "--root=r", "--root-cost=1", "--route", "--discount=0", "--years=3");
    String event =
        "--event="
            + Files.writeString(
                folder.resolve("e.json"),
                "{\"changes\":[{\"op\":\"UPSERT\",\"nodeId\":\"a\",\"profit\":\"3333333.34\"}]}");
    for (String[] more : new String[][] {{}, {"--reroute"}}) {
      JsonNode change =
          json(with(with(List.of("what-if", event), more), study.toArray(String[]::new)));
      assertThat(change.at("/before/planSize").asInt()).isEqualTo(2);
      assertThat(change.get("added").toString()).isEqualTo("[\"a\"]");
    }
    JsonNode why =
        json(with(List.of("explain", "--node=a", "--reroute"), study.toArray(String[]::new)));
    assertThat(List.of(why.get("profitChange").asText(), why.at("/rerouted/profitChange").asText()))
        .containsOnly("1.333334");
    assertThat(run(with(List.of("what-if", event), study.toArray(String[]::new))).out())
        .contains("Net present value: -1 now, and -0.98 then.");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"--budget=150000", "--budget=150000 --fill", "--cover=60%", "--hurdle=0.1"})
  void theQuantitiesOfAnyPlanAreThoseOfItsExport(String question) {
    List<String> command =
        with(
            List.of(
                "solve",
                "@examples/town/town.args",
                "--taps=2",
                "--load-formula=homes * 2",
                "--running-cost-formula=length * 0.1"),
            question.split(" ", -1));
    List<Map<String, String>> built =
        csv(command).stream().filter(row -> row.get("inPlan").equals("true")).toList();
    JsonNode quantities = json(command).get("quantities");
    assertThat(quantities.get("customers").asLong())
        .isPositive()
        .isEqualTo(
            built.stream().filter(row -> row.get("feature_kind").equals("building")).count());
    assertThat(quantities.get("length").asDouble())
        .isCloseTo(
            built.stream().skip(1).mapToDouble(row -> Double.parseDouble(row.get("length"))).sum(),
            within(1e-6));
    assertThat(quantities.get("load").asDouble())
        .isEqualTo(Double.parseDouble(built.get(0).get("load")));
    assertThat(run(command).out()).startsWith("Connect " + quantities.get("customers") + " of ");
  }

  @Test
  void filledStagesHaveTheQuantitiesOfTheirOwnNodes() {
    List<String> command =
        List.of(
            "phases",
            "@examples/town/town.args",
            "--stage-budget=50000",
            "--fill",
            "--discount=5%",
            "--years=20");
    List<Map<String, String>> rows = csv(command);
    double soFar = 0;
    for (JsonNode stage : run(with(command, "--format=json")).json()) {
      double own =
          rows.stream()
              .skip(1)
              .filter(row -> row.get("phase").equals(stage.get("phase").asText()))
              .mapToDouble(row -> Double.parseDouble(row.get("length")))
              .sum();
      soFar += own;
      assertThat(stage.at("/marginalQuantities/length").asDouble()).isCloseTo(own, within(1e-6));
      assertThat(stage.at("/quantities/length").asDouble()).isCloseTo(soFar, within(1e-6));
      assertThat(stage.at("/investment/npv").asDouble())
          .isCloseTo(
              stage.get("profit").asDouble() * 12.46221034254 - stage.get("cost").asDouble(),
              within(1e-3));
    }
    assertThat(soFar).isPositive();
  }

  @Test
  void withTwoTapsEachLinkIsPricedAtItsSizeAndNoRouteCrossesABuilding() throws IOException {
    Map<String, String[]> sizes = new HashMap<>();
    Files.readAllLines(Path.of("examples/heat/pipes.csv"))
        .forEach(line -> sizes.put(line.split(",", -1)[0], line.split(",", -1)));
    List<String> command =
        List.of(
            "solve",
            "examples/heat/streets.geojson",
            "--nodes=examples/heat/buildings.geojson",
            "--root-at=9.5995,50.1999",
            "--root-cost=1",
            "--route",
            "--route-effort=1",
            "--hurdle=0.06",
            "--sizes=examples/heat/pipes.csv",
            "--load-formula=kw",
            "--profit-formula=kw * hours * 0.06",
            "--cost-formula=length * price * 3",
            "--connection-formula=length * price");
    List<Map<String, String>> rows = csv(with(command, "--taps=2"));
    List<String> buildings =
        rows.stream()
            .filter(row -> row.get("feature_kind").equals("building"))
            .map(row -> row.get("id"))
            .toList();
    assertThat(rows.stream().map(row -> row.get("parent"))).doesNotContainAnyElementsOf(buildings);
    assertThat(rows)
        .filteredOn(row -> !row.get("size").isEmpty())
        .hasSizeGreaterThan(50)
        .allSatisfy(
            row -> {
              String[] size = sizes.get(row.get("size"));
              double factor = row.get("feature_kind").equals("street") ? 3 : 1;
              assertThat(Double.parseDouble(row.get("load")))
                  .isLessThanOrEqualTo(Double.parseDouble(size[1]));
              assertThat(Double.parseDouble(row.get("cost")))
                  .isCloseTo(
                      factor * Double.parseDouble(row.get("length")) * Double.parseDouble(size[2]),
                      within(1e-4));
            });
  }

  @ParameterizedTest
  @CsvSource({
    "--snap=5, 30",
    "--gap-formula=length * price * 7, 210",
    "--gap-formula=length * 4, 4"
  })
  void aLinkAcrossAGapIsSizedToo(String flag, double perMetre) throws IOException {
    Path streets =
        Files.writeString(
            folder.resolve("s.csv"),
            "id,wkt\nwest,\"LINESTRING(500000 5500000,500100 5500000)\"\neast,\"LINESTRING(500104 5500000,500200 5500000)\"\n");
    Path homes =
        Files.writeString(folder.resolve("b.csv"), "id,kw,wkt\nhall,50,POINT(500190 5500010)\n");
    street("solve");
    List<String> command =
        List.of(
            "solve",
            streets.toString(),
            "--nodes=" + homes,
            "--crs=EPSG:25832",
            "--root-at=500000,5500000",
            "--root-cost=1",
            "--hurdle=0.001",
            "--sizes=" + folder.resolve("sizes.csv"),
            "--load-formula=kw",
            "--profit-formula=kw * 10",
            "--cost-formula=length * price",
            "--connection-formula=length * price");
    assertThat(
            csv(flag.startsWith("--snap") ? with(command, flag) : with(command, flag, "--snap=5")))
        .filteredOn(row -> row.get("length").startsWith("4.00"))
        .singleElement()
        .satisfies(
            row ->
                assertThat(Double.parseDouble(row.get("cost")))
                    .isCloseTo(perMetre * Double.parseDouble(row.get("length")), within(1e-4)));
  }

  @Test
  void openStreetMapTakesLoadsAndSizes() throws IOException {
    Path map =
        Files.writeString(
            folder.resolve("lane.osm"),
            """
      <osm version="0.6"><node id="1" lat="0" lon="0"/><node id="2" lat="0" lon="0.002"/>
      <node id="3" lat="0.0002" lon="0.001"><tag k="building" v="house"/></node>
      <way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way></osm>
      """);
    street("solve");
    JsonNode plan =
        json(
            List.of(
                "solve",
                map.toString(),
                "--root-at=0,0",
                "--root-cost=1",
                "--hurdle=0.00001",
                "--sizes=" + folder.resolve("sizes.csv"),
                "--load-formula=40",
                "--cost-formula=length * price",
                "--connection-formula=length * price"));
    assertThat(plan.at("/quantities/load").asDouble()).isEqualTo(40);
    assertThat(plan.get("materials"))
        .singleElement()
        .satisfies(size -> assertThat(size.get("size").asText()).isEqualTo("big"));
  }

  @Test
  void aSizedExportReadsBackAsATreeOfFixedCosts() throws IOException {
    Path export = folder.resolve("plan.csv");
    JsonNode plan = json(street("solve", "--hurdle=0.1"));
    run(street("solve", "--hurdle=0.1", "--output=" + export)).succeeded();
    JsonNode again =
        json(
            List.of("solve", export.toString(), "--budget=" + plan.get("cost").asText(), "--fill"));
    assertThat(List.of(again.get("cost"), again.get("profit")))
        .containsExactly(plan.get("cost"), plan.get("profit"));
  }

  @Test
  void besideABudgetTheDiscountOnlyValuesThePlan() {
    for (String limit : List.of("--budget=400000", "--cover=50%")) {
      List<String> command = List.of("solve", "examples/fibre-town.csv", limit);
      JsonNode valued = json(with(command, "--discount=20%", "--years=5"));
      assertThat(valued.get("nodes")).isEqualTo(json(command).get("nodes"));
      assertThat(valued.at("/investment/subsidy").asDouble())
          .isPositive()
          .isEqualTo(-valued.at("/investment/npv").asDouble());
    }
  }

  @Test
  void theExampleChoosesAPlantAndItsStagesKeepItsSizes() {
    JsonNode plan = json(List.of("solve", HEAT, "--route-effort=1"));
    assertThat(plan.get("plants"))
        .singleElement()
        .satisfies(
            plant ->
                assertThat(plant.get("customers")).isEqualTo(plan.at("/quantities/customers")));
    assertThat(sum(plan.get("materials"), "length"))
        .isCloseTo(plan.at("/quantities/length").asDouble(), within(1e-6));
    List<JsonNode> stages =
        run(List.of("phases", HEAT, "--route-effort=1", "--stage-budget=900000", "--format=json"))
            .succeeded()
            .json();
    JsonNode last = stages.get(stages.size() - 1);
    for (String field :
        List.of("cost", "profit", "planSize", "quantities", "materials", "investment")) {
      assertThat(last.get(field)).as(field).isEqualTo(plan.get(field));
    }
    assertThat(
            stages.stream()
                .mapToInt(stage -> stage.at("/marginalQuantities/customers").asInt())
                .sum())
        .isEqualTo(plan.at("/quantities/customers").asInt());
  }

  @Test
  void shortestPathsSayThatNeitherRoutesNorSitesWereChosenFreely() throws IOException {
    String flags = Files.readString(Path.of(HEAT.substring(1))).replace("--route", "--break-loops");
    Cli.Result result =
        run(List.of("solve", "@" + Files.writeString(folder.resolve("heat.args"), flags)))
            .succeeded();
    assertThat(result.out()).contains("On these routes, the plan is", "after diversity");
    assertThat(result.err())
        .contains("Only its nearest plant can serve a customer", "dropped the link")
        .doesNotContain("its profit of");
  }

  @Test
  void aReportGivesSimplePricesInWordsAndRoundsNone() {
    List<String> command =
        List.of(
            "solve",
            "examples/heat/streets.geojson",
            "--nodes=examples/heat/buildings.geojson",
            "--root-layer=examples/heat/plants.geojson",
            "--root-cost=1000",
            "--route",
            "--profit-formula=2400",
            "--cost-formula=length * 62.5",
            "--connection-formula=30*length",
            "--discount=5%",
            "--years=30",
            "--currency=$",
            "--format=html");
    assertThat(run(command).succeeded().out())
        .contains(
            "Each building brings in $2,400 a year.",
            "A street costs $62.50 per metre to build.",
            "to a building costs $30 per metre.")
        .doesNotContain("A name in a formula");
    assertThat(run(with(command, "--node-cost-formula=1234.56 + kw")).succeeded().out())
        .contains("a further `1234.56 + kw`", "A name in a formula");
  }

  @Test
  void plantsThatAreTooSmallShareTheTown() {
    List<Map<String, String>> rows =
        csv(List.of("solve", HEAT, "--route-effort=1", "--capacity=700", "--profit-scale=4"));
    assertThat(rows.stream().map(row -> row.get("plant")).distinct()).contains("depot", "sawmill");
    assertThat(rows)
        .filteredOn(
            row -> "plant".equals(row.get("feature_kind")) && "true".equals(row.get("inPlan")))
        .allSatisfy(row -> assertThat(Double.parseDouble(row.get("load"))).isBetween(1.0, 700.0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          solve   | --budget=5000                       | A smaller plan would need other sizes
          solve   | --cover=50%                         | A smaller plan would need other sizes
          explain | --node=a                            | changes the sizes on its whole way
          what-if | --event=none.json                   | changes the sizes on its whole way
          import  | --network=n                         | The service solves fixed costs
          solve   | --hurdle=-1                         | would choose the dearest sizes
          solve   | --discount=8%                       | --discount and --years go together
          solve   | --discount=8 --years=40             | 8% or 0.08
          solve   | --discount=8% --years=4 --hurdle=1  | Give one of them
          solve   | --diversity-formula=1+1/n           | for n = 1 it gives 2
          solve   | --diversity-formula=kw              | it can read only n
          solve   | --capacity=0                        | give a load above zero
          solve   | --plant-cost-formula=5              | it is for the plants of a map
          solve   | --currency=                         | --currency
          """)
  void whatCannotBeAnsweredIsRefused(String command, String flags, String message)
      throws IOException {
    Cli.Result result = run(street(command, flags.split(" ", -1)));
    assertThat(result.status()).isNotZero();
    assertThat(result.err()).contains(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          size,price,loss;a,1,1                         | one 'capacity'
          size,capacity,price,loss                      | from 1 to 100 sizes
          size,capacity,price,loss;a,5,1,1;a,6,1,1      | is listed twice
          size,capacity,price,loss;a,0,1,1              | holds nothing
          size,capacity,price,loss;a,5,1,1;b,50,,1      | sizes.csv, line 3
          size,capacity,price,loss;a,5,1,1;b,50,-1,1    | --cost-formula gives -100
          size,capacity,price,loss,length;a,50,1,1,12   | both here and in the catalogue
          size,capacity,cost,loss;a,50,1,1              | names the column 'price'
          """)
  void aFaultyCatalogueIsRefused(String rows, String message) throws IOException {
    List<String> command = street("solve");
    Files.writeString(folder.resolve("sizes.csv"), rows.replace(';', '\n') + "\n");
    Cli.Result result = run(command);
    assertThat(result.status()).isNotZero();
    assertThat(result.err()).contains(message);
  }

  @Test
  void aRequiredLoadThatNothingHoldsIsNamed() throws IOException {
    Path pins = Files.writeString(folder.resolve("pins.csv"), "node,pin\na,required\n");
    assertThat(run(street("solve", "--nodes=" + pins, "--capacity=20")).err())
        .contains("more than 'plant' can supply");
  }

  @ParameterizedTest
  @CsvSource({"'', 4620689, 599", "--capacity=1000, 321686, 59", "--capacity=5200, 2840205, 250"})
  void thePublicDistrictHasItsKnownAnswers(String flag, double npv, int buildings) {
    JsonNode plan = json(district(flag));
    assertThat(plan.at("/investment/npv").asDouble() + 1).isCloseTo(npv, within(0.51));
    assertThat(plan.at("/quantities/customers").asInt()).isEqualTo(buildings);
    assertThat(plan.at("/sizing/optimal").asBoolean()).isTrue();
  }

  @Test
  void thePublicDistrictHasItsKnownInvestmentAndMaterials() {
    JsonNode plan = json(district(""));
    assertThat(plan.get("cost").asDouble() - 1).isCloseTo(19_388_502, within(0.5));
    assertThat(plan.get("profit").asDouble()).isCloseTo(2_013_415, within(0.5));
    assertThat(plan.at("/quantities/load").asDouble()).isEqualTo(10_443.7);
    assertThat(plan.at("/investment/irr").asDouble()).isCloseTo(0.1017, within(5e-5));
    assertThat(plan.at("/investment/payback").asDouble()).isCloseTo(9.63, within(5e-3));
    assertThat(plan.get("materials").toString())
        .contains("\"DN25\",\"length\":8561.26", "\"DN250\",\"length\":735.32");
  }

  @Test
  @Tag("slow")
  void thePublicDistrictIsRoutedAsWellAsIsKnown() {
    List<String> command = new ArrayList<>(with(district("--route"), "--root=plant"));
    command.set(1, PublicData.file("heat/links.csv").toString());
    JsonNode plan = json(command);
    assertThat(plan.at("/investment/npv").asDouble())
        .isBetween(0.995 * 5_107_666, plan.at("/sizing/npvUpperBound").asDouble());
    assertThat(plan.at("/routing/optimal").asBoolean()).isFalse();
  }

  @Test
  void everyPipeOfThePublicDistrictHoldsItsLoadUnderDiversity() throws IOException {
    Map<String, Double> capacity = secondColumn("heat/pipes.csv");
    Map<String, Double> summed = secondColumn("heat/loads.csv");
    Map<String, Integer> counts = new HashMap<>();
    summed.keySet().forEach(id -> counts.put(id, 1));
    List<String> command = district("--diversity-formula=0.62 + 0.38 / n");
    List<Map<String, String>> rows = csv(command);
    for (int at = rows.size() - 1; at > 0; at--) {
      Map<String, String> row = rows.get(at);
      if (row.get("inPlan").equals("true")) {
        double load = summed.get(row.get("id"));
        int n = counts.get(row.get("id"));
        assertThat(load * (0.62 + 0.38 / n))
            .isLessThanOrEqualTo(capacity.get(row.get("size")) + 1e-6);
        summed.merge(row.get("parent"), load, Double::sum);
        counts.merge(row.get("parent"), n, Integer::sum);
      }
    }
    JsonNode plan = json(command);
    assertThat(plan.at("/investment/npv").asDouble())
        .isBetween(5_338_827.0, plan.at("/sizing/npvUpperBound").asDouble());
  }

  private static Map<String, Double> secondColumn(String file) throws IOException {
    Map<String, Double> values = new HashMap<>();
    Files.readAllLines(PublicData.file(file)).stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .forEach(cells -> values.put(cells[0], Double.valueOf(cells[1])));
    return values;
  }

  private static List<String> district(String flag) {
    return with(
        List.of(
            "solve",
            PublicData.file("heat/tree.csv").toString(),
            "--nodes=" + PublicData.file("heat/loads.csv"),
            "--sizes=" + PublicData.file("heat/pipes.csv"),
            "--root-cost=1",
            "--discount=8%",
            "--years=40",
            "--load-formula=kw",
            "--profit-formula=kw * (flh * 0.16 - 200)",
            "--cost-formula=length * cost_per_m",
            "--running-cost-formula=length * loss_per_m * 200"),
        flag.isEmpty() ? new String[0] : new String[] {flag});
  }

  private static double sum(JsonNode rows, String field) {
    return StreamSupport.stream(rows.spliterator(), false)
        .mapToDouble(row -> row.get(field).asDouble())
        .sum();
  }

  private static List<Map<String, String>> csv(List<String> command) {
    List<String[]> lines =
        run(with(command, "--format=csv"))
            .succeeded()
            .out()
            .lines()
            .map(line -> line.split(",", -1))
            .toList();
    List<Map<String, String>> rows = new ArrayList<>();
    for (String[] cells : lines.subList(1, lines.size())) {
      Map<String, String> row = new HashMap<>();
      for (int i = 0; i < cells.length; i++) {
        row.put(lines.get(0)[i], cells[i]);
      }
      rows.add(row);
    }
    return rows;
  }

  private static JsonNode json(List<String> command) {
    return run(with(command, "--format=json")).succeeded().lastJson();
  }

  private static Cli.Result run(List<String> command) {
    return Cli.run(command.toArray(String[]::new));
  }

  private static List<String> with(List<String> command, String... more) {
    return Stream.concat(command.stream(), Stream.of(more)).toList();
  }
}
