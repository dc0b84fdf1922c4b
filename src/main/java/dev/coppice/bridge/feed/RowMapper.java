package dev.coppice.bridge.feed;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.bridge.tree.Exclusion;
import dev.coppice.bridge.tree.Row;
import dev.coppice.files.columns.Role;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Ids;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns a row's cells into a node. It refuses whatever the service would reject in one node, since
 * that would reject the whole event. Not thread-safe.
 */
final class RowMapper {
  private final TableOptions options;
  private final Consumer<String> notes;
  private List<String> lastNames = List.of();
  private @Nullable ColumnNames lastColumns;

  /** Tells {@code notes} which columns are in use, at first and whenever that changes. */
  RowMapper(TableOptions options, Consumer<String> notes) {
    this.options = options;
    this.notes = notes;
  }

  Row map(String key, JsonNode data, boolean typed, long captured) {
    String networkId = Objects.requireNonNullElse(options.networkId(), Row.NO_NETWORK);
    try {
      ColumnNames columns = columns(data);
      RowCells cells = new RowCells(data, typed || options.decimalsAsText(), columns.of(Role.COST));
      networkId = networkId(cells, columns);
      return new Row(key, networkId, node(cells, columns), null, 0, captured);
    } catch (BadRow bad) {
      return new Row(key, networkId, null, bad.fault(), 0, captured);
    } catch (Refusal refusal) {
      return new Row(
          key,
          networkId,
          null,
          new Row.Fault(Exclusion.INVALID_VALUE, refusal.getMessage()),
          0,
          captured);
    }
  }

  /** The key of a row whose record has none: its network and its id. Null if it lacks either. */
  @Nullable String naturalKey(JsonNode data) {
    try {
      ColumnNames columns = columns(data);
      RowCells cells = new RowCells(data, true, null);
      return networkId(cells, columns) + '/' + id(cells, columns);
    } catch (BadRow | Refusal unusable) {
      return null;
    }
  }

  private ColumnNames columns(JsonNode data) {
    List<String> names = new ArrayList<>(data.size());
    data.fieldNames().forEachRemaining(names::add);
    if (lastColumns == null || !names.equals(lastNames)) {
      ColumnNames columns = new ColumnNames(names, options);
      if (!columns.toString().equals(String.valueOf(lastColumns))) {
        notes.accept("Reading rows with " + columns + ".");
      }
      lastColumns = columns;
      lastNames = names;
    }
    return lastColumns;
  }

  private String networkId(RowCells cells, ColumnNames columns) {
    String id = options.networkId() != null ? options.networkId() : cells.text(columns.network());
    if (id == null) {
      throw cells.invalid(columns.network(), "no network id. Give the row one.");
    }
    Ids.checkNetwork(id);
    return id;
  }

  private static String id(RowCells cells, ColumnNames columns) {
    String id = cells.text(columns.of(Role.ID));
    if (id == null) {
      throw cells.invalid(columns.of(Role.ID), "no node id. Give the row one.");
    }
    Ids.check("node id", id);
    return id;
  }

  private Node node(RowCells cells, ColumnNames columns) {
    String id = id(cells, columns);
    String parentId =
        id.equals(options.root()) ? null : emptyAsNull(cells.text(columns.of(Role.PARENT)));
    if (parentId != null) {
      Ids.check("parent id", parentId);
    }
    Long profit = amount(cells, columns.of(Role.PROFIT), options.profitScale());
    Node node =
        new Node(
            id,
            parentId,
            profit == null ? 0 : profit,
            cost(cells, columns.of(Role.COST), parentId == null),
            pin(cells, columns.of(Role.PIN)),
            label(cells, columns.of(Role.LABEL)),
            coordinate(cells, columns.of(Role.X)),
            coordinate(cells, columns.of(Role.Y)));
    if (parentId == null) {
      checkRoot(node, cells, columns);
    }
    return node;
  }

  private void checkRoot(Node node, RowCells cells, ColumnNames columns) {
    String root = options.root();
    if (root != null && !root.equals(node.id())) {
      throw new BadRow(
          Exclusion.SECOND_ROOT,
          "Node "
              + Text.quote(node.id())
              + " has no parent, but --root is "
              + Text.quote(root)
              + ". Give it a parent.");
    }
    if (node.cost() == 0) {
      throw new BadRow(
          Exclusion.INVALID_VALUE,
          "Node "
              + Text.quote(node.id())
              + " has no parent and a cost of 0. Give it a parent or, if it is the root, a set-up cost in the table or with --root-cost.");
    }
    if (node.pin() == Pin.FORBIDDEN) {
      throw cells.invalid(
          columns.of(Role.PIN), "impossible for a root, as every plan holds it. Clear the pin.");
    }
  }

  private long cost(RowCells cells, @Nullable String column, boolean isRoot) {
    Long given =
        isRoot && options.rootCost() != null
            ? options.rootCost()
            : amount(cells, column, options.costScale());
    Long cost = given != null ? given : options.defaultCost();
    if (cost == null) {
      throw cells.invalid(
          column,
          "no cost. Give the row one, or pass " + (isRoot ? "--root-cost." : "--default-cost."));
    }
    if (cost < 0) {
      throw cells.invalid(column, "negative. A cost is zero or more; enter a subsidy as profit.");
    }
    return cost;
  }

  private static @Nullable Long amount(RowCells cells, @Nullable String column, BigDecimal scale) {
    BigDecimal number = cells.number(column);
    try {
      return number == null ? null : Amounts.round(number.multiply(scale), "");
    } catch (Refusal outOfRange) {
      throw cells.invalid(
          column,
          "beyond the limit of 9e12. Use a larger unit, with --cost-scale or --profit-scale.");
    }
  }

  private static Pin pin(RowCells cells, @Nullable String column) {
    String text = cells.text(column);
    try {
      return text == null || text.isBlank()
          ? Pin.NONE
          : Pin.valueOf(text.strip().toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException unknown) {
      throw cells.invalid(column, "no pin. Write REQUIRED or FORBIDDEN, or null.");
    }
  }

  private static @Nullable String label(RowCells cells, @Nullable String column) {
    String label = emptyAsNull(cells.text(column));
    int bytes = label == null ? 0 : Text.utf8Length(label);
    if (bytes < 0 || bytes > Limits.LABEL_BYTES) {
      throw cells.invalid(
          column,
          "too long for a label, or not valid Unicode. Use at most "
              + Limits.LABEL_BYTES
              + " bytes of UTF-8.");
    }
    return label;
  }

  private static @Nullable Double coordinate(RowCells cells, @Nullable String column) {
    BigDecimal number = cells.number(column);
    if (number != null && !Double.isFinite(number.doubleValue())) {
      throw cells.invalid(column, "too large for a coordinate. Correct it.");
    }
    return number == null ? null : number.doubleValue();
  }

  private static @Nullable String emptyAsNull(@Nullable String text) {
    return text == null || text.isEmpty() ? null : text;
  }
}
