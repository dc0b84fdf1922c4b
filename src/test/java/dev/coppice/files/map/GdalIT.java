package dev.coppice.files.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.coppice.cli.Cli;
import dev.coppice.cli.FileReading;
import dev.coppice.files.Cases;
import dev.coppice.network.model.Node;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * GDAL writes the example town in every format and several coordinate systems, and reads what is
 * written from it.
 */
@Tag("tools")
final class GdalIT {
  private static final List<String> SYSTEMS =
      List.of(
          "EPSG:4326",
          "EPSG:25832",
          "EPSG:3857",
          "EPSG:31467",
          "EPSG:3035",
          "+proj=lcc +lat_1=49 +lat_2=51 +lat_0=50 +lon_0=9 +x_0=1000 +datum=WGS84 +units=us-ft");

  private FileReading files;
  private Path folder;
  private FileReading.Loaded expected;

  @BeforeEach
  void readTheExample(@TempDir Path temporary) {
    folder = temporary;
    files = new FileReading(temporary);
    expected =
        files.load(
            files.with(
                MapFilesTest.FLAGS, MapFilesTest.STREETS, "--nodes", MapFilesTest.BUILDINGS));
  }

  @ParameterizedTest
  @ValueSource(strings = {"geojson", "gpkg", "shp", "shp.zip", "csv"})
  void everyFormatAndSystemGivesThePlan(String extension) throws Exception {
    for (int i = 0; i < SYSTEMS.size(); i++) {
      // GeoJSON can name only a code. The buildings are always in another system than the streets.
      int count = extension.equals("geojson") ? SYSTEMS.size() - 1 : SYSTEMS.size();
      String streets =
          convert(
              MapFilesTest.STREETS,
              "s" + i + "." + extension,
              SYSTEMS.get(i % count),
              i % 2 == 0 ? "XY" : "XYZM");
      String buildings =
          convert(
              MapFilesTest.BUILDINGS,
              "b" + i + "." + extension,
              SYSTEMS.get((i + 1) % count),
              i % 2 == 0 ? "XYZ" : "XY");
      assertSamePlan(
          files.load(files.with(MapFilesTest.FLAGS, streets, "--nodes", buildings)), streets);
    }
  }

  @Test
  void layersOfOneFileAreChosenByTheirShapesOrNames() throws Exception {
    String file = convert(MapFilesTest.STREETS, "town.gpkg", "EPSG:25832", "XY");
    run("ogr2ogr", "-update", file, MapFilesTest.BUILDINGS);
    assertSamePlan(files.load(files.with(MapFilesTest.FLAGS, file, "--nodes", file)), file);
    run(
        "ogr2ogr",
        "-update",
        "-nln",
        "site",
        file,
        files.save("p.geojson", "{\"type\":\"Point\",\"coordinates\":[9.4997,50.1]}"));
    String[] command = {file, "--nodes", file, "--root-layer", file};
    assertThat(files.problems(files.with("--root-cost 500 --route", command)))
        .contains("--nodes-sheet buildings or --nodes-sheet site");
    assertThat(
            files
                .load(files.with("--root-cost 500 --route --nodes-sheet buildings", command))
                .routing()
                .value())
        .isCloseTo(expected.routing().value(), withinPercentage(0.01));
  }

  @Test
  void aShapefileThatIsCutShortOrInACodePageIsToldApart() throws Exception {
    String source =
        files.save(
            "b.geojson",
            Files.readString(Path.of(MapFilesTest.BUILDINGS)).replace("High Street", "Łódź"));
    run("ogr2ogr", "-lco", "ENCODING=CP1250", folder.resolve("b.shp").toString(), source);
    String[] command =
        files.with(
            MapFilesTest.FLAGS,
            MapFilesTest.STREETS,
            "--nodes",
            folder.resolve("b.shp").toString());
    assertThat(files.nodes(command)).extracting(Node::label).contains("1 Łódź");
    for (String part : List.of("b.shp", "b.dbf", "b.shx")) {
      byte[] whole = Files.readAllBytes(folder.resolve(part));
      files.save(part, Arrays.copyOf(whole, whole.length / 2));
      assertThat(files.problems(command)).contains("cut short");
      files.save(part, whole);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "gpkg,EPSG:25832,UTM zone 32N",
    "geojson,EPSG:3035,LAEA Europe",
    "shp,EPSG:31467,Gauss-Kruger zone 3",
    "geojson,EPSG:4326,WGS 84"
  })
  void gdalOpensWhatIsWritten(String extension, String crs, String name) throws Exception {
    String streets = convert(MapFilesTest.STREETS, "s." + extension, crs, "XY");
    for (String output : List.of("plan.gpkg", "plan.geojson")) {
      String plan = folder.resolve(output).toString();
      Cli.run(
              files.with(
                  MapFilesTest.FLAGS,
                  "solve",
                  streets,
                  "--nodes",
                  MapFilesTest.BUILDINGS,
                  "--output",
                  plan))
          .succeeded();
      assertThat(run("ogrinfo", "-so", "-al", plan))
          .contains(
              "Feature Count: " + expected.nodes().size(),
              "feature_id: String",
              output.endsWith("gpkg") ? name : "WGS 84")
          .doesNotContain("ERROR", "Warning");
      assertThat(
              run(
                  "ogr2ogr",
                  "-f",
                  "CSV",
                  "-t_srs",
                  "EPSG:4326",
                  "-lco",
                  "GEOMETRY=AS_XY",
                  "-where",
                  "id = 'plant'",
                  "/vsistdout/",
                  plan))
          .containsPattern("\n9\\.(4997|49969)[0-9]*,50\\.(1|10000[0-9]*|09999[0-9]*),");
    }
  }

  @ParameterizedTest
  @CsvSource({"KML,kml", "LIBKML,kml", "LIBKML,kmz", "GPKG,gpkg.zip"})
  void kmlAndZippedGeoPackagesGiveThePlan(String driver, String extension) throws Exception {
    List<String> layers = new ArrayList<>();
    for (String source : List.of(MapFilesTest.STREETS, MapFilesTest.BUILDINGS)) {
      Path file = folder.resolve(layers.size() + "." + extension.replace(".zip", ""));
      run("ogr2ogr", "-f", driver, file.toString(), source);
      layers.add(
          extension.endsWith(".zip")
              ? files.save(layers.size() + ".zip", Cases.zip("a.gpkg", Files.readAllBytes(file)))
              : file.toString());
    }
    assertSamePlan(
        files.load(files.with(MapFilesTest.FLAGS, layers.get(0), "--nodes", layers.get(1))),
        driver);
  }

  @Test
  void aPlanReplacesItsLayerInAFileThatGdalHasIndexed() throws Exception {
    String file = convert(MapFilesTest.BUILDINGS, "project.gpkg", "EPSG:25832", "XY");
    expected.tree().exportPlan().write(Path.of(file));
    run("ogrinfo", file, "-sql", "SELECT CreateSpatialIndex('plan', 'geom')");
    expected.tree().exportPlan().write(Path.of(file));
    assertThat(run("ogrinfo", "-so", "-al", "-spat", "9", "50", "10", "51", file))
        .contains("Layer name: buildings", "Feature Count: " + expected.nodes().size())
        .doesNotContain("ERROR", "Warning");
  }

  /** For EPSG:31467, GDAL shifts the datum by a grid, which moves a layer by about a metre. */
  private void assertSamePlan(FileReading.Loaded read, String what) {
    assertThat(read.nodes())
        .as(what)
        .extracting(Node::id)
        .containsExactlyInAnyOrderElementsOf(expected.nodes().stream().map(Node::id).toList());
    assertThat(read.routing().value())
        .as(what)
        .isCloseTo(expected.routing().value(), withinPercentage(0.2));
  }

  private String convert(String source, String name, String crs, String dimensions)
      throws Exception {
    String target = folder.resolve(name).toString();
    List<String> command =
        new ArrayList<>(
            List.of(
                "ogr2ogr",
                "-t_srs",
                crs,
                "-dim",
                dimensions,
                "-nlt",
                "PROMOTE_TO_MULTI",
                target,
                source));
    if (name.endsWith(".csv")) {
      command.addAll(List.of("-lco", "GEOMETRY=AS_WKT", "-lco", "CREATE_CSVT=YES"));
    }
    run(command.toArray(String[]::new));
    return target;
  }

  private String run(String... command) throws Exception {
    Path log = folder.resolve("log");
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    assertThat(process.waitFor(1, TimeUnit.MINUTES)).isTrue();
    assertThat(process.exitValue()).as(Files.readString(log)).isZero();
    return Files.readString(log);
  }
}
