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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
          size,capacity,price,loss;a,5,1,1;b,50,,1      | sizes.csv:3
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
