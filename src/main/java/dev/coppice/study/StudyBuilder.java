package dev.coppice.study;

import dev.coppice.files.columns.FormulaUse;
import dev.coppice.files.columns.Role;
import dev.coppice.files.columns.RowOptions;
import dev.coppice.files.formula.Formula;
import dev.coppice.files.map.MapOptions;
import dev.coppice.files.network.GraphReader;
import dev.coppice.files.network.LoadOptions;
import dev.coppice.files.network.PricedGraph;
import dev.coppice.files.network.ReadOptions;
import dev.coppice.files.source.Input;
import dev.coppice.files.table.Dialect;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Takes sources and options, and reads them into a {@link Study}. Each method is named after the
 * command-line flag that it stands for, and the manual's pages on files and maps apply to both.
 * Whatever is not set is inferred, or refused with a question if it is in doubt.
 *
 * <p>A method that <em>adds</em> may be called several times. A bad amount or formula raises an
 * {@link IllegalArgumentException} at once. A builder is for one thread. It may be changed and read
 * again, which leaves earlier studies as they are.
 */
public final class StudyBuilder {
  private static final double MAX_SNAP = 1000;
  private static final int MAX_TAPS = 10;

  private final GivenFlags flags = new GivenFlags();

  private final List<Input> links = new ArrayList<>();
  private final List<Input> nodeTables = new ArrayList<>();
  private final List<String> sheets = new ArrayList<>();
  private final List<String> nodeSheets = new ArrayList<>();
  private InputStream standardInput = InputStream.nullInputStream();

  private final List<String> roots = new ArrayList<>();
  private final List<MapOptions.Position> plantPoints = new ArrayList<>();
  private final List<Input> plantFiles = new ArrayList<>();
  private final List<String> plantLayers = new ArrayList<>();
  private @Nullable BigDecimal rootCost;
  private @Nullable BigDecimal rootProfit;

  private final Map<FormulaUse, List<Formula>> formulas = new EnumMap<>(FormulaUse.class);
  private BigDecimal costScale = BigDecimal.ONE;
  private BigDecimal profitScale = BigDecimal.ONE;
  private @Nullable BigDecimal defaultCost;

  private final Map<Role, List<String>> columns = new EnumMap<>(Role.class);
  private final List<String> ignored = new ArrayList<>();

  private @Nullable Charset encoding;
  private @Nullable Character delimiter;
  private @Nullable Character decimalMark;
  private boolean looseIds;
  private boolean dropIslands;
  private boolean keepTwins;
  private boolean refuseLoops;

  private @Nullable String crs;
  private @Nullable String nodesCrs;
  private boolean forceCrs;
  private final List<String> geometryColumns = new ArrayList<>();
  private double snap = 0.5;
  private boolean joinCrossings;
  private boolean ignoreHeights;
  private @Nullable Double maxConnection;
  private int taps = 1;
  private ConnectTo connectTo = ConnectTo.CENTROID;
  private final List<Input> joinedTables = new ArrayList<>();
  private final List<String> joinedSheets = new ArrayList<>();
  private final List<MapOptions.JoinKey> joinKeys = new ArrayList<>();

  private @Nullable Input sizes;
  private @Nullable Long capacity;
  private @Nullable Formula diversity;

  private boolean checksums = true;
  private boolean keepRows = true;
  private Consumer<String> notes = note -> {};

  StudyBuilder() {}

  // Sources

  /** Adds a parent table, an edge list or a map of streets. A study needs at least one. */
  public StudyBuilder links(Path file) {
    return links(Source.file(file));
  }

  /** Adds links from a file or from memory. */
  public StudyBuilder links(Source source) {
    links.add(source.input);
    return this;
  }

  /** Adds a table of profits, pins, labels or positions by node, or a map of buildings. */
  public StudyBuilder nodes(Path file) {
    return nodes(Source.file(file));
  }

  /** Adds nodes or buildings from a file or from memory. */
  public StudyBuilder nodes(Source source) {
    nodeTables.add(source.input);
    flags.add("--nodes", source.toString());
    return this;
  }

  /** Adds a sheet or layer to read from the sources of links. By default, the one that fits. */
  public StudyBuilder sheet(String name) {
    flags.add("--sheet", name);
    sheets.add(name);
    return this;
  }

  /** Adds a sheet or layer to read from the sources of nodes. */
  public StudyBuilder nodesSheet(String name) {
    flags.add("--nodes-sheet", name);
    nodeSheets.add(name);
    return this;
  }

  /** Sets what the file {@code -} reads. It is not closed. By default it is empty. */
  public StudyBuilder standardInput(InputStream in) {
    standardInput = Objects.requireNonNull(in, "in");
    return this;
  }

  // The root

  /** Adds a root of an edge list, by its id. Several roots hang under one that is added. */
  public StudyBuilder root(String id) {
    flags.add("--root", id);
    roots.add(id);
    return this;
  }

  /** Adds a plant on a map, as longitude and latitude or in the streets' coordinates. */
  public StudyBuilder rootAt(double x, double y) {
    if (!Double.isFinite(x) || !Double.isFinite(y)) {
      throw Arguments.refused(
          "--root-at", "give two finite coordinates, such as 12.18 and 48.162.");
    }
    plantPoints.add(new MapOptions.Position(x, y));
    flags.add("--root-at", Arguments.plain(x) + "," + Arguments.plain(y));
    return this;
  }

  /** Adds a map of the plant, or of several. */
  public StudyBuilder rootLayer(Path file) {
    return rootLayer(Source.file(file));
  }

  /** Adds plants from a file or from memory. */
  public StudyBuilder rootLayer(Source source) {
    plantFiles.add(source.input);
    flags.add("--root-layer", source.toString());
    return this;
  }

  /** Adds a layer to read from the maps of plants. */
  public StudyBuilder rootSheet(String name) {
    flags.add("--root-sheet", name);
    plantLayers.add(name);
    return this;
  }

  /**
   * Sets the set-up cost, which must be above zero and is not scaled. Only a parent table can give
   * it in the root's row instead.
   */
  public StudyBuilder rootCost(String amount) {
    rootCost = Arguments.amount("--root-cost", amount);
    flags.set("--root-cost", amount);
    return this;
  }

  /** Sets the root's own profit, which is not scaled. */
  public StudyBuilder rootProfit(String amount) {
    rootProfit = Arguments.amount("--root-profit", amount);
    flags.set("--root-profit", amount);
    return this;
  }

  // Prices

  /**
   * Adds a formula for a link's cost, such as {@code length * price}. Add several for tables with
   * different columns. On a map the default is the length in metres.
   */
  public StudyBuilder costFormula(String formula) {
    return formula(FormulaUse.COST, Formula::amount, formula);
  }

  /**
   * Adds a formula for a profit, such as {@code homes * 360}. If there are sources of nodes, it is
   * for those.
   */
  public StudyBuilder profitFormula(String formula) {
    return formula(FormulaUse.PROFIT, Formula::amount, formula);
  }

  /** Adds a formula for the cost of connecting a node, on top of the cost of reaching it. */
  public StudyBuilder nodeCostFormula(String formula) {
    return formula(FormulaUse.NODE_COST, Formula::amount, formula);
  }

  /**
   * Adds a formula for the cost of the link to a building, from its {@code length} and the
   * building's columns. The default is the length.
   */
  public StudyBuilder connectionFormula(String formula) {
    return formula(FormulaUse.CONNECTION, Formula::amount, formula);
  }

  /**
   * Adds a formula for the cost of closing a gap between streets, from its {@code length} and the
   * columns of the street that it extends. By default it costs as much a metre as that street.
   */
  public StudyBuilder gapFormula(String formula) {
    return formula(FormulaUse.GAP, Formula::amount, formula);
  }

  /**
   * Lets buildings join only the streets for which a condition holds, such as {@code
   * ISBLANK(tunnel)}.
   */
  public StudyBuilder tapWhere(String condition) {
    return formula(FormulaUse.TAP_WHERE, Formula::condition, condition);
  }

  /** Keeps only the links for which a condition holds, such as {@code in_service}. */
  public StudyBuilder where(String condition) {
    return formula(FormulaUse.WHERE, Formula::condition, condition);
  }

  /** Keeps only the rows of nodes for which a condition holds. */
  public StudyBuilder nodesWhere(String condition) {
    return formula(FormulaUse.NODES_WHERE, Formula::condition, condition);
  }

  /** Multiplies the sources' costs before they are rounded. The default is 1. */
  public StudyBuilder costScale(String factor) {
    costScale = Arguments.factor("--cost-scale", factor);
    flags.set("--cost-scale", factor);
    return this;
  }

  /** Multiplies the sources' profits before they are rounded. The default is 1. */
  public StudyBuilder profitScale(String factor) {
    profitScale = Arguments.factor("--profit-scale", factor);
    flags.set("--profit-scale", factor);
    return this;
  }

  /** Sets the cost of links that have none, which is not scaled. By default they are refused. */
  public StudyBuilder defaultCost(String amount) {
    defaultCost = Arguments.amount("--default-cost", amount);
    flags.set("--default-cost", amount);
    return this;
  }

  // Loads and sizes

  /** Adds a formula for a customer's load, such as its peak in kW. */
  public StudyBuilder loadFormula(String formula) {
    return formula(FormulaUse.LOAD, Formula::amount, formula);
  }

  /**
   * Sets the catalogue of sizes: a table with {@code size}, {@code capacity} and any other columns,
   * which the formulas for links can read. Each link takes the best size that holds its load, and
   * the customers are chosen together with the sizes. It needs a {@link #loadFormula}.
   */
  public StudyBuilder sizes(Path file) {
    return sizes(Source.file(file));
  }

  /** Sets the catalogue from a file or from memory. */
  public StudyBuilder sizes(Source source) {
    sizes = source.input;
    flags.set("--sizes", source.toString());
    return this;
  }

  /**
   * Adds a formula for a link's yearly cost, such as its heat loss. It is taken from the profit.
   */
  public StudyBuilder runningCostFormula(String formula) {
    return formula(FormulaUse.RUNNING_COST, Formula::amount, formula);
  }

  /**
   * Sets the share of the summed load that a link or a plant must hold, from {@code n}, the number
   * of customers that it serves: {@code 0.62 + 0.38 / n}, for example. By default it is 1.
   */
  public StudyBuilder diversityFormula(String formula) {
    Formula share = Arguments.formula("--diversity-formula", Formula::amount, formula);
    if (!share.columns().stream().allMatch("n"::equalsIgnoreCase)) {
      throw Arguments.refused(
          "--diversity-formula",
          "it can read only n, the number of customers, as in '0.62 + 0.38 / n'.");
    }
    diversity = share;
    flags.set("--diversity-formula", formula);
    return this;
  }

  /** Sets the most load that each plant can supply. It needs a {@link #loadFormula}. */
  public StudyBuilder capacity(String load) {
    long most = Arguments.millionths("--capacity", load);
    if (most <= 0 || load.contains("%")) {
      throw Arguments.refused(
          "--capacity", "give a load above zero, in the unit of --load-formula.");
    }
    capacity = most;
    flags.set("--capacity", load);
    return this;
  }

  /** Adds a formula for what a plant of a map costs if it is used, on top of the root's cost. */
  public StudyBuilder plantCostFormula(String formula) {
    return formula(FormulaUse.PLANT_COST, Formula::amount, formula);
  }

  // Columns

  /**
   * Names the column for a role, where its header is not a usual one. Name several for tables with
   * different headers: each table uses the first that it has.
   */
  public StudyBuilder column(ColumnRole role, String header) {
    flags.add(role.role.flag(), header);
    columns.computeIfAbsent(role.role, first -> new ArrayList<>()).add(header);
    return this;
  }

  /** Names a column that plays no role and raises no question. */
  public StudyBuilder ignoreColumn(String header) {
    flags.add("--ignore-column", header);
    ignored.add(header);
    return this;
  }

  // Tables

  /** Sets the encoding of text that is not Unicode. By default it is inferred. */
  public StudyBuilder encoding(Charset charset) {
    flags.set("--encoding", charset.name());
    encoding = charset;
    return this;
  }

  /** Sets the character between cells. By default it is inferred. */
  public StudyBuilder delimiter(char character) {
    if ("\"\r\n".indexOf(character) >= 0) {
      throw Arguments.refused(
          "--delimiter", "give one character other than a quote or a line break.");
    }
    delimiter = character;
    flags.set("--delimiter", character == '\t' ? "tab" : String.valueOf(character));
    return this;
  }

  /**
   * Settles whether {@code 1.234} and {@code 1,234} are fractions or thousands: {@code '.'} or
   * {@code ','}. By default the other amounts must prove it.
   */
  public StudyBuilder decimalMark(char mark) {
    if (mark != '.' && mark != ',') {
      throw Arguments.refused("--decimal-mark", "give a dot or a comma.");
    }
    decimalMark = mark;
    flags.set("--decimal-mark", mark == '.' ? "dot" : "comma");
    return this;
  }

  /** Matches ids across tables whatever their case, and 7.0 with 7. Off by default. */
  public StudyBuilder looseIds(boolean on) {
    looseIds = on;
    flags.set("--loose-ids", on);
    return this;
  }

  /** Leaves out what the root cannot reach. By default that is refused. */
  public StudyBuilder dropIslands(boolean on) {
    dropIslands = on;
    flags.set("--drop-islands", on);
    return this;
  }

  /**
   * Takes a link or street that is listed in both directions for two. By default it counts once.
   */
  public StudyBuilder keepTwins(boolean on) {
    keepTwins = on;
    flags.set("--keep-twins", on);
    return this;
  }

  /**
   * Refuses links that form a loop, for data that should be a tree already. Off by default. The
   * commands turn it on unless they are given {@code --route} or {@code --break-loops}.
   */
  public StudyBuilder refuseLoops(boolean on) {
    refuseLoops = on;
    return this;
  }

  // Maps

  /** Sets the coordinate system of layers that name none, such as {@code EPSG:25832}. */
  public StudyBuilder crs(String code) {
    flags.set("--crs", code);
    crs = code;
    return this;
  }

  /** Sets the same for the layers of buildings, if theirs is another. */
  public StudyBuilder nodesCrs(String code) {
    flags.set("--nodes-crs", code);
    nodesCrs = code;
    return this;
  }

  /** Lets {@link #crs} and {@link #nodesCrs} overrule what the layers say. Off by default. */
  public StudyBuilder forceCrs(boolean on) {
    forceCrs = on;
    flags.set("--force-crs", on);
    return this;
  }

  /**
   * Adds a name for the column of WKT in a table that is a map. Each table uses the first that it
   * has, or else a usual name.
   */
  public StudyBuilder geometryColumn(String header) {
    flags.add("--geometry-column", header);
    geometryColumns.add(header);
    return this;
  }

  /**
   * Joins the end of a street to another street this near. The default is 0.5, and the most 1,000.
   */
  public StudyBuilder snap(double metres) {
    if (metres > MAX_SNAP) {
      throw Arguments.refused(
          "--snap", "it is at most 1000 metres. Draw the missing street instead.");
    }
    snap = Arguments.metres("--snap", metres);
    flags.set("--snap", Arguments.plain(metres));
    return this;
  }

  /** Joins streets that cross without a shared vertex. Off by default, as they may be bridges. */
  public StudyBuilder joinCrossings(boolean on) {
    joinCrossings = on;
    flags.set("--join-crossings", on);
    return this;
  }

  /** Leaves out buildings that are further than this from a street. By default none is. */
  public StudyBuilder maxConnection(double metres) {
    maxConnection = Arguments.metres("--max-connection", metres);
    flags.set("--max-connection", Arguments.plain(metres));
    return this;
  }

  /** Joins streets even where their heights differ by metres. Off by default. */
  public StudyBuilder ignoreHeights(boolean on) {
    ignoreHeights = on;
    flags.set("--ignore-heights", on);
    return this;
  }

  /**
   * Gives each building up to this many places to join, among which routing picks. The default is
   * 1, and the most 10.
   */
  public StudyBuilder taps(int count) {
    if (count < 1 || count > MAX_TAPS) {
      throw Arguments.refused("--taps", "give a whole number from 1 to " + MAX_TAPS + ".");
    }
    taps = count;
    flags.set("--taps", String.valueOf(count));
    return this;
  }

  /** Sets where the link to a building or a plant ends. The default is its centroid. */
  public StudyBuilder connectTo(ConnectTo end) {
    flags.set("--connect-to", end.name().toLowerCase(Locale.ROOT));
    connectTo = end;
    return this;
  }

  /** Adds a table whose columns are added to the buildings, matched by id or by {@link #joinOn}. */
  public StudyBuilder join(Path file) {
    return join(Source.file(file));
  }

  /** Adds such a table from a file or from memory. */
  public StudyBuilder join(Source source) {
    joinedTables.add(source.input);
    flags.add("--join", source.toString());
    return this;
  }

  /** Adds a pair of columns to match. Each joined table uses the first pair whose column it has. */
  public StudyBuilder joinOn(String buildingColumn, String tableColumn) {
    flags.add("--join-on", buildingColumn + "=" + tableColumn);
    joinKeys.add(new MapOptions.JoinKey(buildingColumn, tableColumn));
    return this;
  }

  /** Adds a sheet to read from the joined workbooks. By default, the one that fits. */
  public StudyBuilder joinSheet(String name) {
    flags.add("--join-sheet", name);
    joinedSheets.add(name);
    return this;
  }

  // What is kept

  /** Lists each file's size and SHA-256 in reports. On by default; off saves a little time. */
  public StudyBuilder checksums(boolean on) {
    checksums = on;
    return this;
  }

  /** Keeps the tables in memory for {@link SourceRow#cells}. On by default. */
  public StudyBuilder keepRows(boolean on) {
    keepRows = on;
    return this;
  }

  /** Hears each of the {@link Study#notes} as it is made, even if reading then fails. */
  public StudyBuilder onNote(Consumer<String> listener) {
    notes = Objects.requireNonNull(listener, "listener");
    return this;
  }

  /**
   * Reads and checks all sources.
   *
   * @throws StudyException with everything that is wrong in them, if anything is
   */
  public Study read() {
    PricedGraph graph =
        StudyException.guard(
            () ->
                GraphReader.read(
                    links,
                    options(),
                    new LoadOptions(sizes, capacity, diversity),
                    standardInput,
                    notes));
    return new Study(graph, flags.lines());
  }

  private StudyBuilder formula(FormulaUse use, Function<String, Formula> parser, String text) {
    Formula formula = Arguments.formula(use.flag, parser, text);
    formulas.computeIfAbsent(use, first -> new ArrayList<>()).add(formula);
    flags.add(use.flag, text);
    return this;
  }

  private ReadOptions options() {
    return new ReadOptions(
        new ReadOptions.Roots(roots, rootCost, rootProfit),
        nodeTables,
        sheets,
        nodeSheets,
        new Dialect(encoding, delimiter, decimalMark),
        new RowOptions(columns, ignored, formulas, costScale, profitScale, defaultCost),
        looseIds,
        dropIslands,
        keepTwins,
        refuseLoops,
        new MapOptions(
            plantFiles,
            plantLayers,
            plantPoints,
            new MapOptions.Systems(crs, nodesCrs, forceCrs),
            geometryColumns,
            new MapOptions.Junctions(snap, joinCrossings, ignoreHeights),
            new MapOptions.Taps(taps, connectTo == ConnectTo.WALL, maxConnection),
            new MapOptions.Joins(joinedTables, joinedSheets, joinKeys)),
        checksums,
        keepRows);
  }
}
