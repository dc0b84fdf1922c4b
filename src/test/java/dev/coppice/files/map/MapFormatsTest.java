package dev.coppice.files.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.coppice.cli.FileReading;
import dev.coppice.files.Cases;
import dev.coppice.network.model.Node;
import dev.coppice.study.Export;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Layers as GIS programs, databases and OpenStreetMap hand them out. */
final class MapFormatsTest {
  private static final String AT_ORIGIN = "--root-at 0,0 --root-cost 100 --route ";
  private static final String FLAT = "--crs '+proj=tmerc +datum=WGS84' " + AT_ORIGIN;
  private static final String LINE =
      "0102000000020000000000000000000000000000000000000000000000000059400000000000000000";

  private FileReading files;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    files = new FileReading(folder);
  }

  private List<String> tree(String flags, String... arguments) {
    return files.tree(files.with(flags, arguments));
  }

  private double totalCost(String flags, String... arguments) {
    return (double) files.nodes(files.with(flags, arguments)).stream().mapToLong(Node::cost).sum()
        / 1e6;
  }

  @Test
  void oneOpenStreetMapFileGivesATown() {
    String file = files.save("town.osm", SampleMaps.OSM);
    List<Node> nodes = files.nodes(files.with("--root-at 0,-0.00002 --root-cost 1 --route", file));
    assertThat(nodes)
        .filteredOn(node -> node.profit() > 0)
        .extracting(node -> node.id() + " " + node.label() + " " + node.cost() / 1_000_000)
        .containsExactlyInAnyOrder("n5 Lodge 22", "r1 Lane 2 22");
    assertThat(nodes)
        .extracting(Node::id)
        .anyMatch(id -> id.startsWith("street:w2"))
        .noneMatch(id -> id.matches("street:w[34].*"));
    assertThat(files.notes())
        .contains("--where diggable", "--where kept 3 of 4 rows", "lacks some nodes of 1 way");
  }

  @Test
  void tagsAreColumnsAndDefaultsGiveWay() {
    String file = files.save("town.osm", SampleMaps.OSM);
    assertThat(
            tree(
                AT_ORIGIN
                    + "--where true --tap-where true --nodes-where 'customer or building = \"garage\"' --profit-formula 'COALESCE(building_flats, 2)' --cost-formula 'IF(lit = \"yes\", 0, length)'",
                file))
        .contains(
            "n5<tap:n5 2/11.057",
            "n6<tap:n6 2/11.057",
            "r1<tap:r1 8/22.115",
            "tap:r1<street:w1:start 0/0");
    assertThat(files.notes()).doesNotContain("--where kept");
    assertThat(tree(AT_ORIGIN, file, "--join", files.table("d.csv", "osm_id,demand / 5,70")))
        .contains("n5<tap:n5 70/22.115");
    assertThat(files.problems(files.with(AT_ORIGIN + "--cost-formula surfce", file)))
        .contains("'surfce', which is not there");
  }

  @Test
  void pbfIsReadAndWhatIsIncompleteIsRefused() {
    for (boolean packed : new boolean[] {true, false}) {
      byte[] pbf = SampleMaps.pbf(packed);
      assertThat(tree(AT_ORIGIN, files.save("t.pbf", pbf)))
          .contains("n5<tap:n5 1/22.115", "tap:n5<street:w1:start 0/111.319");
      assertThat(
              files.problems(
                  files.with(AT_ORIGIN, files.save("t.pbf", Arrays.copyOf(pbf, pbf.length - 1)))))
          .contains("t.pbf", "cut short");
    }
    String timedOut =
        SampleMaps.OSM.replace("</osm>", "<remark>runtime error: Query timed out</remark></osm>");
    assertThat(files.problems(files.with(AT_ORIGIN, files.save("t.osm", timedOut))))
        .contains("this download is incomplete");
  }

  @Test
  void theFoldersOfKmlAreLayers() {
    for (String file :
        List.of(
            files.save("t.kml", SampleMaps.KML),
            files.save("wide.kml", SampleMaps.KML.getBytes(StandardCharsets.UTF_16)),
            files.save("t.kmz", Cases.zip("doc.kml", SampleMaps.KML)))) {
      String[] all = {file, "--nodes", file, "--root-layer", file};
      assertThat(files.problems(files.with("--root-cost 1", all)))
          .contains("--nodes-sheet Homes or --nodes-sheet POP");
      assertThat(tree("--root-cost 1 --root-sheet pop", all))
          .contains("pop< 0/1", "a<tap:a 3/22.115", "b<tap:b 1.25/22.115");
    }
  }

  @ParameterizedTest
  @CsvSource({"layers/a.kml,false", "elsewhere.kml,true"})
  void aNetworkLinkIsNotedUnlessItsZipHoldsTheTarget(String target, boolean isNoted) {
    String index = "<kml><NetworkLink><Link><href>" + target + "</href></Link></NetworkLink></kml>";
    String file = files.save("t.kmz", Cases.zip("doc.kml", index, "layers/a.kml", SampleMaps.KML));
    assertThat(tree("--root-cost 1 --root-sheet pop", file, "--nodes", file, "--root-layer", file))
        .contains("a<tap:a 3/22.115");
    assertThat(files.notes().contains("did not follow its 1 network link")).isEqualTo(isNoted);
  }

  @Test
  void xmlNamesNoOtherFile() {
    String secret = files.save("other.txt", "SECRET");
    String kml =
        SampleMaps.KML
            .replace(
                "<kml ",
                "<!DOCTYPE kml [<!ENTITY x SYSTEM '" + Path.of(secret).toUri() + "'>]><kml ")
            .replace(">Lane<", ">&x;<");
    assertThat(files.problems(files.with(AT_ORIGIN, files.save("t.kml", kml))))
        .contains("t.kml")
        .doesNotContain("SECRET");
  }

  @Test
  void aZipMayHoldAGeoPackageOrGeoJson() throws IOException {
    String zip =
        files.save(
            "t.zip",
            Cases.zip(
                "x/s.geojson",
                Files.readAllBytes(Path.of(MapFilesTest.STREETS)),
                "b.json",
                Files.readAllBytes(Path.of(MapFilesTest.BUILDINGS)),
                "meta.json",
                "{\"a\": 1}"));
    assertThat(tree(MapFilesTest.FLAGS, zip, "--nodes", zip))
        .isEqualTo(
            tree(MapFilesTest.FLAGS, MapFilesTest.STREETS, "--nodes", MapFilesTest.BUILDINGS));
    assertThat(
            totalCost(
                FLAT + "--profit-formula 1",
                files.save("g.zip", Cases.zip("d.gpkg", Cases.bytes("ducts.gpkg")))))
        .isEqualTo(1102);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "LINESTRING(0 0 1 2,100 0 3 4)",
        "MULTILINESTRING((0 0 1 2,100 0 3 4))",
        "LINESTRINGM(0 0 1,100 0 9)",
        "COMPOUNDCURVE((0 0,40 0),(40 0,100 0))",
        "MultiCurve Z (CompoundCurve Z ((0 0 1,40 0 1)),(40 0 1,100 0 1))",
        LINE,
        "\\x" + LINE,
        "0x" + LINE,
        "X'" + LINE + "'",
        "010900000001000000" + LINE,
        "010B00000001000000" + LINE
      })
  void everySpellingOfAStraightLineIsRead(String geometry) {
    assertThat(
            totalCost(FLAT + "--profit-formula 1", files.table("s.csv", "id;wkt / s;" + geometry)))
        .isEqualTo(200);
  }

  @Test
  void surfacesAreReadAndArcsRefused() {
    String street = files.table("s.csv", "id;wkt / s;LINESTRING(0 0,200 0)");
    String text =
        files.table(
            "b.csv",
            "id;profit;wkt / hall;1000;MULTISURFACE(CURVEPOLYGON(COMPOUNDCURVE((50 5,150 5),(150 5,150 105,50 105,50 5)))) / Total;1000;");
    for (String hall : List.of(Cases.file("multisurface.gpkg"), text)) {
      assertThat(tree(FLAT, street, "--nodes", hall)).contains("hall<tap:hall 1000/55");
    }
    assertThat(
            files.problems(
                files.with(
                    FLAT,
                    files.table("s.csv", "id;wkt / s;COMPOUNDCURVE(CIRCULARSTRING(0 0,1 1,2 0))"))))
        .contains("CONVERT_TO_LINEAR");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x;y;id;profit / 10;5;b;7 / Total;;;7",
        "id;x;y;profit / b;10;5;7 / Summe;10;5;7",
        "id;x;y;profit / b;10;5;7 / Total;;;7"
      })
  void aRowOfTotalsUnderPointsIsSkipped(String points) {
    String street = files.table("s.csv", "id;wkt / s;LINESTRING(0 0,200 0)");
    assertThat(tree(FLAT, street, "--nodes", files.table("b.csv", points)))
        .filteredOn(node -> !node.contains(" 0/"))
        .containsExactly("b<tap:b 7/5");
  }

  @Test
  void generatedColumnsAreRead() {
    assertThat(
            totalCost(
                "--root-at 535759.076,5549868.957 --root-cost 1 --cost-formula price",
                Cases.file("gen.gpkg")))
        .isCloseTo(51, within(0.01));
  }

  @Test
  void eachFileMayHaveItsOwnLayerAndGeometryColumn() {
    String[] both = {Cases.file("base.gpkg"), Cases.file("ducts.gpkg")};
    assertThat(totalCost(FLAT + "--profit-formula 1 --sheet roads --sheet ducts", both))
        .isEqualTo(2102);
    assertThat(totalCost(FLAT + "--profit-formula 1 --sheet roads", both)).isEqualTo(2102);
    assertThat(files.problems(files.with(FLAT + "--sheet roads --sheet duct", both)))
        .contains("no layer 'duct'", "'ducts'");
    assertThat(
            tree(
                FLAT + "--geometry-column course --geometry-column site",
                files.table("s.csv", "id;course / s;LINESTRING(0 0,200 0)"),
                "--nodes",
                files.table("b.csv", "id;profit;site / b;1;POINT(9 5)")))
        .contains("b<tap:b 1/5");
  }

  @Test
  void oneColumnGivesTheFeatureIds() throws IOException {
    StringBuilder csv = new StringBuilder();
    files
        .load(files.with(FLAT + "--profit-formula 1", Cases.file("ids.gpkg")))
        .tree()
        .exportPlan()
        .write(csv, Export.Format.CSV);
    List<List<String>> rows =
        csv.toString().lines().map(line -> List.of(line.split(",", -1))).toList();
    int column = rows.get(0).indexOf("feature_id");
    assertThat(rows.stream().filter(row -> row.contains("street")).map(row -> row.get(column)))
        .containsExactlyInAnyOrder("1", "2", "3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ro-homes.shp", "ro-homes.gpkg"})
  void aSystemHasOneShiftHoweverItIsSpelt(String homes) {
    assertThat(
            files.nodes(
                files.with(
                    "--root-at 587000,327000 --root-cost 100",
                    Cases.file("ro-streets.shp"),
                    "--nodes",
                    Cases.file(homes))))
        .filteredOn(node -> node.profit() > 0)
        .hasSize(2)
        .allSatisfy(home -> assertThat((double) home.cost() / 1e6).isCloseTo(10, within(0.01)));
  }

  @ParameterizedTest
  @CsvSource({
    "lu.shp,77000,75000,6.126615,49.609622",
    "co.geojson,4880000,2070000,-74.082290,4.632701"
  })
  void nationalSystemsLieWhereGdalPutsThem(
      String file, String x, String y, double longitude, double latitude) {
    Node plant =
        files
            .nodes(
                files.with(
                    "--root-cost 1 --profit-formula 1 --root-at " + x + "," + y, Cases.file(file)))
            .get(0);
    assertThat(plant.x()).isCloseTo(longitude, within(1e-5));
    assertThat(plant.y()).isCloseTo(latitude, within(1e-5));
  }

  @Test
  void aFlagThatDisagreesWithTheFileIsNotedAndCanBeForced() {
    String flags = "--root-at 1000000,200000 --root-cost 1 --profit-formula 1 --crs ";
    assertThat(totalCost(flags + "EPSG:2263", Cases.file("ny.shp"))).isCloseTo(1001, within(1.0));
    assertThat(files.notes()).contains("which is not EPSG:2263", "--force-crs");
    assertThat(totalCost(flags + "EPSG:2263 --force-crs", Cases.file("ny.shp")))
        .isCloseTo(305.8, within(0.01));
    totalCost(flags + "EPSG:32118", Cases.file("ny.shp"));
    assertThat(files.notes()).doesNotContain("--force-crs");
  }
}
