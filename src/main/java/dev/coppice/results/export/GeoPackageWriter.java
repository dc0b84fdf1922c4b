package dev.coppice.results.export;

import dev.coppice.files.geo.Crs;
import dev.coppice.files.geo.format.Feature;
import dev.coppice.files.geo.format.GeoPackageReader;
import dev.coppice.network.model.Node;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.io.WKBWriter;
import org.sqlite.SQLiteConfig;

/**
 * Writes nodes as the layer {@code plan} of a GeoPackage, in the coordinate system of the streets.
 */
public final class GeoPackageWriter {
  private static final int OWN_SRS_ID = 100_000;
  private static final int BATCH = 1000;
  private static final List<String> SCHEMA =
      List.of(
          "PRAGMA application_id = 0x47504B47",
          "PRAGMA user_version = 10200",
          "CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,"
              + " organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT)",
          "CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '',"
              + " last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')), min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,"
              + " srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id))",
          "CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL,"
              + " geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id), z TINYINT NOT NULL, m TINYINT NOT NULL,"
              + " PRIMARY KEY (table_name, column_name))",
          "INSERT INTO gpkg_spatial_ref_sys VALUES ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL), ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL)");

  private final Connection database;
  private final MappedTree map;
  private final Envelope extent = new Envelope();

  private GeoPackageWriter(Connection database, MappedTree map) {
    this.database = database;
    this.map = map;
  }

  /**
   * Writes into a file that is empty or absent: a line for each link, and a point for each plant.
   */
  public static void write(Path file, MappedTree map, List<Column> extra) throws IOException {
    List<Node> nodes = map.nodes();
    List<Column> columns = Column.ofNodes(nodes);
    columns.addAll(extra);
    SQLiteConfig config = new SQLiteConfig();
    config.setJournalMode(SQLiteConfig.JournalMode.OFF);
    try (Connection database = config.createConnection("jdbc:sqlite:" + file.toUri())) {
      database.setAutoCommit(false);
      new GeoPackageWriter(database, map).write(nodes, columns);
      database.commit();
    } catch (SQLException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private void write(List<Node> nodes, List<Column> columns) throws SQLException {
    for (String sql : SCHEMA) {
      execute(sql);
    }
    for (Crs crs : List.of(Crs.wgs84(), map.crs())) {
      execute(
          "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?, ?, ?, ?, ?, NULL)",
          crs.toString(),
          srsId(crs),
          crs.epsg() > 0 ? "EPSG" : "NONE",
          srsId(crs),
          crs.wkt());
    }
    String fields =
        columns.stream()
            .map(column -> ", " + GeoPackageReader.identifier(column.name()) + " " + type(column))
            .collect(Collectors.joining());
    execute(
        "CREATE TABLE plan (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom GEOMETRY"
            + fields
            + ")");
    try (PreparedStatement insert =
        database.prepareStatement(
            "INSERT INTO plan VALUES (NULL, ?" + ", ?".repeat(columns.size()) + ")")) {
      for (int row = 0; row < nodes.size(); row++) {
        insert.setBytes(1, geometry(row));
        for (int i = 0; i < columns.size(); i++) {
          insert.setObject(i + 2, value(columns.get(i), row));
        }
        insert.addBatch();
        if (row % BATCH == 0 || row == nodes.size() - 1) {
          insert.executeBatch();
        }
      }
    }
    execute(
        "INSERT INTO gpkg_contents (table_name, data_type, identifier, min_x, min_y, max_x, max_y, srs_id) VALUES ('plan', 'features', 'plan', ?, ?, ?, ?, ?)",
        extent.getMinX(),
        extent.getMinY(),
        extent.getMaxX(),
        extent.getMaxY(),
        srsId(map.crs()));
    execute(
        "INSERT INTO gpkg_geometry_columns VALUES ('plan', 'geom', 'GEOMETRY', ?, 0, 0)",
        srsId(map.crs()));
  }

  /** Well-known binary, after a header that says: version 1, big-endian, no envelope. */
  private byte @Nullable [] geometry(int row) {
    List<Coordinate> points = map.inOwnCrs(row);
    if (points.isEmpty()) {
      return null;
    }
    points.forEach(extent::expandToInclude);
    byte[] wkb =
        new WKBWriter()
            .write(
                points.size() == 1
                    ? Feature.GEOMETRIES.createPoint(points.get(0))
                    : Feature.GEOMETRIES.createLineString(points.toArray(Coordinate[]::new)));
    return ByteBuffer.allocate(8 + wkb.length)
        .put(new byte[] {'G', 'P', 0, 0})
        .putInt(srsId(map.crs()))
        .put(wkb)
        .array();
  }

  private static String type(Column column) {
    return switch (column.kind()) {
      case TEXT -> "TEXT";
      case NUMBER -> "REAL";
      case FLAG -> "BOOLEAN";
    };
  }

  private static @Nullable Object value(Column column, int row) {
    String text = column.value(row);
    if (text == null || column.isText()) {
      return text;
    }
    return column.kind() == Column.Kind.FLAG ? Boolean.valueOf(text) : Double.valueOf(text);
  }

  private static int srsId(Crs crs) {
    return crs.epsg() > 0 ? crs.epsg() : OWN_SRS_ID;
  }

  private void execute(String sql, Object... values) throws SQLException {
    try (PreparedStatement statement = database.prepareStatement(sql)) {
      for (int i = 0; i < values.length; i++) {
        statement.setObject(i + 1, values[i]);
      }
      statement.execute();
    }
  }
}
