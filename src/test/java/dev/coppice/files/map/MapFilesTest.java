package dev.coppice.files.map;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.coppice.PublicData;
import dev.coppice.cli.FileReading;
import dev.coppice.files.geo.format.GeoPackageReader;
import dev.coppice.network.model.Node;
import dev.coppice.results.export.GeoPackageWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The example town, what is written from it, and files that are broken. */
final class MapFilesTest {
  static final String STREETS = "examples/town/streets.geojson";
  static final String BUILDINGS = "examples/town/buildings.geojson";
  static final String FLAGS = "--root-at 9.4997,50.1 --root-cost 500 --route";

  private FileReading files;
  private Path folder;

  @BeforeEach
  void useFolder(@TempDir Path temporary) {
    folder = temporary;
    files = new FileReading(temporary);
  }

  private String problems(String streets) {
    return files.problems(files.with(FLAGS, streets, "--nodes", BUILDINGS));
  }

  private Path geoPackage(String name) throws IOException {
    FileReading.Loaded town = files.load(files.with(FLAGS, STREETS, "--nodes", BUILDINGS));
    Path file = Files.createFile(folder.resolve(name));
    GeoPackageWriter.write(file, town.map(), town.map().columns());
    return file;
  }

  @Test
  void aGeoPackageIsReadOnlyAndItsNamesStayText() throws IOException, SQLException {
    Path file = geoPackage("a ?mode=rw#%20.gpkg");
    String name = "x\"; DROP TABLE gpkg_contents; --'";
    try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + file.toUri());
        Statement statement = database.createStatement()) {
      statement.execute("PRAGMA journal_mode = WAL");
      statement.execute("DELETE FROM plan WHERE feature_kind = 'building'");
      statement.execute("ALTER TABLE plan RENAME TO " + GeoPackageReader.identifier(name));
      statement.execute(
          "UPDATE gpkg_geometry_columns SET table_name = '" + name.replace("'", "''") + "'");
    }
    byte[] before = Files.readAllBytes(file);
    assertThat(
            files.nodes(files.with(FLAGS, file.toString(), "--sheet", name, "--nodes", BUILDINGS)))
        .extracting(Node::id)
        .contains("b1");
    assertThat(file).hasBinaryContent(before);
    assertThat(folder).isDirectoryNotContaining("glob:**-{wal,shm,journal}");
    assertThat(files.problems(files.with(FLAGS, file.toString(), "--sheet", "roads")))
        .contains("no layer 'roads'", "DROP TABLE");
    files.pipe(before);
    assertThat(files.nodes(files.with(FLAGS, "-", "--nodes", BUILDINGS)))
        .extracting(Node::id)
        .contains("b1");
  }

  @Test
  void filesThatAreCutShortAreRefused() throws IOException {
    for (Path whole : List.of(Path.of(STREETS), geoPackage("whole.gpkg"))) {
      byte[] bytes = Files.readAllBytes(whole);
      for (int length :
          new int[] {16, 100, bytes.length / 2, bytes.length - 3, bytes.length - 4096}) {
        if (length > 0) {
          assertThat(problems(files.save("cut", Arrays.copyOf(bytes, length))))
              .contains("cut short");
        }
      }
    }
  }

  @Test
  void layersOfTheWrongKindAreRefused() {
    assertThat(problems(BUILDINGS)).contains("this layer has polygons, but streets are lines");
    assertThat(files.problems(files.with(FLAGS, STREETS, "--nodes", STREETS)))
        .contains("this layer has lines, but buildings are points or polygons");
    assertThat(problems(files.save("a.json", "{\"a\": 1}"))).contains("not a GeoJSON feature");
    assertThat(files.problems(STREETS)).contains("--root-layer FILE or --root-at X,Y");
    assertThat(problems(files.table("e.csv", "from,to,cost / a,b,1")))
        .contains("--geometry-column");
    assertThat(files.problems(files.table("e.csv", "from,to,cost / a,b,1"), "--nodes", BUILDINGS))
        .contains("this is a map, but the links are a table");
  }

  @Test
  void aShapefileNeedsItsPartsAndAZipItsLimit() throws IOException {
    byte[] shp = ByteBuffer.allocate(100).putInt(9994).putInt(24, 50).put(32, (byte) 3).array();
    assertThat(problems(files.save("s.shp", shp))).contains("its .dbf is missing");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry("s.shp"));
      zip.write(shp);
    }
    byte[] zip = bytes.toByteArray();
    assertThat(problems(files.save("s.zip", zip))).contains("layer 's': its .dbf is missing");
    assertThat(problems(files.save("s.zip", Arrays.copyOf(zip, 60)))).contains("cut short");
    int directory = new String(zip, ISO_8859_1).indexOf("PK\u0001\u0002");
    ByteBuffer.wrap(zip).order(ByteOrder.LITTLE_ENDIAN).putInt(directory + 24, Integer.MAX_VALUE);
    assertThat(problems(files.save("s.zip", zip))).contains("unpacks to over 1 GiB");
  }

  @Test
  void geoJsonMayBeUntidy() {
    String streets =
        files.save(
            "s.json",
            """
            {"features": [
              {"type": "Feature", "id": "w7", "properties": null, "geometry": {"type": "GeometryCollection", "geometries": [
                {"type": "Point", "coordinates": [1, 2]},
                {"type": "MultiLineString", "coordinates": [[[500000, 5500000, 9, 1], [500000, 5500000], [500100, 5500000]], []]}]}},
              {"type": "Feature", "properties": {"profit": NaN, "tags": {"a": [1]}}, "geometry": null}],
             "type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::25832"}}}
            """);
    assertThat(files.tree(streets, "--root-at=500000,5500000", "--root-cost=1"))
        .endsWith("street:w7:end<street:w7:start 0/100.04");
  }

  @ParameterizedTest
  @CsvSource({
    "topotherm,roads.gpkg,sinks.gpkg,--root-layer=source.gpkg,--profit-column ts_0 --root-cost 1000,0.309292",
    "heide,heide_streets.geojson,heide_buildings.geojson,--root-layer=producers.geojson,--profit-formula 1 --root-cost 1000,0.0323777",
    "haag,streets.shp,building.shp,'--root-at=12.18,48.162',--profit-formula 1 --root-cost 20000 --drop-islands,0.0209368"
  })
  void publicTownsReachTheirRatios(
      String town, String streets, String buildings, String plant, String flags, double ratio) {
    String in = PublicData.file("maps/" + town + "/" + streets).getParent() + "/";
    FileReading.Loaded read =
        files.load(
            files.with(
                flags + " --route",
                in + streets,
                "--nodes",
                in + buildings,
                plant.replace("layer=", "layer=" + in)));
    assertThat(read.routing().value()).isCloseTo(ratio, withinPercentage(0.4));
  }
}
