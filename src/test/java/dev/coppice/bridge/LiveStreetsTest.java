package dev.coppice.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.bridge.tree.Exclusion;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.model.Node;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The bridge's routing of streets, without Kafka. */
final class LiveStreetsTest {
  private static final String LINKS = SimulatedBridge.ROWS;
  private static final String BUILDINGS = SimulatedBridge.BUILDINGS;
  private static final String FOR_HURDLE = "a=500/4 b=50/20 m=0/8 r=0/1";

  private static SimulatedBridge bridge(String... flags) {
    return new SimulatedBridge(
        Stream.concat(Stream.of("--nodes-topic", BUILDINGS), Stream.of(flags))
            .toArray(String[]::new));
  }

  /**
   * A customer {@code b}, whom the root {@code r} reaches directly for 10, or by way of {@code a}
   * for 30.
   */
  private static SimulatedBridge triangle() {
    return triangleRows(10).settle();
  }

  private static SimulatedBridge triangleRows(int directCost) {
    return bridge("--network", "n", "--route", "--root", "r", "--root-cost", "100")
        .send("rb", "{'from':'r','to':'b','cost':" + directCost + "}")
        .send("ra", "{'from':'r','to':'a','cost':15}")
        .send("ab", "{'from':'a','to':'b','cost':15}")
        .send(BUILDINGS, "b", "{'node':'b','profit':500}");
  }

  private static double rows(SimulatedBridge bridge, Exclusion reason) {
    return bridge
        .metrics
        .get(reason.waits() ? "coppice.bridge.waiting.rows" : "coppice.bridge.refused.rows")
        .tag("reason", reason.name())
        .gauge()
        .value();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void afterSeededEditsThePlanIsAsGoodAsThatOfTheDump(boolean isMap) {
    long first = Long.getLong("coppice.seed", 1);
    for (long seed = first; seed < first + Integer.getInteger("coppice.seeds", 3); seed++) {
      Random random = new Random(seed);
      SimulatedBridge bridge = bridge(RandomStreets.flags(isMap).toArray(String[]::new));
      RandomStreets town =
          new RandomStreets(
              random,
              isMap,
              (isStreet, key, row) -> bridge.send(isStreet ? LINKS : BUILDINGS, key, row));
      bridge.settle();
      Objective objective = Objective.MAX_RATIO;
      for (int round = 0; round < 8; round++) {
        if (round == 4) {
          objective = Objective.hurdle("2");
          bridge.apply(NetworkEvent.of("town", List.of()).withObjective(objective));
        }
        for (int edits = random.nextInt(12); edits > 0; edits--) {
          town.edit();
          bridge.readOne(random);
          bridge.pass(random.nextInt(200));
          if (random.nextInt(10) == 0) {
            bridge.restart();
          }
        }
        assertThat(bridge.settle().drift()).isEmpty();
        town.check(bridge.nodes("town"), objective, "seed " + seed + ", round " + round);
      }
      assertThat(bridge.nodes("town"))
          .allMatch(
              node ->
                  !isMap || (Math.abs(node.x() - 9.5) < 0.01 && Math.abs(node.y() - 50.1) < 0.01));
    }
  }

  @Test
  void aClosedLinkIsGoneRoundAndRoutesThatAreAsGoodStay() {
    SimulatedBridge bridge = triangle();
    assertThat(bridge.describe("n")).isEqualTo("a=0/15 b=500/10 r=0/100");
    assertThat(bridge.send("rb", null).settle().describe("n")).isEqualTo("a=0/15 b=500/15 r=0/100");
    assertThat(bridge.events.get(1).changes()).hasSize(1);
    bridge.send("rb", "{'from':'r','to':'b','cost':30}").settle().restart().settle();
    assertThat(bridge.events).hasSize(2);
  }

  @Test
  void badAndCutOffRowsAreCountedAndTheRestGoesOn() {
    SimulatedBridge bridge =
        triangle()
            .send("rb", "{'from':'r','to':'b','cost':-1}")
            .send("xy", "{'from':'x','to':'y','cost':1}")
            .send(BUILDINGS, "y", "{'node':'y','profit':7}")
            .settle();
    assertThat(bridge.drift()).isEmpty();
    assertThat(bridge.describe("n")).isEqualTo("a=0/15 b=500/15 r=0/100");
    assertThat(rows(bridge, Exclusion.INVALID_VALUE)).isEqualTo(1);
    assertThat(rows(bridge, Exclusion.CUT_OFF)).isEqualTo(2);
    bridge.send("rb", "{'from':'r','to':'x','cost':2}").settle();
    assertThat(bridge.describe("n")).contains("y=7/1");
    assertThat(rows(bridge, Exclusion.INVALID_VALUE) + rows(bridge, Exclusion.CUT_OFF)).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SRID=4326;LINESTRING(9.5",
        "SRID=4326;LINESTRING(0 0,0 1)",
        "SRID=4326;LINESTRING(500000 5500000,500001 5500000)",
        "SRID=25832;LINESTRING(500000 5500000,500001 5500000)"
      })
  void oneBadGeometryDoesNotStopAMap(String wkt) {
    SimulatedBridge bridge = bridge(RandomStreets.flags(true).toArray(String[]::new));
    RandomStreets town =
        new RandomStreets(
            new Random(1),
            true,
            (isStreet, key, row) -> bridge.send(isStreet ? LINKS : BUILDINGS, key, row));
    assertThat(
            bridge
                .send("a", "{'id':'a','price':1,'closed':false,'wkt':'" + wkt + "'}")
                .settle()
                .drift())
        .isEmpty();
    assertThat(rows(bridge, Exclusion.INVALID_VALUE)).isEqualTo(1);
    town.check(bridge.nodes("town"), Objective.MAX_RATIO, wkt);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{'from':'r','to':'b','cost':'AfQ='}|UNKNOWN_SCALE",
        "{'from':|UNREADABLE",
        "{'from':'r','to':'b','cost':1,'in_service':false}|QUESTION"
      })
  void whatCannotBeUnderstoodHoldsTheNetwork(String row, String reason) {
    SimulatedBridge bridge =
        triangle().send("rb", row).send(BUILDINGS, "b", "{'node':'b','profit':600}").settle();
    assertThat(bridge.drift()).contains(reason);
    assertThat(bridge.events).hasSize(1);
    assertThat(bridge.send("rb", null).settle().drift()).isEmpty();
    assertThat(bridge.describe("n")).contains("b=600/15");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'Cost':1",
        "'length':1",
        "'price':1",
        "'source':'x'",
        "'parent':'x'",
        "'wkt':'x'",
        "'profit':3"
      })
  void aFieldOfARowThatIsGoneLeavesNoTrace(String field) {
    SimulatedBridge bridge =
        triangle().send("odd", "{'from':'r','to':'c','cost':1," + field + "}").settle();
    bridge.send("odd", null).send("rb", null).settle();
    assertThat(bridge.drift()).isEmpty();
    assertThat(bridge.describe("n")).isEqualTo("a=0/15 b=500/15 r=0/100");
  }

  @Test
  void aFieldThatIsGoneTakesNoRoleButStaysForFormulas() {
    SimulatedBridge bridge =
        bridge(
                "--network",
                "n",
                "--route",
                "--root",
                "r",
                "--root-cost",
                "100",
                "--default-cost",
                "7",
                "--where",
                "state != 'closed'")
            .send("rb", "{'from':'r','to':'b','length':10}")
            .send("odd", "{'from':'r','to':'b','cost':1,'state':'open'}")
            .send(BUILDINGS, "b", "{'node':'b','profit':500}")
            .settle();
    assertThat(bridge.send("odd", null).settle().drift()).isEmpty();
    assertThat(bridge.describe("n")).isEqualTo("b=500/10 r=0/100");
  }

  @Test
  void aFlagMayNameAFieldThatNoRowHasAnyMore() {
    SimulatedBridge bridge =
        bridge(
                "--network",
                "n",
                "--route",
                "--root",
                "r",
                "--root-cost",
                "100",
                "--default-cost",
                "7",
                "--cost-column",
                "toll")
            .send("rb", "{'from':'r','to':'b','toll':10}")
            .send(BUILDINGS, "b", "{'node':'b','profit':500}")
            .settle();
    assertThat(bridge.send("rb", "{'from':'r','to':'b'}").settle().drift()).isEmpty();
    assertThat(bridge.describe("n")).isEqualTo("b=500/7 r=0/100");
  }

  /**
   * The best ratio takes {@code a} alone, for 10. A hurdle takes {@code b} too, and both by way of
   * {@code m}.
   */
  private static SimulatedBridge twoCustomers() {
    return bridge("--network", "n", "--route", "--root", "r", "--root-cost", "1")
        .send("ra", "{'from':'r','to':'a','cost':10}")
        .send("rm", "{'from':'r','to':'m','cost':8}")
        .send("ma", "{'from':'m','to':'a','cost':4}")
        .send("mb", "{'from':'m','to':'b','cost':20}")
        .send(BUILDINGS, "a", "{'node':'a','profit':500}")
        .send(BUILDINGS, "b", "{'node':'b','profit':50}");
  }

  @Test
  void aNewBridgeRoutesForTheLiveObjectiveAndKeepsImportedRoutes() {
    List<Node> imported = triangle().send("rb", null).settle().nodes("n");
    SimulatedBridge bridge = triangleRows(30);
    bridge.applyUnseen(NetworkEvent.of("n", Node.toChanges(imported)));
    assertThat(bridge.settle().versions.get("n")).containsExactly("a=0/15 b=500/15 r=0/100");

    bridge = twoCustomers();
    bridge.applyUnseen(
        NetworkEvent.of("n", Node.toChanges(imported)).withObjective(Objective.hurdle("1")));
    assertThat(bridge.settle().versions.get("n")).containsOnly(FOR_HURDLE);
  }

  @Test
  void routesForAnObjectiveThatHasChangedMeanwhileAreNotSent() {
    SimulatedBridge bridge = twoCustomers().settle();
    assertThat(bridge.describe("n")).isNotEqualTo(FOR_HURDLE);
    bridge.routings.get(0).isPaused = true;
    bridge.send(BUILDINGS, "b", "{'node':'b','profit':51}").settle();
    bridge.apply(NetworkEvent.of("n", List.of()).withObjective(Objective.hurdle("1")));
    bridge.routings.get(0).isPaused = false;
    assertThat(bridge.settle().versions.get("n"))
        .hasSize(3)
        .endsWith(FOR_HURDLE.replace("b=50", "b=51"));
  }

  @Test
  void aLostRootOrMostlyBadRowsHoldTheNetwork() {
    assertThat(triangle().send("rb", null).send("ra", null).settle().drift())
        .contains("UNROUTABLE", "'r'");
    SimulatedBridge bridge =
        triangle()
            .send(BUILDINGS, "a", "{'node':'a','profit':'x'}")
            .send(BUILDINGS, "b", "{'node':'b','profit':'y'}")
            .settle();
    assertThat(bridge.drift()).contains("Too many rows", "row 'a'");
    assertThat(bridge.events).hasSize(1);
  }

  @Test
  void editsDuringARoutingAreTakenTogetherAndALoadDelaysNoPlanForLong() {
    SimulatedBridge bridge = triangle();
    for (int i = 1; i <= 100; i++) {
      bridge.routings.get(0).isPaused = i < 40;
      bridge.send(BUILDINGS, "b", "{'node':'b','profit':" + (500 + i) + "}").readAll();
      bridge.pass(50);
      assertThat(bridge.routings.get(0).queue).hasSizeLessThan(2);
    }
    assertThat(bridge.events).hasSizeBetween(4, 6);
    assertThat(bridge.settle().describe("n")).contains("b=600/10");
  }

  @Test
  void aLargeNetworkDoesNotHoldUpASmallOne() {
    SimulatedBridge bridge =
        bridge(
            "--route",
            "--network-root",
            "large=0",
            "--network-root",
            "small=r",
            "--root-cost",
            "1");
    for (int i = 0; i < 100; i++) {
      bridge.send("l" + i, "{'network':'large','from':" + i + ",'to':" + (i + 1) + ",'cost':1}");
    }
    bridge.send(BUILDINGS, "1", "{'network':'large','node':1,'profit':5}").settle();
    bridge.routings.get(0).isPaused = true;
    bridge
        .send("l99", null)
        .settle()
        .send("s", "{'network':'small','from':'r','to':'b','cost':2}")
        .send(BUILDINGS, "b", "{'network':'small','node':'b','profit':9}")
        .settle();
    assertThat(bridge.describe("small")).isEqualTo("b=9/2 r=0/1");
    assertThat(bridge.nodes("large")).hasSize(101);
    bridge.send("stray", "{'from':'r','to':'c','cost':2}").settle();
    assertThat(rows(bridge, Exclusion.INVALID_VALUE)).isEqualTo(1);
    bridge.routings.get(0).isPaused = false;
    assertThat(bridge.send("s", null).settle().nodes("large")).hasSize(100);
    assertThat(bridge.nodes("small")).isEmpty();
  }

  @Test
  void aTransactionOverBothTablesIsOneVersion() {
    SimulatedBridge bridge =
        bridge("--network", "n", "--route", "--root", "r", "--root-cost", "100");
    for (int id = 1; id <= 2; id++) {
      String change =
          "{'op':'u','after':%s,'source':{'schema':'public','table':'%s','ts_ms':"
              + id
              + "},'transaction':{'id':'"
              + id
              + "','total_order':%d}}";
      bridge.send("rb", change.formatted("{'from':'r','to':'b','cost':" + id + "}", "nodes", 1));
      bridge.write(
          SimulatedBridge.TRANSACTIONS,
          0,
          null,
          ("{'status':'END','id':'"
                  + id
                  + "','ts_ms':"
                  + id
                  + ",'data_collections':[{'data_collection':'public.nodes','event_count':1},{'data_collection':'public.buildings','event_count':1}]}")
              .replace('\'', '"'));
      bridge.readAll();
      bridge
          .send(
              BUILDINGS, "b", change.formatted("{'node':'b','profit':" + id + "}", "buildings", 2))
          .pass(20_000);
      bridge.restart().pass(20_000);
      bridge.settle();
    }
    assertThat(bridge.versions.get("n")).containsExactly("b=1/1 r=0/100", "b=2/2 r=0/100");
  }

  @Test
  void flagsThatDoNotFitAreRefused() {
    assertThatThrownBy(() -> bridge("--network", "n")).hasMessageContaining("Give --route too");
    assertThatThrownBy(() -> new SimulatedBridge("--snap", "2"))
        .hasMessageContaining("--snap is for streets");
    assertThatThrownBy(() -> bridge("--route")).hasMessageContaining("Routes need a root");
    assertThatThrownBy(() -> bridge("--route", "--network-root-at", "a=1"))
        .hasMessageContaining("two decimals");
  }
}
