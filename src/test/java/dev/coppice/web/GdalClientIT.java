package dev.coppice.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Deployment;
import dev.coppice.Launched;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** GDAL, which QGIS and most other GIS programs read with, opens a live network by its URL. */
@Tag("tools")
class GdalClientIT {
  private static final int HOUSES = 2500;

  private static Deployment deployment;
  private static Site site;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    deployment = Deployment.started(1);
    deployment.accept(Site.street("high.street", HOUSES));
    site = new Site(deployment);
  }

  @AfterAll
  static void stop() {
    site.close();
    deployment.close();
  }

  @Test
  void readsEveryPageOfACollection() throws IOException, InterruptedException {
    String source = "OAPIF:" + site.url() + "api/features";
    assertThat(run("ogrinfo", "-ro", "-so", "-al", source))
        .contains(
            "Geometry: Line String",
            "Feature Count: " + (HOUSES + 1),
            "WGS 84",
            "cost: Real",
            "phase: Integer",
            "inPlan: Integer(Boolean)");

    int planSize = site.json("api/plan?network=high.street").get("planSize").asInt();
    assertThat(csv(source))
        .hasSize(HOUSES + 1)
        .doesNotHaveDuplicates()
        .last()
        .asString()
        .contains("100.25");
    assertThat(csv(source, "-where", "inPlan = 1")).hasSize(planSize);
    assertThat(csv(source, "-where", "phase = 1")).hasSize(planSize);
    assertThat(csv(source, "-spat", "9.0042", "49", "9.0058", "51"))
        .map(row -> row.split(",", 2)[0])
        .containsExactly("house-5", "house-6");
  }

  @ParameterizedTest
  @ValueSource(strings = {"geojson", "csv"})
  void readsADownloadInRanges(String format) throws IOException, InterruptedException {
    String url = "/vsicurl/" + site.url() + "api/phases?network=high.street&format=" + format;
    assertThat(csv(format.equals("csv") ? "CSV:" + url : url))
        .hasSize(HOUSES + 1)
        .doesNotHaveDuplicates();
  }

  /** The rows that GDAL copies, without their header. */
  private List<String> csv(String source, String... options)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of("ogr2ogr", "-f", "CSV", "/vsistdout/", source));
    command.addAll(List.of(options));
    return run(command.toArray(String[]::new)).lines().skip(1).toList();
  }

  private String run(String... command) throws IOException, InterruptedException {
    try (Launched gdal = new Launched(folder, Map.of("no_proxy", "*"), List.of(command))) {
      assertThat(gdal.awaitExit()).as(gdal.output()).isZero();
      assertThat(gdal.output()).doesNotContain("ERROR", "Warning");
      return gdal.output();
    }
  }
}
