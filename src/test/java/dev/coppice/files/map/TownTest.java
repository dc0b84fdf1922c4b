package dev.coppice.files.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.coppice.cli.FileReading;
import dev.coppice.files.network.Dropped;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Node;
import dev.coppice.results.export.MappedTree;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Towns in metres of a projection that is true to scale at their origin, so that lengths are round.
 */
final class TownTest {
  private static final String FLAGS =
      "--crs '+proj=tmerc +lat_0=50 +lon_0=9 +datum=WGS84' --root-cost 5 --profit-formula 1 ";
  private static final String PLANT = FLAGS + "--root-at 0,-3 ";
  private static final String MAIN = "a;;LINESTRING(0 0, 100 0)";

  private FileReading files;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    files = new FileReading(folder);
  }

  private String[] town(String flags, String streets, String buildings) {
    return files.with(
        flags,
        files.table("s.csv", "id;price;wkt / " + streets),
        "--nodes",
        files.table("b.csv", "id;wkt / " + buildings));
  }

  /** The cost of the way from the plant. */
  private double distance(String id, String[] command) {
    Map<String, Node> nodes =
        files.nodes(command).stream().collect(Collectors.toMap(Node::id, node -> node));
    long cost = 0;
    for (Node at = nodes.get(id); at.parentId() != null; at = nodes.get(at.parentId())) {
      cost += at.cost();
    }
    return cost / 1e6;
  }

  @Test
  void aBuildingSplitsItsStreetWhichSharesOutItsCost() {
    String[] command =
        town(
            PLANT + "--cost-column price --connection-formula '10 + length'",
            "a;1000;LINESTRING(0 0, 60 0, 60 40)",
            "h;POLYGON((20 5, 30 5, 30 15, 20 15, 20 5))");
    assertThat(files.tree(command))
        .containsExactlyInAnyOrder(
            "plant< 0/5",
            "street:a:start<plant 0/13",
            "tap:h<street:a:start 0/250",
            "h<tap:h 1/20",
            "street:a:end<tap:h 0/750");
    assertThat(files.notes()).contains("The longest link is 10.0 m, to 'h'");
    MappedTree map = files.load(command).map();
    assertThat(map.line("street:a:end"))
        .hasSize(6)
        .startsWith(Arrays.copyOfRange(map.line("tap:h"), 2, 4));
    assertThat(map.line("plant")).isNull();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "LINESTRING(100.3 0, 100.3 50)|POINT(100.3 52)|155",
        "LINESTRING(50 0.4, 50 50.4)|POINT(50 52.4)|105",
        "LINESTRING(50 -0.3, 50 50)|POINT(50 52)|105.3",
        "LINESTRING Z(50 0 7, 50 50 99)|POINT M(50 52 1)|105",
        "MULTILINESTRING((50 50, 50 20), EMPTY, (50 0, 50 20))|MULTIPOINT((49 52), (51 52))|105",
        "LINESTRING(100 0, 100 0.3) / c;;LINESTRING(100 0.3, 100 0.6) / d;;LINESTRING(100 0.6, 100 50)|POINT(100 52)|155",
        "LINESTRING(100.2 0.1, 150 0) / c;;LINESTRING(100 0.3, 100 50.3) / d;;LINESTRING EMPTY|POINT(100 52.3)|155"
      })
  void endsJoinWithoutMakingLoops(String street, String building, double metres) {
    assertThat(distance("h", town(PLANT, MAIN + " / b;;" + street, "h;" + building)))
        .isCloseTo(metres, within(0.003));
  }

  @Test
  void aSharedVertexJoinsButACrossingDoesNot() {
    String crossing = "b;;LINESTRING(50 -50, 50 0, 50 50)";
    assertThat(
            distance(
                "h",
                town(PLANT, "a;;LINESTRING(0 0, 50 0, 100 0) / " + crossing, "h;POINT(50 52)")))
        .isEqualTo(105);
    assertThat(files.problems(town(PLANT, MAIN + " / " + crossing, "h;POINT(50 52)")))
        .contains("--join-crossings would join it");
    assertThat(files.notes()).contains("Left 1 crossing unjoined");
    assertThat(
            distance(
                "h", town(PLANT + "--join-crossings", MAIN + " / " + crossing, "h;POINT(50 52)")))
        .isEqualTo(105);
  }

  @Test
  void anIslandIsReportedWithTheSnapThatClosesItsGap() {
    String streets = MAIN + " / b;;LINESTRING(102.34 -50, 102.34 50)";
    assertThat(distance("h", town(PLANT, streets, "h;POINT(10 4)"))).isEqualTo(17);
    assertThat(files.notes())
        .contains("Left out 100.0 m of 1 street", "2.34 m wide", "(100.0, ", "--snap 2.4");
    assertThat(files.problems(town(PLANT, streets, "h;POINT(102.34 54)")))
        .contains("line 3", "the nearest to 1 building", "--snap 2.4", "--drop-islands");
    assertThat(distance("h", town(PLANT + "--snap 2.4", streets, "h;POINT(102.34 54)")))
        .isEqualTo(159.34);
    assertThat(
            distance(
                "h",
                town(
                    PLANT + "--snap 9",
                    MAIN + " / b;;LINESTRING(104 3, 104 50) / c;;LINESTRING(104 -3, 104 -50)",
                    "h;POINT(104 54)")))
        .isEqualTo(159);
    assertThat(distance("h", town(PLANT + "--drop-islands", streets, "h;POINT(100 54)")))
        .isEqualTo(157);
    assertThat(files.tree(town(PLANT + "--root-at 105,-50", streets, "h;POINT(102.34 54)")))
        .filteredOn(node -> node.endsWith("<(root) 0/0"))
        .hasSize(2);
  }

  @Test
  void filtersAndTheLimitLeaveFeaturesOut() {
    String[] command =
        town(
            PLANT + "--where 'length > 30' --nodes-where 'area == 0' --max-connection 20",
            MAIN + " / b;;LINESTRING(100 0, 100 20)",
            "h;POINT(10 4) / far;POINT(100 22) / shed;POLYGON((1 1, 2 1, 2 2, 1 1)) / lost;");
    assertThat(files.tree(command)).hasSize(5).contains("h<tap:h 1/4");
    assertThat(files.load(command).dropped()).isEqualTo(new Dropped(2, 1, BigDecimal.ONE, 0));
    assertThat(files.notes())
        .contains(
            "Left out 1 building beyond --max-connection", "Skipped 1 feature without a geometry");
  }

  @Test
  void aStreetsProfitIsSharedAndItsOwnLengthColumnIsNotTheCost() {
    String streets = files.table("s.csv", "length;demand;WKT / 7;10;LINESTRING(0 0, 30 0)");
    String flags =
        "--crs '+proj=tmerc +lat_0=50 +lon_0=9 +datum=WGS84' --root-cost 5 --root-at 10,0 ";
    assertThat(files.nodes(files.with(flags, streets)))
        .extracting(Node::profit)
        .containsExactlyInAnyOrder(0L, 0L, 3_333_333L, 6_666_667L);
    assertThat(files.nodes(files.with(flags, streets)).stream().mapToLong(Node::cost).sum())
        .isEqualTo(35_000_000);
    assertThat(
            files.nodes(files.with(flags + "--cost-column length", streets)).stream()
                .mapToLong(Node::cost)
                .sum())
        .isEqualTo(12_000_000);
    assertThat(
            files
                .nodes(files.with(flags + "--cost-formula 'length * attr_length'", streets))
                .stream()
                .mapToLong(Node::cost)
                .sum())
        .isEqualTo(215_000_000);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void idsSurviveAShuffleAndANewBuilding(boolean ownIds) {
    Random random = new Random(3);
    List<String> streets = new ArrayList<>();
    List<String> buildings = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      streets.add((ownIds ? "h" + i : "") + ";;LINESTRING(0 " + 50 * i + ", 150 " + 50 * i + ")");
      streets.add((ownIds ? "v" + i : "") + ";;LINESTRING(" + 50 * i + " 0, " + 50 * i + " 150)");
    }
    for (int i = 0; i < 60; i++) {
      buildings.add(
          (ownIds ? "" + i % 58 : "")
              + ";POINT("
              + 5 * random.nextInt(31)
              + " "
              + 5 * random.nextInt(31)
              + ")");
    }
    Supplier<List<Node>> read =
        () ->
            files.nodes(
                town(
                    PLANT + "--join-crossings --break-loops",
                    String.join(" / ", streets),
                    String.join(" / ", buildings)));
    List<Node> first = read.get();
    Collections.shuffle(streets, random);
    Collections.shuffle(buildings, random);
    assertThat(read.get()).isEqualTo(first);
    buildings.add(0, (ownIds ? "!new" : "") + ";POINT(21 3)");
    List<Node> second = new ArrayList<>(read.get());
    assertThat(second).extracting(Node::id).containsAll(first.stream().map(Node::id).toList());
    second.removeAll(first);
    // The building, its tap, and the next node on the street.
    assertThat(second).hasSize(3);
  }

  @Test
  void aSpreadsheetOfAddressesIsALayerOfPoints() {
    String addresses =
        files.table(
            "a.csv",
            "Addresses / Street;Lat;Lon;Demand / Mill 1;50,00009;9,0005;2,5 / Total;;;2,5");
    List<Node> nodes =
        files.nodes(
            files.with(
                PLANT.replace("--profit-formula 1", ""),
                files.table("s.csv", "id;price;wkt / " + MAIN),
                "--nodes",
                addresses));
    assertThat(nodes)
        .contains(
            new Node(
                "at_9.000500_50.000090",
                "tap:at_9.000500_50.000090",
                2_500_000,
                10_011_000,
                Pin.NONE,
                null,
                9.0005,
                50.00009));
  }

  @ParameterizedTest
  @CsvSource({
    "EPSG:4326,0,0,0.01,0,1113.195",
    "EPSG:4326,-0.01,60,0.01,60,1116",
    "EPSG:4326,179.995,0,-179.995,0,1113.195",
    "EPSG:4326,10,45,10,46,111141.548",
    "EPSG:3857,0,8399737.89,2226.3898,8399737.89,1116",
    "EPSG:3395,0,0,1000,0,1000",
    "+proj=merc +lat_ts=60 +datum=WGS84,0,0,1000,0,1994.973",
    "EPSG:25832,500000,5500000,500000,5501000,1000.4",
    "EPSG:2263,984250,200000,984250,201000,304.801"
  })
  void lengthsAreMetresOnTheGround(
      String crs, double x0, double y0, double x1, double y1, double metres) {
    String streets =
        files.table(
            "s.csv", "wkt;profit / LINESTRING(" + x0 + " " + y0 + ", " + x1 + " " + y1 + ");1");
    List<Node> nodes =
        files.nodes(
            streets,
            "--crs",
            crs,
            "--root-cost=1",
            "--root-at",
            String.format(Locale.ROOT, "%f,%f", x0, y0));
    assertThat(nodes.get(2).cost() / 1e6).isCloseTo(metres, within(0.002 + metres * 1e-7));
  }

  @Test
  void coordinatesAreNeverGuessed() {
    String streets = files.table("s.csv", "wkt / \"LINESTRING(500000 5500000, 500100 5500000)\"");
    String utm = "--crs 25832 --root-cost 1 --profit-formula 1 ";
    String plant = utm + "--root-at 500000,5500000";
    assertThat(files.problems(streets, "--root-at=1,2"))
        .contains("names no coordinate system", "--crs");
    assertThat(files.problems(streets, "--root-at=1,2", "--crs=EPSG:99999"))
        .contains("not a known code");
    assertThat(files.problems(streets, "--root-at=1,2", "--crs=EPSG:29701"))
        .contains("not supported");
    assertThat(
            files.problems(
                files.with("--crs '+proj=utm +zone=32 +ellps=bessel' --root-at 9,49.657", streets)))
        .contains("shift between their datums");
    assertThat(files.problems(streets, "--root-at=1,2", "--crs=EPSG:4326"))
        .contains("outside EPSG:4326");
    assertThat(files.problems(files.with(utm + "--root-at 49.6525,9", streets)))
        .contains("swapped", "--root-at 9,49.6525");
    assertThat(files.tree(files.with(utm + "--root-at 9,49.6525", streets))).hasSize(3);
    assertThat(
            files.problems(
                files.with(
                    plant, streets, "--nodes", files.table("b.csv", "lon,lat / 49.6525,9.0001"))))
        .contains("swapped axes");
    assertThat(
            files.problems(
                files.with(
                    plant, streets, "--nodes", files.table("b.csv", "x,y / 5500000,500000"))))
        .contains("swapped");
    assertThat(
            files.problems(
                files.with(
                    plant + " --nodes-crs 25833",
                    streets,
                    "--nodes",
                    files.table("b.csv", "x,y / 500000,5500000"))))
        .contains("km away from the streets");
    assertThat(
            files.problems(
                files.with(
                    plant,
                    streets,
                    "--nodes",
                    files.table("b.csv", "lon,lat / 9,49.6525 / 9,49.6526 / 0,0"))))
        .contains("line 4", "--max-connection");
    assertThat(
            files.problems(
                files.with(plant, files.table("d.csv", "wkt;a / LINESTRING(9 49, 9.001 49);1"))))
        .contains("look like degrees");
  }
}
