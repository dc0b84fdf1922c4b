package dev.coppice.bridge.parents;

import dev.coppice.bridge.feed.Cell;
import dev.coppice.bridge.feed.Origin;
import dev.coppice.bridge.feed.RowImage;
import dev.coppice.bridge.table.FeedRow;
import dev.coppice.bridge.tree.Exclusion;
import dev.coppice.bridge.tree.Row;
import dev.coppice.files.columns.BoundFormula;
import dev.coppice.files.columns.Role;
import dev.coppice.files.columns.RowName;
import dev.coppice.files.columns.RowParser;
import dev.coppice.files.geo.format.Geometries;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Ids;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/**
 * Turns a row's cells into a node. It refuses whatever the service would reject in one node, since
 * that would reject the whole event. Not thread-safe.
 */
final class RowMapper {
  private static final int CUT_LABELS_NOTED = 10;

  private final TableOptions options;
  private final Roles roles;
  private final Consumer<String> notes;
  private final Diagnostics report = new Diagnostics(note -> {});
  private final FeedHeader header;
  private final RowParser formulas;

  /** The columns that are read, each with the flag that chooses it. */
  private final Map<String, String> used = new LinkedHashMap<>();

  /** Those that plain JSON may leave out for null. */
  private final Set<String> optional = new HashSet<>();

  private final Set<String> inFormulas = new LinkedHashSet<>();
  private final Set<String> amounts = new LinkedHashSet<>();
  private final Set<String> noted = new HashSet<>();
  private int cutLabels;

  RowMapper(TableOptions options, Roles roles, Consumer<String> notes) {
    this.options = options;
    this.roles = roles;
    this.notes = notes;
    header =
        new FeedHeader(
            roles.columns().subList(0, roles.width()), FeedHeader.NO_ROWS, options, report);
    formulas = new RowParser(header.table, List.of(), '.', report);
    // The header's problems were settled when the roles were chosen.
    report.takeProblems();
    if (roles.network() != null) {
      used.put(roles.network(), "--network-column");
    }
    roles
        .byRole()
        .forEach(
            (role, column) -> {
              used.put(column, role.flag());
              if (isOptional(role, options)) {
                optional.add(column);
              }
              if (role == Role.PROFIT || role == Role.COST) {
                amounts.add(column);
              }
            });
    if (roles.geometry() != null) {
      used.put(roles.geometry(), "--x-column and --y-column");
      optional.add(roles.geometry());
    }
    for (BoundFormula bound : header.table.formulas()) {
      for (int i = 0; i < bound.columns().size(); i++) {
        String column = header.names.get(bound.columns().get(i));
        used.putIfAbsent(column, bound.use().flag);
        inFormulas.add(column);
        if (bound.formula().readsAsNumber(i)) {
          amounts.add(column);
        }
      }
    }
  }

  static boolean isOptional(Role role, TableOptions options) {
    return role == Role.COST
        ? options.defaultCost() != null
        : role != Role.ID && role != Role.PARENT && role != Role.PROFIT;
  }

  /**
   * Null if {@code --where} leaves the row out.
   *
   * @param inherited the node as 0.2.0 stored it, for a label that has not been sent since
   */
  @Nullable Row map(FeedRow row, RowImage image, @Nullable Node inherited) {
    String networkId = Objects.requireNonNullElse(options.networkId(), Row.NO_NETWORK);
    Node node = null;
    Row.Fault fault = null;
    try {
      RowCells cells = new RowCells(image, options.decimalsAsText(), roles.of(Role.COST));
      // A row is tied to its network before anything else can fail, but --where may excuse it.
      RuntimeException noNetwork = null;
      try {
        networkId = networkId(cells, roles, options);
      } catch (BadRow | Refusal bad) {
        noNetwork = bad;
      }
      checkColumns(image, row.origin());
      if (!keeps(image)) {
        return null;
      }
      if (noNetwork != null) {
        throw noNetwork;
      }
      node = node(image, cells, inherited);
    } catch (BadRow bad) {
      fault = bad.fault();
    } catch (Refusal refusal) {
      fault = new Row.Fault(Exclusion.INVALID_VALUE, refusal.getMessage());
    }
    return new Row(row.key(), networkId, node, fault, row.arrival(), row.origin().captured());
  }

  /** Whether {@code --where} keeps a row. Throws a {@link BadRow} if that is unknown. */
  boolean keeps(RowImage image) {
    if (header.table.filters().isEmpty()) {
      return true;
    }
    RowCells cells = new RowCells(image, options.decimalsAsText(), roles.of(Role.COST));
    String id = Objects.requireNonNullElse(cells.text(roles.of(Role.ID)), "");
    checkFormulaCells(cells);
    boolean keeps =
        formulas.keeps(
            FeedHeader.row(header.names, image), RowName.node(id), parentId(cells, id) == null);
    throwReported(cells, header.table.filters());
    return keeps;
  }

  /** A row's network and id. Null if it lacks either. */
  static @Nullable String identity(RowImage image, Roles roles, TableOptions options) {
    try {
      RowCells cells = new RowCells(image, true, null);
      return networkId(cells, roles, options) + '/' + id(cells, roles);
    } catch (BadRow | Refusal unusable) {
      return null;
    }
  }

  private void checkColumns(RowImage image, Origin origin) {
    used.forEach(
        (column, flag) -> {
          if (image.cells().containsKey(column)
              || (optional.contains(column) && !image.listsNulls())
              || origin.captured() <= roles.since().getOrDefault(column, -1L)) {
            return;
          }
          throw new BadRow(
              Exclusion.MISSING_COLUMN,
              "Its record lacks the column "
                  + Text.quote(column)
                  + ", which the bridge reads for "
                  + flag
                  + ". PostgreSQL sends a generated column only in snapshots, so use the columns that it is made from, as with --profit-formula and --cost-formula."
                  + " If the column was renamed or dropped, start the bridge with another "
                  + flag
                  + (optional.contains(column)
                      ? " or with " + Diagnostics.flag("--ignore-column", column)
                      : "")
                  + ", and take a new snapshot.");
        });
  }

  private static String networkId(RowCells cells, Roles roles, TableOptions options) {
    String id = options.networkId() != null ? options.networkId() : cells.id(roles.network());
    if (id == null) {
      throw cells.invalid(roles.network(), "no network id. Give the row one.");
    }
    Ids.checkNetwork(id);
    return id;
  }

  private static String id(RowCells cells, Roles roles) {
    String id = cells.id(roles.of(Role.ID));
    if (id == null) {
      throw cells.invalid(roles.of(Role.ID), "no node id. Give the row one.");
    }
    Ids.check("node id", id);
    return id;
  }

  private @Nullable String parentId(RowCells cells, String id) {
    String parentId = id.equals(options.root()) ? null : cells.id(roles.of(Role.PARENT));
    return id.equals(parentId) || Objects.equals(parentId, options.noParent()) ? null : parentId;
  }

  private Node node(RowImage image, RowCells cells, @Nullable Node inherited) {
    String id = id(cells, roles);
    String parentId = parentId(cells, id);
    boolean isRoot = parentId == null;
    if (parentId != null) {
      Ids.check("parent id", parentId);
    }
    checkFormulaCells(cells);
    noteNullDecimals(cells);
    Long profit = amount(image, cells, Role.PROFIT, id, isRoot);
    Long given =
        isRoot && options.rootCost() != null
            ? options.rootCost()
            : amount(image, cells, Role.COST, id, isRoot);
    Coordinate point = point(cells);
    boolean labelIsInherited =
        image.cells().getOrDefault(roles.of(Role.LABEL), Cell.NULL).kind() == Cell.Kind.UNCHANGED;
    Node node =
        new Node(
            id,
            parentId,
            profit == null ? 0 : profit,
            cost(cells, given, isRoot),
            pin(cells, roles.of(Role.PIN)),
            labelIsInherited && inherited != null ? inherited.label() : label(cells, id),
            point != null ? Double.valueOf(point.x) : coordinate(cells, roles.of(Role.X)),
            point != null ? Double.valueOf(point.y) : coordinate(cells, roles.of(Role.Y)));
    if (isRoot) {
      checkRoot(node, cells);
    }
    return node;
  }

  private void checkFormulaCells(RowCells cells) {
    for (String column : inFormulas) {
      if (cells.cell(column).kind() == Cell.Kind.BYTES || amounts.contains(column)) {
        cells.checkScale(column);
      }
    }
  }

  private void noteNullDecimals(RowCells cells) {
    for (String column : amounts) {
      if (cells.cell(column).kind() == Cell.Kind.NULL_DECIMAL && noted.add(column)) {
        notes.accept(
            "The column "
                + Text.quote(column)
                + " has nulls. The connector also writes NaN and infinity as null, so those count as empty cells. Set its decimal.handling.mode=string to have such rows reported.");
      }
    }
  }

  private void checkRoot(Node node, RowCells cells) {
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
          roles.of(Role.PIN), "impossible for a root, as every plan holds it. Clear the pin.");
    }
  }

  private long cost(RowCells cells, @Nullable Long given, boolean isRoot) {
    Long cost = given != null ? given : options.defaultCost();
    if (cost == null) {
      throw invalid(
          cells,
          Role.COST,
          "no cost. Give the row one, or pass " + (isRoot ? "--root-cost." : "--default-cost."));
    }
    if (cost < 0) {
      throw invalid(
          cells, Role.COST, "negative. A cost is zero or more; enter a subsidy as profit.");
    }
    return cost;
  }

  private @Nullable Long amount(
      RowImage image, RowCells cells, Role role, String id, boolean isRoot) {
    BoundFormula formula = header.table.formula(role);
    BigDecimal number;
    if (formula == null) {
      cells.checkAmount(roles.of(role));
      number = cells.number(roles.of(role));
    } else {
      number = formulas.amount(FeedHeader.row(header.names, image), role, RowName.node(id), isRoot);
      throwReported(cells, List.of(formula));
    }
    try {
      return number == null
          ? null
          : Amounts.round(
              number.multiply(role == Role.COST ? options.costScale() : options.profitScale()), "");
    } catch (Refusal outOfRange) {
      throw invalid(
          cells,
          role,
          "beyond the limit of 9e12. Use a larger unit, with --cost-scale or --profit-scale.");
    }
  }

  private BadRow invalid(RowCells cells, Role role, String complaint) {
    BoundFormula formula = header.table.formula(role);
    return formula == null
        ? cells.invalid(roles.of(role), complaint)
        : new BadRow(
            Exclusion.INVALID_VALUE, "The value of " + formula.use().flag + " is " + complaint);
  }

  private void throwReported(RowCells cells, List<BoundFormula> computed) {
    if (report.hasProblems()) {
      String problem = report.takeProblems().get(0);
      for (BoundFormula bound : computed) {
        bound.columns().stream()
            .map(header.names::get)
            .filter(amounts::contains)
            .forEach(cells::checkAmount);
      }
      throw new BadRow(Exclusion.INVALID_VALUE, problem);
    }
  }

  private static Pin pin(RowCells cells, @Nullable String column) {
    String text = cells.text(column);
    try {
      return text == null ? Pin.NONE : Pin.valueOf(text.toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException unknown) {
      throw cells.invalid(column, "no pin. Write REQUIRED or FORBIDDEN, or null.");
    }
  }

  private @Nullable String label(RowCells cells, String id) {
    String label = cells.text(roles.of(Role.LABEL));
    if (label == null || Text.utf8Length(label) <= Limits.LABEL_BYTES) {
      return label;
    }
    if (cutLabels++ < CUT_LABELS_NOTED) {
      notes.accept(
          "The label of " + Text.quote(id) + " is cut to " + Limits.LABEL_BYTES + " bytes.");
    }
    CharBuffer rest = CharBuffer.wrap(label);
    StandardCharsets.UTF_8.newEncoder().encode(rest, ByteBuffer.allocate(Limits.LABEL_BYTES), true);
    return label.substring(0, rest.position());
  }

  private @Nullable Coordinate point(RowCells cells) {
    Cell cell = cells.cell(roles.geometry());
    return roles.of(Role.X) != null || roles.of(Role.Y) != null ? null : point(cell);
  }

  /** Null unless the cell holds one point. */
  static @Nullable Coordinate point(Cell cell) {
    try {
      Geometry shape =
          cell.kind() == Cell.Kind.GEOMETRY
              ? Geometries.fromWkb(cell.wkb(), FeedHeader.PLACE)
              : null;
      return shape != null && shape.getNumPoints() == 1 && shape.getCoordinate().isValid()
          ? shape.getCoordinate()
          : null;
    } catch (UnreadableFile | IllegalArgumentException noPoint) {
      return null;
    }
  }

  private static @Nullable Double coordinate(RowCells cells, @Nullable String column) {
    BigDecimal number =
        cells.cell(column).text().equalsIgnoreCase("nan") ? null : cells.number(column);
    if (number != null && !Double.isFinite(number.doubleValue())) {
      throw cells.invalid(column, "too large for a coordinate. Correct it.");
    }
    return number == null ? null : number.doubleValue();
  }
}
