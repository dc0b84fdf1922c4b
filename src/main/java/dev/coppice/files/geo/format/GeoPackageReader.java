package dev.coppice.files.geo.format;

import dev.coppice.files.table.InputFile;
import dev.coppice.files.table.OtherFormats;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.UnreadableFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.sqlite.SQLiteConfig;

/**
 * Reads the feature tables of a GeoPackage. It never writes to the file, and quotes every name that
 * it takes from it.
 */
public final class GeoPackageReader {
  private static final int[] ENVELOPE_BYTES = {0, 32, 48, 48, 64, 0, 0, 0};

  private interface Query<T> {
    T run(Connection database) throws SQLException, UnreadableFile;
  }

  private final InputFile file;

  public GeoPackageReader(InputFile file) {
    this.file = file;
  }

  /** A name as SQL takes it, whatever is in it. */
  public static String identifier(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  public List<LayerEntry> layers() throws UnreadableFile {
    return query(
        database -> {
          // A view can compute without end.
          if (!Stream.of("gpkg_geometry_columns", "gpkg_spatial_ref_sys")
              .allMatch(tables(database)::contains)) {
            throw OtherFormats.convertible(
                file.place(), "an SQLite database, but no GeoPackage of features");
          }
          List<LayerEntry> layers = new ArrayList<>();
          try (Statement statement = database.createStatement();
              ResultSet rows =
                  statement.executeQuery(
                      "SELECT table_name, column_name, geometry_type_name, organization, organization_coordsys_id, definition"
                          + " FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) ORDER BY table_name")) {
            while (rows.next()) {
              String name = String.valueOf(rows.getString(1));
              String column = String.valueOf(rows.getString(2));
              List<String> crs = crs(rows.getString(4), rows.getInt(5), rows.getString(6));
              layers.add(
                  new LayerEntry(
                      name,
                      dimension(String.valueOf(rows.getString(3))),
                      () -> query(again -> read(again, name, column, crs))));
            }
          }
          return layers;
        });
  }

  private static Set<String> tables(Connection database) throws SQLException {
    Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    try (Statement statement = database.createStatement();
        ResultSet rows =
            statement.executeQuery("SELECT name FROM sqlite_master WHERE type = 'table'")) {
      while (rows.next()) {
        names.add(rows.getString(1));
      }
    }
    return names;
  }

  private static List<String> crs(
      @Nullable String organization, int code, @Nullable String definition) {
    List<String> descriptions = new ArrayList<>();
    if ("EPSG".equalsIgnoreCase(organization) && code > 0) {
      descriptions.add("EPSG:" + code);
    }
    if (definition != null
        && definition.contains("[")
        && !definition.matches("(?is)LOCAL_CS.*|\\w+\\[\"undefined.*")) {
      descriptions.add(definition);
    }
    return descriptions;
  }

  private static int dimension(String type) {
    String name = type.toUpperCase(Locale.ROOT);
    return name.contains("POINT")
        ? 0
        : name.matches(".*(POLYGON|SURFACE).*") ? 2 : name.matches(".*(STRING|CURVE).*") ? 1 : -1;
  }

  private Layer read(Connection database, String table, String geometryColumn, List<String> crs)
      throws SQLException, UnreadableFile {
    String source = LayerEntry.source(file.name(), table);
    if (!tables(database).contains(table)) {
      throw new UnreadableFile(
          Place.of(source),
          "this is a view, or its table is gone. Export it as a layer of its own.");
    }
    // Unlike table_info, table_xinfo lists generated columns.
    List<String> names = new ArrayList<>();
    int key = -1;
    try (PreparedStatement statement =
        database.prepareStatement("SELECT name, pk FROM pragma_table_xinfo(?) WHERE hidden <> 1")) {
      statement.setString(1, table);
      try (ResultSet columns = statement.executeQuery()) {
        while (columns.next()) {
          if (!columns.getString(1).equalsIgnoreCase(geometryColumn)) {
            key = columns.getInt(2) == 1 ? names.size() : key;
            names.add(columns.getString(1));
          }
        }
      }
    }
    String selected =
        Stream.concat(Stream.of(geometryColumn), names.stream())
            .map(GeoPackageReader::identifier)
            .collect(Collectors.joining(", "));
    List<Feature> features = new ArrayList<>();
    try (Statement statement = database.createStatement();
        ResultSet rows =
            statement.executeQuery("SELECT " + selected + " FROM " + identifier(table))) {
      while (rows.next()) {
        Row row = row(rows, names.size(), new Place(source, features.size() + 1, true));
        features.add(
            new Feature(
                row, key < 0 ? null : row.cell(key), geometry(rows.getBytes(1), row.place)));
      }
    }
    return new Layer(
        new Row(Place.of(source), names.toArray(String[]::new), null), features, crs, false);
  }

  private static Row row(ResultSet rows, int columns, Place place) throws SQLException {
    String[] cells = new String[columns];
    BitSet numbers = new BitSet();
    for (int i = 0; i < columns; i++) {
      Object value = rows.getObject(i + 2);
      cells[i] =
          value instanceof Double real
              ? AttributeText.of(real)
              : value == null || value instanceof byte[] ? "" : value.toString();
      numbers.set(i, value instanceof Number);
    }
    return new Row(place, cells, numbers);
  }

  /**
   * Well-known binary, after a header whose fourth byte tells an empty geometry and the size of an
   * envelope.
   */
  private static Geometry geometry(byte @Nullable [] blob, Place place) throws UnreadableFile {
    if (blob == null || blob.length == 0) {
      return Feature.empty();
    }
    if (blob.length < 8 || blob[0] != 'G' || blob[1] != 'P') {
      throw new UnreadableFile(place, "its geometry is damaged. Export the layer again.");
    }
    int start = Math.min(blob.length, 8 + ENVELOPE_BYTES[(blob[3] >> 1) & 7]);
    return (blob[3] & 0x10) != 0
        ? Feature.empty()
        : Geometries.fromWkb(Arrays.copyOfRange(blob, start, blob.length), place);
  }

  private <T> T query(Query<T> query) throws UnreadableFile {
    try {
      Path path = file.path();
      if (path != null) {
        return query(path.toRealPath(), query);
      }
      Path copy = Files.createTempFile("coppice", ".gpkg");
      try {
        return query(Files.write(copy, file.bytes()), query);
      } finally {
        Files.delete(copy);
      }
    } catch (SQLException e) {
      throw new UnreadableFile(
          file.place(),
          "this GeoPackage is cut short, damaged or locked ("
              + e.getMessage()
              + "). Copy or export it again.");
    } catch (IOException e) {
      throw new UnreadableFile(
          file.place(),
          "it cannot be opened (" + e.getMessage() + "). Check the temporary folder.");
    }
  }

  /**
   * While a GIS has the file open, its latest edits lie in a log beside it. Without one, no lock
   * file is needed.
   */
  private <T> T query(Path path, Query<T> query) throws SQLException, UnreadableFile {
    ByteBuffer header = ByteBuffer.wrap(Arrays.copyOf(file.bytes(), 32));
    int pageBytes = header.getChar(16) == 1 ? 65536 : header.getChar(16);
    if (pageBytes == 0 || file.bytes().length % pageBytes != 0) {
      throw new SQLException("its last page is not whole");
    }
    boolean isInUse =
        Stream.of("-wal", "-journal").anyMatch(log -> Files.exists(Path.of(path + log)));
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(true);
    try (Connection database =
        config.createConnection(
            "jdbc:sqlite:" + path.toUri() + (isInUse ? "?mode=ro" : "?immutable=1"))) {
      return query.run(database);
    }
  }
}
