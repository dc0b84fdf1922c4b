package dev.coppice.files.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.coppice.cli.FileReading;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.model.Node;
import dev.coppice.study.RoutedTree;
import dev.coppice.study.TreeNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How streets join each other, and buildings join them, in towns whose lengths are round. */
final class JoiningTest {
  private static final String FLAT =
      "--crs '+proj=tmerc +datum=WGS84' --root-at 0,0 --root-cost 100 ";
  private static final String PRICED = "--cost-formula 'length * price' ";
  private static final String U_STREET = "id;wkt / u;LINESTRING(0 0,500 0,500 41,0 41)";

  private FileReading files;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    files = new FileReading(folder);
  }

  private String[] town(String flags, String streets, String buildings) {
    return files.with(
        FLAT + flags,
        files.table("s.csv", streets),
        "--nodes",
        files.table("b.csv", "id;profit;wkt / " + buildings));
  }

  /** The cost of the plan that holds every building with a profit. */
  private double cost(String flags, String streets, String buildings) {
    files.routeFor(Objective.hurdle("0.000001"), List.of());
    return planCost(files.load(town("--route " + flags, streets, buildings)).tree());
  }

  private static double planCost(RoutedTree tree) {
    return tree.nodes()
        .filter(TreeNode::inPlan)
        .mapToDouble(node -> Double.parseDouble(node.cost().toString()))
        .sum();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a;5;LINESTRING(0 0,1000 0)",
        "z;5;LINESTRING(0 0,1000 0)",
        "z;5;LINESTRING(1000 -0.02,450 -0.02,0 0)"
      })
  void aDuctOnAStreetIsAChoiceWhateverItsId(String duct) {
    assertThat(
            cost(
                PRICED,
                "id;price;wkt / s;100;LINESTRING(0 0,1000 0) / " + duct,
                "b1;1000;POINT(300 10) / b2;1000;POINT(600 10)"))
        .isCloseTo(3120, within(0.05));
  }

  @Test
  void aPlantInTheMiddleOfAStreetReachesTheDuctOnIt() {
    assertThat(
            cost(
                PRICED,
                "id;price;wkt / a;100;LINESTRING(-500 0,500 0) / z;5;LINESTRING(-500 0,500 0)",
                "b;1000;POINT(100 10)"))
        .isEqualTo(610);
  }

  @Test
  void aBuildingBetweenTwoStreetsIsNoLoop() {
    assertThat(files.tree(town("", U_STREET, "b;1;POINT(50 20.5)"))).contains("b<tap:b 1/20.5");
  }

  @Test
  void nothingJoinsAForbiddenStreetOrOneThatItCutsOff() {
    String lane = "id;pin;wkt / lane;;LINESTRING(0 0,200 0) / ";
    String school = "school;1000;POINT(100 13)";
    assertThat(cost("", lane + "motorway;FORBIDDEN;LINESTRING(0 0,0 25,200 25)", school))
        .isEqualTo(213);
    assertThat(files.notes())
        .contains("For 1 building, such as 'school', the nearest street is FORBIDDEN");
    String beyond =
        lane + "bridge;FORBIDDEN;LINESTRING(0 0,0 %1$d) / far;;LINESTRING(0 %1$d,200 %1$d)";
    assertThat(cost("", beyond.formatted(25), school)).isEqualTo(213);
    assertThat(cost("", beyond.formatted(300), "school;1000;POINT(100 290)"))
        .as("no link across the river")
        .isEqualTo(100);
  }

  @Test
  void severalTapsLetRoutingPickButNeverPassThrough() {
    String home = "b;1000;POINT(50 21)";
    assertThat(cost("", U_STREET, home)).isEqualTo(1111);
    assertThat(files.notes())
        .contains("1 building, such as 'b', has a second street nearly as near");
    assertThat(cost("--taps 2", U_STREET, home)).isEqualTo(171);
    String behind = home + " / c;1000;POINT(50 141)";
    assertThat(cost("--taps 2 --max-connection 120", U_STREET, behind))
        .isEqualTo(100 + 991 + 20 + 100);
    assertThat(files.tree(town("--taps 2 --break-loops", U_STREET, behind)))
        .noneMatch(node -> node.contains("<b "));
    assertThat(files.problems(town("--taps 2", U_STREET, home))).contains("--taps", "Give --route");
  }

  @Test
  void aStreetThatAWhatIfCutsOffIsNotReachedThroughABuilding() {
    RoutedTree tree =
        files
            .load(
                town(
                    "--route --taps 2",
                    "id;wkt / a;LINESTRING(0 0,500 0) / m;LINESTRING(500 0,500 20,500 41) / z;LINESTRING(500 41,0 41)",
                    "b;1000;POINT(50 21)"))
            .tree();
    RoutedTree after =
        tree.whatIfRerouted(NetworkEvent.of("n", Change.remove("street:a:end"))).tree();
    assertThat(after.nodes().map(TreeNode::id))
        .contains("b")
        .noneMatch(id -> id.startsWith("street:z"));
  }

  /**
   * Two long streets leave the plant. The model tries every way to share the homes between them.
   */
  @Test
  void routingWithTapsAgreesWithTryingEveryChoice() {
    Random random = new Random(23);
    for (int round = 0; round < 40; round++) {
      int[] prices = {1 + random.nextInt(4), 1 + random.nextInt(4)};
      int forbidden = random.nextInt(6);
      boolean toWall = random.nextBoolean();
      int[][] homes = new int[1 + random.nextInt(6)][];
      Arrays.setAll(
          homes, i -> new int[] {100 + 60 * i + random.nextInt(40), 8 + random.nextInt(25)});
      int best = Integer.MAX_VALUE;
      for (int sides = 0; sides < 1 << homes.length; sides++) {
        int[] dug = new int[2];
        int links = 0;
        for (int i = 0; i < homes.length; i++) {
          int side = sides >> i & 1;
          dug[side] = Math.max(dug[side], homes[i][0] + 40 * side);
          links += Math.abs(homes[i][1] - 40 * side) - (toWall ? 2 : 0);
        }
        if (forbidden > 1 || dug[forbidden] == 0) {
          best = Math.min(best, 100 + 7 * links + dug[0] * prices[0] + dug[1] * prices[1]);
        }
      }
      String streets =
          "id;price;open;wkt / s;%d;%b;LINESTRING(0 0,600 0) / t;%d;%b;LINESTRING(0 0,0 40,600 40)"
              .formatted(prices[0], forbidden != 0, prices[1], forbidden != 1);
      String buildings =
          Stream.of(homes)
              .map(
                  home ->
                      "h%1$d;1;POLYGON((%2$d %4$d,%3$d %4$d,%3$d %5$d,%2$d %5$d,%2$d %4$d))"
                          .formatted(home[0], home[0] - 3, home[0] + 3, home[1] - 2, home[1] + 2))
              .collect(Collectors.joining(" / "));
      String flags =
          PRICED
              + "--taps 2 --tap-where open --connection-formula 'length * 7' --connect-to "
              + (toWall ? "wall" : "centroid");
      assertThat(cost(flags, streets, buildings))
          .as("round %d", round)
          .isCloseTo(best, within(0.02));
    }
  }

  /** Links to buildings are nearly free, so a way through one would be the cheapest. */
  @Test
  void noQuestionRoutesThroughABuilding() {
    Random random = new Random(2324);
    for (int round = 0; round < 25; round++) {
      List<String> streets = new ArrayList<>(List.of("id;price;profit;pin;wkt"));
      for (int i = 0; i < 6; i++) {
        streets.add(
            "s%d;%d;%d;%s;LINESTRING(%s)"
                .formatted(
                    i,
                    1 + random.nextInt(9),
                    random.nextInt(3) == 0 ? random.nextInt(900) : 0,
                    i > 1 && random.nextInt(6) == 0 ? "FORBIDDEN" : "",
                    i < 4
                        ? "0 %1$d,300 %1$d".formatted(40 * i)
                        : "%1$d 0,%1$d 40,%1$d 80,%1$d 120".formatted(300 * (i - 4))));
      }
      List<String> homes = new ArrayList<>(List.of("id;profit;pin;wkt"));
      for (int i = 0; i < 9; i++) {
        homes.add(
            "b%d;%d;%s;POINT(%d %d)"
                .formatted(
                    i,
                    i > 0 && random.nextInt(4) == 0 ? 0 : 1 + random.nextInt(900),
                    i > 0 && random.nextInt(8) == 0 ? "FORBIDDEN" : "",
                    20 + 30 * i,
                    i == 0 ? 5 : 5 + random.nextInt(110)));
      }
      RoutedTree tree =
          files
              .load(
                  files.with(
                      FLAT + PRICED + "--route --taps 3 --connection-formula 1",
                      files.table("s.csv", String.join(" / ", streets)),
                      "--nodes",
                      files.table("b.csv", String.join(" / ", homes))))
              .tree();
      String home = "b" + random.nextInt(9);
      List<RoutedTree> answers =
          new ArrayList<>(
              List.of(
                  tree,
                  tree.routedToFill(String.valueOf(200 + random.nextInt(3000))),
                  tree.routedToCover((1 + random.nextInt(100)) + "%"),
                  tree.whatIfRerouted(
                          NetworkEvent.of("n", Change.remove("street:s" + (1 + random.nextInt(3)))))
                      .tree(),
                  tree.whatIfRerouted(NetworkEvent.of("n", Change.remove("tap:" + home))).tree()));
      for (RoutedTree answer : answers) {
        assertThat(answer.nodes().map(TreeNode::parentId))
            .as("round %d", round)
            .noneMatch(id -> id != null && id.matches("b[0-9]"));
      }
    }
  }

  @Test
  void aConditionSaysWhichStreetsMayBeJoined() {
    String streets =
        "id;tunnel;wkt / lane;;LINESTRING(0 0,200 0) / tube;yes;LINESTRING(0 0,0 25,200 25)";
    assertThat(cost("--tap-where 'ISBLANK(tunnel)'", streets, "b;9;POINT(100 24)")).isEqualTo(224);
    assertThat(files.problems(town("--tap-where false", streets, "b;9;POINT(100 24)")))
        .contains("--tap-where: it holds for no street");
    assertThat(files.problems(town("--tap-where bridge", streets, "b;9;POINT(100 24)")))
        .contains("names the column 'bridge'");
  }

  @Test
  void aLinkMayEndAtTheWall() {
    String street = "id;wkt / s;LINESTRING(0 0,200 0)";
    String hall = "hall;1000;POLYGON((50 5,150 5,150 105,50 105,50 5))";
    assertThat(files.tree(town("", street, hall))).contains("hall<tap:hall 1000/55");
    assertThat(files.tree(town("--connect-to wall", street, hall)))
        .contains("hall<tap:hall 1000/5", "tap:hall<street:s:start 0/100");
    assertThat(
            files.tree(
                town("--connect-to wall", street, "hall;1;POLYGON((50 3,90 40,50 40,50 3))")))
        .contains("hall<tap:hall 1/3", "tap:hall<street:s:start 0/50");
  }

  @Test
  void aStreetInBothDirectionsCountsOnce() {
    String rows = "u;v;homes;wkt / 1;2;10;LINESTRING(0 0,100 0) / 2;1;%d;LINESTRING(100 0,0 0)";
    String same = files.table("same.csv", rows.formatted(10));
    assertThat(profit(files.with(FLAT + "--route", same))).isEqualTo(10);
    assertThat(files.notes()).contains("Counted 1 street once");
    assertThat(profit(files.with(FLAT + "--route --keep-twins", same))).isEqualTo(20);
    assertThat(
            files.problems(
                files.with(FLAT + "--route", files.table("other.csv", rows.formatted(12)))))
        .contains("other.csv, line 3", "in the other direction", "--keep-twins");
  }

  @Test
  void soDoesALinkOfAnEdgeList() {
    String rows = "u,v,homes,length / 1,2,10,100 / 2,1,10,100 / 2,3,10,100 / 3,2,";
    String flags = "--root 1 --root-cost 100 --route";
    assertThat(profit(files.with(flags, files.table("e.csv", rows + "10,100")))).isEqualTo(20);
    assertThat(files.problems(files.with(flags, files.table("e.csv", rows + "12,100"))))
        .contains("line 5", "in the other direction");
  }

  @Test
  void oppositeRowsThatStayTwoLinksAreNoted() {
    String pair = "u,v,homes,length / 1,2,10,100 / 2,1,";
    for (String rows : List.of("12,120", "11,100 / 2,3,0.5,5 / 3,4,0.5,5")) {
      assertThat(
              profit(
                  files.with(
                      "--root 1 --root-cost 100 --route", files.table("e.csv", pair + rows))))
          .isEqualTo(22);
      assertThat(files.notes()).contains("Took 1 pair of rows in opposite directions");
    }
  }

  /** Two streets may join the same corners, and most streets of a centre are one-way. */
  @Test
  void eachStreetOfATableCountsOnceHoweverItsRowsAreMixed() {
    Random random = new Random(23);
    for (int round = 0; round < 30; round++) {
      List<String> rows = new ArrayList<>();
      int homes = 0;
      for (int street = 0; street < 8; street++) {
        int from = street < 4 ? street : random.nextInt(4);
        String amounts = (10 + street) + "," + (100 + street);
        homes += 10 + street;
        rows.add(from + "," + (from + 1) + "," + amounts);
        if (random.nextInt(30) <= round) {
          rows.add((from + 1) + "," + from + "," + amounts);
        }
      }
      Collections.shuffle(rows, random);
      String table = files.table("e.csv", "u,v,homes,length / " + String.join(" / ", rows));
      assertThat(profit(files.with("--root 0 --root-cost 100000 --route", table)))
          .as("%s", rows)
          .isEqualTo(homes);
    }
    assertThat(
            files.problems(
                files.with(
                    "--root 1 --root-cost 1 --route",
                    files.table("e.csv", "u,v,homes,length / 1,2,10,100 / 2,1,12,100"))))
        .contains("line 3", "in the other direction");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a", "z"})
  void aGapIsPricedAsTheDearerStreetWhateverTheirIds(String duct) {
    String streets =
        "id;price;wkt / m;100;LINESTRING(120 0,500 0) / " + duct + ";5;LINESTRING(0 0,100 0)";
    assertThat(cost(PRICED + "--snap 20", streets, "b;1000;POINT(490 5)"))
        .isEqualTo(100 + 500 + 2000 + 37_000 + 5);
  }

  private double profit(String[] command) {
    return (double) files.nodes(command).stream().mapToLong(Node::profit).sum() / 1e6;
  }

  @Test
  void aFreeGapIsNotedAndCanBePriced() {
    String ducts = "id;price;wkt / d1;0;LINESTRING(0 0,100 0) / d2;0;LINESTRING(120 0,500 0)";
    String home = "b;1000;POINT(490 5)";
    assertThat(cost(PRICED + "--snap 20", ducts, home)).isEqualTo(105);
    assertThat(files.notes())
        .contains("1 gap of 20.0 m in all would be dug for nothing", "--gap-formula");
    assertThat(cost(PRICED + "--snap 20 --gap-formula 'length * (90 + price)'", ducts, home))
        .isEqualTo(1905);
    assertThat(files.notes()).doesNotContain("for nothing");
  }

  @ParameterizedTest
  @CsvSource({
    "0,9,'',1400",
    "0,1.5,'',400",
    "0,9,--ignore-heights,400",
    "0,412,'',400",
    "400,409,--join-crossings --snap 3,1400"
  })
  void streetsJoinOnlyAtOneHeight(String road, String viaduct, String flags, double cost) {
    String streets =
        "id;wkt / road;LINESTRING Z(0 0 R,100 0 R,100 -500 R,290 -500 R,290 0 R) / viaduct;LINESTRING Z(50 50 V,100 0 V,290 0 V,400 0 V)";
    assertThat(
            cost(
                flags,
                streets.replace(" R", " " + road).replace(" V", " " + viaduct),
                "b;1000;POINT(290 10)"))
        .isCloseTo(cost, within(0.01));
    assertThat(files.notes().contains("their heights differ")).isEqualTo(cost > 400);
  }

  @Test
  void streetsKeepTheirNames() {
    String streets =
        "id;Straße;wkt / 1;Hauptstraße;LINESTRING(0 0,100 0) / 2;Kirchweg;LINESTRING(100 0,100 50)";
    assertThat(files.nodes(town("", streets, "b;1;POINT(30 5)")))
        .extracting(node -> node.id() + " " + node.label())
        .contains(
            "tap:b Hauptstraße",
            "street:1:end Hauptstraße / Kirchweg",
            "street:2:end Kirchweg",
            "b null");
  }

  private String[] joined(String flags, String demand) {
    return files.with(
        FLAT + flags,
        files.table("s.csv", "id;wkt / s;LINESTRING(0 0,200 0)"),
        "--nodes",
        files.table(
            "b.csv",
            "id;type;homes;wkt / 1;villa;9;POINT(10 5) / 2;block;9;POINT(20 5) / 3;villa;9;POINT(30 5)"),
        "--join",
        files.table("demand.csv", demand));
  }

  @Test
  void aTableIsJoinedByIdAndWhatDoesNotMatchIsCounted() {
    assertThat(
            files.tree(
                joined("", "Demand in 2025 / building_id,homes / 1.0,1.500 / 2,4 / 8,1 / ,2")))
        .contains("1<tap:1 1.5/5", "2<tap:2 4/5", "3<tap:3 0/5");
    assertThat(files.notes())
        .contains(
            "joined 2 rows to 2 buildings",
            "No building matches 1 row: '8'",
            "Skipped 1 row without a key",
            "No row matches 1 building",
            "now attr_homes");
  }

  @Test
  void eachSideOfAJoinKeepsItsOwnDecimalMark() {
    Function<String, String[]> withDemand =
        demand ->
            files.with(
                FLAT + "--profit-formula 'homes * rate'",
                files.table("s.csv", "id;wkt / s;LINESTRING(0 0,200 0)"),
                "--nodes",
                files.table("b.csv", "id,homes,wkt / b,1.500,POINT(10 5)"),
                "--join",
                files.table("demand.csv", demand));
    assertThat(files.problems(withDemand.apply("id;rate / b;1.200")))
        .contains("could be 1.200 or 1200");
    assertThat(files.tree(withDemand.apply("id;rate / b;0,5"))).contains("b<tap:b 0.75/5");
    assertThat(files.tree(joined("--decimal-mark comma", "id,homes / 1,1.200")))
        .contains("1<tap:1 1200/5");
    assertThat(files.tree(joined("", "id,homes / 1,1.200 / 2,\"2,5\""))).contains("1<tap:1 1200/5");
  }

  @Test
  void aRateAboveOrBelowAHeaderIsAskedAboutInLayersAndJoins() {
    for (String head : List.of(",EUR/m / id,profit", "id,profit / ,EUR/m")) {
      assertThat(files.problems(joined("", head + " / 1,5 / 2,6"))).contains("looks like a rate");
    }
    assertThat(
            files.problems(
                files.with(
                    FLAT,
                    files.table(
                        "s.csv",
                        ";EUR/m; / id;profit;wkt / s;5;LINESTRING(0 0,9 0) / t;6;LINESTRING(9 0,90 0)"))))
        .contains("'profit' is a rate");
  }

  @Test
  void aTableIsJoinedByAnyColumn() {
    assertThat(
            files.tree(
                joined(
                    "--join-on type=kind --profit-formula 'homes * rate'",
                    "id;kind;rate / 3;villa;1,5 / 1;block;2")))
        .contains("1<tap:1 13.5/5", "2<tap:2 18/5", "3<tap:3 13.5/5");
  }

  @Test
  void aJoinThatIsInDoubtIsRefused() {
    assertThat(files.problems(joined("", "id,kW / 1,5 / 1,6")))
        .contains("demand.csv, line 3", "a row on line 2 too");
    assertThat(files.problems(joined("", "id,kW / a,5")))
        .contains("no cell of 'id' matches a building", "--join-on");
    assertThat(files.problems(joined("", "key,kW / 1,5"))).contains("needs a column to join by");
    assertThat(files.problems(joined("--join-on ref=key", "key,kW / 1,5")))
        .contains("it has no column 'ref'");
  }

  @Test
  void streetsTooDenseForTheSnappingDistanceAreRefused() {
    String streets =
        IntStream.range(0, 1500)
            .mapToObj(i -> "LINESTRING(%1$d %2$d,%1$d.5 %2$d)".formatted(i % 40 * 3, i / 40 * 3))
            .collect(Collectors.joining(" / "));
    assertThat(files.problems(town("--snap 1000", "wkt;id / " + streets, "b;1;POINT(0 5)")))
        .contains("s.csv", "Give a smaller --snap");
  }
}
