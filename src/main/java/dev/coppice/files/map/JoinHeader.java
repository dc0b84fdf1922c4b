package dev.coppice.files.map;

import dev.coppice.files.columns.Header;
import dev.coppice.files.columns.Role;
import dev.coppice.files.columns.RowOptions;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.HeaderFinder;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.UnreadableFile;
import java.util.List;
import java.util.stream.Stream;

/** Finds the header of a table that is joined to buildings: a key, and at least one more column. */
final class JoinHeader implements HeaderFinder {
  private final List<MapOptions.JoinKey> keys;
  private final RowOptions options;
  private List<String> widest = List.of();

  JoinHeader(List<MapOptions.JoinKey> keys, RowOptions options) {
    this.keys = keys;
    this.options = options;
  }

  /** The columns that could hold a building's id, the surest first. */
  static List<Integer> idColumns(Header header, RowOptions options) {
    return Stream.concat(namedColumns(header, options), FeatureIds.idColumns(header).stream())
        .toList();
  }

  static Stream<Integer> namedColumns(Header header, RowOptions options) {
    return Stream.of(Role.NODE, Role.ID)
        .flatMap(role -> options.headersFor(role).stream())
        .flatMap(name -> header.find(name, any -> true).stream());
  }

  @Override
  public boolean accepts(Row row) {
    Header header = new Header(row);
    widest = header.texts().size() > widest.size() ? header.texts() : widest;
    return header.texts().size() > 1
        && (keys.isEmpty()
            ? !idColumns(header, options).isEmpty()
            : keys.stream()
                .anyMatch(key -> !header.find(key.tableColumn(), any -> true).isEmpty()));
  }

  @Override
  public boolean relax() {
    return false;
  }

  @Override
  public UnreadableFile failure(String source) {
    return new UnreadableFile(
        Place.of(source),
        "it needs a column to join by and one to add, and has "
            + (widest.isEmpty() ? "nothing" : Diagnostics.some(widest))
            + ". Name the key with --join-on BUILDING_COLUMN=TABLE_COLUMN.");
  }
}
