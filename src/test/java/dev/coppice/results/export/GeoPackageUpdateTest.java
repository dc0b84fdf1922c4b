package dev.coppice.results.export;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.cli.Cli;
import dev.coppice.files.Cases;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Writing a plan into a GeoPackage that exists, and that a GIS may hold open. */
final class GeoPackageUpdateTest {
  private Path file;

  @BeforeEach
  void copyAFileWithTwoLayers(@TempDir Path folder) throws IOException {
    file = Files.write(folder.resolve("town.gpkg"), Cases.bytes("base.gpkg"));
  }

  private Cli.Result write(String rootCost) {
    return Cli.run(
        "solve",
        "examples/town/streets.geojson",
        "--nodes",
        "examples/town/buildings.geojson",
        "--root-at",
        "9.4997,50.1",
        "--route",
        "--root-cost",
        rootCost,
        "--output",
        file.toString());
  }

  private Connection open() throws SQLException {
    return DriverManager.getConnection("jdbc:sqlite:" + file.toUri());
  }

  private static String ask(Connection database, String sql) throws SQLException {
    try (Statement statement = database.createStatement()) {
      if (!statement.execute(sql)) {
        return "";
      }
      try (ResultSet rows = statement.getResultSet()) {
        return rows.next() ? rows.getString(1) : "";
      }
    }
  }

  @Test
  void aPhaseIsAnIntegerAndALinkHasItsLength() throws SQLException {
    Cli.run("phases", "@examples/town/town.args", "--output", file.toString()).succeeded();
    try (Connection database = open()) {
      assertThat(
              ask(
                  database,
                  "SELECT DISTINCT typeof(phase) || ' ' || typeof(length) FROM plan WHERE feature_kind = 'street'"))
          .isEqualTo("integer real");
    }
  }

  @Test
  void onlyOurLayerIsReplacedAndAnOpenGisSeesIt() throws SQLException {
    write("500").succeeded();
    try (Connection gis = open()) {
      ask(gis, "PRAGMA journal_mode = WAL");
      ask(gis, "UPDATE plan SET label = 'edited'");
      write("700").succeeded();
      assertThat(ask(gis, "SELECT cost FROM plan WHERE id = 'plant'")).isEqualTo("700.0");
    }
    try (Connection later = open()) {
      assertThat(ask(later, "PRAGMA integrity_check")).isEqualTo("ok");
      assertThat(ask(later, "PRAGMA foreign_key_check")).isEmpty();
      assertThat(ask(later, "SELECT cost FROM plan WHERE id = 'plant'")).isEqualTo("700.0");
      assertThat(
              ask(
                  later,
                  "SELECT group_concat(table_name ORDER BY table_name) FROM gpkg_geometry_columns"))
          .isEqualTo("plan,rivers,roads");
      assertThat(ask(later, "SELECT price FROM roads")).isEqualTo("100");
    }
  }

  @Test
  void aLockedFileIsLeftAsItWas() throws SQLException {
    write("500").succeeded();
    try (Connection gis = open()) {
      ask(gis, "BEGIN IMMEDIATE");
      Cli.Result result = write("700");
      assertThat(result.status()).isEqualTo(1);
      assertThat(result.err()).contains("town.gpkg: another program has it locked");
      assertThat(ask(gis, "SELECT cost FROM plan WHERE id = 'plant'")).isEqualTo("500.0");
    }
  }

  @Test
  void someoneElsesLayerOrLogIsNotOverwritten() throws SQLException, IOException {
    try (Connection gis = open()) {
      ask(gis, "CREATE TABLE Plan (note TEXT)");
    }
    assertThat(write("500").err()).contains("a layer 'plan' that Coppice did not write");
    Files.move(file, Path.of(file + "-wal"));
    assertThat(write("500").err()).contains("a -wal or -journal file");
    assertThat(file).doesNotExist();
  }
}
