package dev.coppice.results.export;

import dev.coppice.files.geo.Crs;
import dev.coppice.files.geo.format.Feature;
import dev.coppice.files.geo.format.GeoPackageReader;
import dev.coppice.files.geo.format.MapFormat;
import dev.coppice.files.table.FileProblems;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.io.WKBWriter;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/**
 * Writes nodes as the layer {@code plan} of a GeoPackage, in the coordinate system of the streets.
 */
public final class GeoPackageWriter {
  private static final int OWN_SRS_ID = 100_000;
  private static final int BATCH = 1000;
  private static final int BUSY_MILLISECONDS = 3000;

  /** The tables that may have rows about a layer. The last is the one that the others refer to. */
  private static final List<String> LISTS_OF_LAYERS =
      List.of(
          "gpkg_extensions",
          "gpkg_ogr_contents",
          "gpkg_data_columns",
          "gpkg_metadata_reference",
          "gpkg_geometry_columns",
          "gpkg_contents");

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
  private int srsId;

  private GeoPackageWriter(Connection database, MappedTree map) {
    this.database = database;
    this.map = map;
  }

  /**
   * Writes into a file that is empty or absent: a line for each link, and a point for each plant.
   */
  public static void write(Path file, MappedTree map, List<Column> extra) throws IOException {
    SQLiteConfig config = new SQLiteConfig();
    config.setJournalMode(SQLiteConfig.JournalMode.OFF);
    write(file, config, map, extra, true);
  }

  /**
   * Replaces the layer in a GeoPackage, in one transaction, and leaves its other layers. A GIS that
   * has the file open sees the old layer or the new one.
   */
  public static void update(Path file, MappedTree map, List<Column> extra) throws IOException {
    SQLiteConfig config = new SQLiteConfig();
    config.setTransactionMode(SQLiteConfig.TransactionMode.IMMEDIATE);
    config.setBusyTimeout(BUSY_MILLISECONDS);
    write(file, config, map, extra, false);
  }

  /**
   * Whether a file must be {@linkplain #update updated}, and not replaced.
   *
   * @throws FileProblems if it is no database, yet a program's log for one lies beside it
   */
  public static boolean isDatabase(Path file) throws IOException {
    if (Files.isRegularFile(file)) {
      try (InputStream in = Files.newInputStream(file)) {
        if (MapFormat.ofStart(in.readNBytes(16)) == MapFormat.GEOPACKAGE) {
          return true;
        }
      }
    }
    if (Stream.of("-wal", "-journal").anyMatch(log -> Files.exists(Path.of(file + log)))) {
      throw refused(
          file,
          "a -wal or -journal file of an earlier one lies beside it. Close that in your GIS, or give another name");
    }
    return false;
  }

  private static void write(
      Path file, SQLiteConfig config, MappedTree map, List<Column> extra, boolean isNew)
      throws IOException {
    List<Column> columns = Column.ofNodes(map.nodes());
    columns.addAll(extra);
    try (Connection database = config.createConnection("jdbc:sqlite:" + file.toUri())) {
      database.setAutoCommit(false);
      GeoPackageWriter writer = new GeoPackageWriter(database, map);
      if (isNew) {
        writer.createSchema();
      } else {
        writer.dropOldLayer(file);
      }
      writer.addLayer(map.nodes(), columns);
      database.commit();
    } catch (SQLException e) {
      if (e.getErrorCode() == SQLiteErrorCode.SQLITE_BUSY.code) {
        throw refused(
            file, "another program has it locked. Save or discard your edits there, or close it");
      }
      throw new IOException(e.getMessage(), e);
    }
  }

  private static FileProblems refused(Path file, String why) {
    return new FileProblems("Cannot write " + Text.printable(file.toString()) + ": " + why + ".");
  }

  private void createSchema() throws SQLException {
    for (String sql : SCHEMA) {
      execute(sql);
    }
    register(Crs.wgs84());
  }

  /** With the spatial index and the entries that a GIS may have added for it. */
  private void dropOldLayer(Path file) throws SQLException {
    if (!hasTable("gpkg_contents") || !hasTable("gpkg_geometry_columns")) {
      throw refused(file, "it is a database, but no GeoPackage of features. Give another name");
    }
    if (hasTable("plan")
        && number(
                "SELECT count(*) FROM pragma_table_info('plan') WHERE name IN ('parent', 'profit', 'cost', 'feature_kind')")
            < 4) {
      throw refused(
          file,
          "it has a layer 'plan' that Coppice did not write. Rename that layer, or give another name");
    }
    execute("DROP TABLE IF EXISTS plan");
    execute("DROP TABLE IF EXISTS rtree_plan_geom");
    for (String table : LISTS_OF_LAYERS) {
      if (hasTable(table)) {
        execute("DELETE FROM " + table + " WHERE lower(table_name) = 'plan'");
      }
    }
  }

  /** The id under which the file lists a coordinate system. It is added if it is not there. */
  private int register(Crs crs) throws SQLException {
    String table = " FROM gpkg_spatial_ref_sys WHERE ";
    int listed =
        crs.epsg() > 0
            ? number(
                "SELECT max(srs_id)"
                    + table
                    + "upper(organization) = 'EPSG' AND organization_coordsys_id = ?",
                crs.epsg())
            : number("SELECT max(srs_id)" + table + "definition = ?", crs.wkt());
    if (listed > 0) {
      return listed;
    }
    int id = crs.epsg() > 0 ? crs.epsg() : OWN_SRS_ID;
    while (number("SELECT count(*)" + table + "srs_id = ?", id) > 0) {
      id = Math.max(OWN_SRS_ID, id + 1);
    }
    // A file with the extension for version 2 of WKT has one more column, which may not be null.
    boolean hasWkt2 =
        number(
                "SELECT count(*) FROM pragma_table_info('gpkg_spatial_ref_sys') WHERE name = 'definition_12_063'")
            > 0;
    execute(
        "INSERT INTO gpkg_spatial_ref_sys (srs_name, srs_id, organization, organization_coordsys_id, definition"
            + (hasWkt2
                ? ", definition_12_063) VALUES (?, ?, ?, ?, ?, 'undefined')"
                : ") VALUES (?, ?, ?, ?, ?)"),
        crs.toString(),
        id,
        crs.epsg() > 0 ? "EPSG" : "NONE",
        crs.epsg() > 0 ? crs.epsg() : id,
        crs.wkt());
    return id;
  }

  private void addLayer(List<Node> nodes, List<Column> columns) throws SQLException {
    srsId = register(map.crs());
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
        srsId);
    execute(
        "INSERT INTO gpkg_geometry_columns VALUES ('plan', 'geom', 'GEOMETRY', ?, 0, 0)", srsId);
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
        .putInt(srsId)
        .put(wkb)
        .array();
  }

  private static String type(Column column) {
    return switch (column.kind()) {
      case TEXT -> "TEXT";
      case NUMBER -> "REAL";
      case INTEGER -> "MEDIUMINT";
      case FLAG -> "BOOLEAN";
    };
  }

  private static @Nullable Object value(Column column, int row) {
    String text = column.value(row);
    if (text == null) {
      return null;
    }
    return switch (column.kind()) {
      case TEXT -> text;
      case NUMBER -> Double.valueOf(text);
      case INTEGER -> Integer.valueOf(text);
      case FLAG -> Boolean.valueOf(text);
    };
  }

  private boolean hasTable(String name) throws SQLException {
    return number("SELECT count(*) FROM sqlite_master WHERE lower(name) = ?", name) > 0;
  }

  /** The one value that a query gives, or 0 for null. */
  private int number(String sql, Object... values) throws SQLException {
    try (PreparedStatement statement = prepare(sql, values);
        ResultSet rows = statement.executeQuery()) {
      return rows.next() ? rows.getInt(1) : 0;
    }
  }

  private void execute(String sql, Object... values) throws SQLException {
    try (PreparedStatement statement = prepare(sql, values)) {
      statement.execute();
    }
  }

  /** Closing the connection closes a statement whose values could not be set. */
  private PreparedStatement prepare(String sql, Object... values) throws SQLException {
    PreparedStatement statement = database.prepareStatement(sql);
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, values[i]);
    }
    return statement;
  }
}
