package dev.coppice.bridge.streets;

import dev.coppice.bridge.feed.Cell;
import dev.coppice.bridge.feed.RowImage;
import dev.coppice.bridge.table.FeedRow;
import dev.coppice.bridge.tree.Exclusion;
import dev.coppice.bridge.tree.Row;
import dev.coppice.network.model.Ids;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The readable rows of one table, in memory and by network. Not thread-safe. */
public final class StreetTable {
  private final String name;
  private final StreetOptions options;
  private final Map<String, String> networkByKey = new HashMap<>();
  private final Map<String, Map<String, TableCopy.Entry>> byNetwork = new HashMap<>();
  private final Consumer<List<String>> saver;
  private List<String> columns;
  private long columnsCaptured;

  /**
   * Starts without rows.
   *
   * @param columns as last given to the {@code saver}
   */
  public StreetTable(
      String name, StreetOptions options, List<String> columns, Consumer<List<String>> saver) {
    this.name = name;
    this.options = options;
    this.columns = columns;
    this.saver = saver;
  }

  public String name() {
    return name;
  }

  /** A row's network, and the fault that keeps it out, if any. It has no node. */
  public Row classify(FeedRow row) {
    RowImage image = row.image();
    String column = options.networkColumn();
    Cell cell = image == null || column == null ? null : find(image, column);
    String networkId = Objects.requireNonNullElse(options.networkId(), Row.NO_NETWORK);
    Row.Fault fault = null;
    if (column != null && cell == null && image != null && image.listsNulls()) {
      fault =
          new Row.Fault(
              Exclusion.MISSING_COLUMN,
              "It has no column " + Text.quote(column) + ". Check --network-column.");
    } else if (column != null) {
      String named = cell == null ? "" : Objects.toString(TableCopy.value(cell), "");
      try {
        Ids.checkNetwork(named);
        networkId = named;
      } catch (Refusal e) {
        fault =
            new Row.Fault(
                Exclusion.INVALID_VALUE,
                "The column " + Text.quote(column) + " names no network. " + e.getMessage());
      }
    }
    if (row.fault() != null) {
      fault = new Row.Fault(Exclusion.UNREADABLE, row.fault());
    } else if (image != null && image.isPartial()) {
      fault =
          new Row.Fault(
              Exclusion.UNREADABLE,
              "The update left a long value out, and the bridge has not seen it before. Give the table REPLICA IDENTITY FULL, and update the row.");
    }
    return new Row(
        name + " " + row.key(), networkId, null, fault, row.arrival(), row.origin().captured());
  }

  /** Returns the network that had the row, or null. */
  public @Nullable String remove(String key) {
    String networkId = networkByKey.remove(key);
    if (networkId != null) {
      Objects.requireNonNull(byNetwork.get(networkId)).remove(key);
    }
    return networkId;
  }

  /** Adds a row whose key is not there. Returns whether the table's columns have changed. */
  public boolean add(String networkId, FeedRow row) {
    RowImage image = Objects.requireNonNull(row.image());
    networkByKey.put(row.key(), networkId);
    byNetwork
        .computeIfAbsent(networkId, id -> new TreeMap<>())
        .put(row.key(), new TableCopy.Entry(row.key(), image));
    if (image.listsNulls() && row.origin().captured() < columnsCaptured) {
      return false;
    }
    // The newest row has the table's columns. Plain JSON may leave out nulls, so there none is
    // forgotten.
    columnsCaptured = Math.max(columnsCaptured, row.origin().captured());
    List<String> next =
        Stream.concat(
                image.listsNulls() ? Stream.empty() : columns.stream(),
                image.cells().keySet().stream())
            .filter(column -> !TableCopy.isMetadata(column))
            .distinct()
            .toList();
    if (next.equals(columns)) {
      return false;
    }
    columns = next;
    saver.accept(next);
    return true;
  }

  /** A network's rows, in the order of their keys. */
  public TableCopy copy(String networkId) {
    return new TableCopy(
        name, columns, List.copyOf(byNetwork.getOrDefault(networkId, Map.of()).values()));
  }

  private static @Nullable Cell find(RowImage image, String column) {
    Cell exact = image.cells().get(column);
    return exact != null
        ? exact
        : image.cells().entrySet().stream()
            .filter(each -> each.getKey().equalsIgnoreCase(column))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(null);
  }
}
