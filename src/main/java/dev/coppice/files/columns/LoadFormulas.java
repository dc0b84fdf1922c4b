package dev.coppice.files.columns;

import dev.coppice.files.formula.Formula;
import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.Table;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The formulas for loads, running costs and plants, and those for links at each size, in one
 * reading. The rest of the reading sees links at the smallest size. This keeps their rows, and runs
 * the formulas on them once the graph is known.
 */
public final class LoadFormulas {
  private static final List<FormulaUse> OF_LINKS =
      List.of(FormulaUse.COST, FormulaUse.CONNECTION, FormulaUse.GAP, FormulaUse.RUNNING_COST);
  private static final List<FormulaUse> OWN_USES =
      List.of(FormulaUse.LOAD, FormulaUse.RUNNING_COST, FormulaUse.PLANT_COST);
  private static final String LENGTH = "length";
  private static final Pattern ZERO = Pattern.compile("[^\\p{N}]*0[0.,]*[^\\p{N}]*");
  private static final Pattern POWER = Pattern.compile("(?i)(?<!\\p{L})[kmg]?w(?!\\p{L})");

  private record KeptRow(MappedTable table, Row row, @Nullable ParsedRow parsed) {}

  /**
   * What a link costs to build and to run at each size, scaled.
   *
   * @param costs empty if no formula gives its cost
   * @param running empty if no formula gives that
   * @param metres on a street, the length that these and the load are for
   */
  public record LinkAmounts(
      List<BigDecimal> costs,
      List<BigDecimal> running,
      BigDecimal load,
      @Nullable BigDecimal metres) {}

  private final RowOptions options;
  private final boolean keepsRows;
  private final Map<Place, KeptRow> rows = new HashMap<>();
  private final Map<Place, KeptRow> plantRows = new HashMap<>();
  private final List<KeptRow> nodeRows = new ArrayList<>();
  private final Map<MappedTable, FormulaRunner> runners = new LinkedHashMap<>();

  /** By a formula at the smallest size, that formula at every size. */
  private final IdentityHashMap<Formula, List<Formula>> bySize = new IdentityHashMap<>();

  private final Map<FormulaUse, List<Formula>> atSmallest = new HashMap<>();
  private final Diagnostics report;
  private final @Nullable Character decimalMark;
  private @Nullable Catalogue catalogue;

  public LoadFormulas(RowOptions options, @Nullable Character decimalMark, Diagnostics report) {
    this.options = options;
    this.decimalMark = decimalMark;
    this.report = report;
    keepsRows = OWN_USES.stream().anyMatch(this::has);
    atSmallest.putAll(options.formulas());
  }

  /** Whether any of its formulas is given. */
  public boolean isInUse() {
    return keepsRows;
  }

  public boolean has(FormulaUse use) {
    return !options.formulasFor(use).isEmpty();
  }

  /** Reads the sizes. It must come before {@link #rowOptions}. */
  public Catalogue readCatalogue(Table table) throws UnreadableFile {
    List<Formula> formulas =
        OF_LINKS.stream().flatMap(use -> options.formulasFor(use).stream()).toList();
    Catalogue read = new Catalogue(bare(table), formulas, decimalMark, report);
    if (Stream.of(FormulaUse.COST, FormulaUse.CONNECTION)
        .flatMap(use -> options.formulasFor(use).stream())
        .flatMap(formula -> formula.columns().stream())
        .noneMatch(read::has)) {
      report.note(
          "No cost formula reads a column of "
              + table.header().place.source()
              + ", so every size costs the same to build. Price them, as with --cost-formula 'length * price'.");
    }
    if (!report.hasProblems()) {
      catalogue = read;
      for (FormulaUse use : OF_LINKS) {
        atSmallest.put(
            use,
            options.formulasFor(use).stream().map(formula -> atEachSize(read, formula)).toList());
      }
    }
    return read;
  }

  /** The options for the rest of the reading. */
  public RowOptions rowOptions() {
    return options.with(atSmallest, this);
  }

  /** Gives each table its formulas for loads and running costs. */
  void assign(List<MappedTable> linkTables, List<MappedTable> nodeTables) {
    assignLoads(linkTables, nodeTables);
    Stream.concat(linkTables.stream(), nodeTables.stream()).forEach(this::checkUnits);
    for (MappedTable table : linkTables) {
      if (has(FormulaUse.RUNNING_COST) && !take(FormulaUse.RUNNING_COST, table)) {
        refuse(FormulaUse.RUNNING_COST, table);
      }
    }
    for (MappedTable table : nodeTables) {
      if (has(FormulaUse.RUNNING_COST)
          && table.kind().isLayer()
          && !take(FormulaUse.RUNNING_COST, table)) {
        report.note(
            "--running-cost-formula reads the streets' columns, so the links to "
                + table.source()
                + " cost nothing to run. Repeat the flag with a formula for them.");
      }
    }
    Stream.concat(linkTables.stream(), nodeTables.stream().filter(table -> table.kind().isLayer()))
        .forEach(this::checkSharedNames);
  }

  void keep(MappedTable table, Row row, ParsedRow parsed) {
    if (keepsRows) {
      KeptRow kept = new KeptRow(table, row, parsed);
      if (table.kind() != TableKind.NODES) {
        rows.put(row.place, kept);
      }
      if (table.kind().isNodeTable() || table.kind() == TableKind.PARENTS) {
        nodeRows.add(kept);
      }
    }
  }

  /** Takes a layer of plants, if their attributes are needed. */
  public void keepPlants(Table layer) {
    MappedTable table = bare(layer);
    if (has(FormulaUse.PLANT_COST) && !take(FormulaUse.PLANT_COST, table)) {
      refuse(FormulaUse.PLANT_COST, table);
    } else if (has(FormulaUse.PLANT_COST)) {
      table.peek(
          row -> {
            plantRows.put(row.place, new KeptRow(table, row, null));
            return true;
          });
    }
  }

  /** Passes on each row of a node that has a load, and the load. */
  public void forEachLoad(BiConsumer<ParsedRow, BigDecimal> sink) {
    nodeRows.forEach(kept -> sink.accept(Objects.requireNonNull(kept.parsed), load(kept)));
  }

  /** Of the link or the street in a row. */
  public LinkAmounts ofRow(Place place, RowName name) {
    KeptRow kept = rows.get(place);
    if (kept == null) {
      return new LinkAmounts(List.of(), List.of(), BigDecimal.ZERO, null);
    }
    MappedTable table = kept.table;
    boolean isStreet = table.kind() == TableKind.STREETS;
    return amounts(
        kept,
        table.formula(Role.COST),
        name,
        table.kind() == TableKind.PARENTS ? BigDecimal.ZERO : load(kept),
        isStreet);
  }

  /**
   * Of the link to the building in a row, or of one that --gap-formula prices from its street's.
   */
  public LinkAmounts ofConnection(Place place, BigDecimal metres, RowName name) {
    KeptRow kept = Objects.requireNonNull(rows.get(place));
    return amounts(withLength(kept, metres), kept.table.linkPrice(), name, BigDecimal.ZERO, false);
  }

  /** Of the link to a plant, which takes the formulas that need only its length. */
  public LinkAmounts ofPlantLink(Place place, BigDecimal metres, RowName name) {
    KeptRow kept = withLength(lone(place, LENGTH), metres);
    if (!take(FormulaUse.RUNNING_COST, kept.table) && has(FormulaUse.RUNNING_COST)) {
      report.note(
          "Plants' links with no running cost",
          place,
          () ->
              "the plant's link costs nothing to run. Repeat --running-cost-formula with one that reads only the length and the catalogue.");
    }
    take(FormulaUse.CONNECTION, kept.table);
    return amounts(kept, formula(FormulaUse.CONNECTION, kept.table), name, BigDecimal.ZERO, false);
  }

  /** Scaled. A plant that was given as a point has no columns. */
  public BigDecimal plantCost(Place place, RowName name) {
    KeptRow kept = plantRows.get(place);
    if (kept == null) {
      kept = lone(place);
      if (!take(FormulaUse.PLANT_COST, kept.table)) {
        report.problem(
            place,
            "a plant from --root-at has no columns for --plant-cost-formula. Give a constant, or a layer with --root-layer.");
        return BigDecimal.ZERO;
      }
    }
    BoundFormula formula = Objects.requireNonNull(formula(FormulaUse.PLANT_COST, kept.table));
    return notNegative(formula, kept, name, false).multiply(options.costScale());
  }

  private Formula atEachSize(Catalogue sizes, Formula formula) {
    List<Formula> all =
        IntStream.range(0, sizes.names().size()).mapToObj(size -> sizes.at(size, formula)).toList();
    bySize.put(all.get(0), all);
    return all.get(0);
  }

  /** Loads go where the profits are: with the nodes if they can, and else with the links. */
  private void assignLoads(List<MappedTable> linkTables, List<MappedTable> nodeTables) {
    if (!has(FormulaUse.LOAD)) {
      return;
    }
    boolean isConstant =
        options.formulasFor(FormulaUse.LOAD).stream()
            .allMatch(formula -> formula.columns().isEmpty());
    for (List<MappedTable> tables : List.of(nodeTables, linkTables)) {
      List<MappedTable> left = new ArrayList<>(tables);
      left.removeIf(
          table -> (!isConstant || table.gives(Role.PROFIT)) && take(FormulaUse.LOAD, table));
      if (left.size() < tables.size()) {
        left.stream()
            .filter(table -> table.gives(Role.PROFIT))
            .forEach(table -> refuse(FormulaUse.LOAD, table));
        return;
      }
    }
    if (!isConstant) {
      refuse(FormulaUse.LOAD, nodeTables.isEmpty() ? linkTables.get(0) : nodeTables.get(0));
    }
  }

  /** Gives the table the first formula whose columns it has, and a constant only after those. */
  private boolean take(FormulaUse use, MappedTable table) {
    Optional<BoundFormula> best =
        atSmallest.getOrDefault(use, List.of()).stream()
            .map(formula -> BoundFormula.of(use, formula, table.header()))
            .filter(BoundFormula::fits)
            .min(Comparator.comparing(bound -> bound.columns().isEmpty()));
    best.ifPresent(table::addFormula);
    return best.isPresent();
  }

  private void refuse(FormulaUse use, MappedTable table) {
    Formula first = atSmallest.getOrDefault(use, List.of()).get(0);
    report.problem(
        table.header().place(), BoundFormula.of(use, first, table.header()).misfit(table.header()));
  }

  private void checkSharedNames(MappedTable table) {
    Catalogue sizes = catalogue;
    for (FormulaUse use : OF_LINKS) {
      if (sizes == null || formula(use, table) == null) {
        continue;
      }
      options.formulasFor(use).stream()
          .flatMap(formula -> formula.columns().stream())
          .filter(name -> sizes.has(name) && !table.header().find(name, i -> true).isEmpty())
          .forEach(
              name ->
                  report.problem(
                      table.header().place(),
                      use.flag
                          + " names "
                          + Text.quote(name)
                          + ", which is a column both here and in the catalogue. Rename one of them."));
    }
  }

  private LinkAmounts amounts(
      KeptRow kept, @Nullable BoundFormula cost, RowName name, BigDecimal load, boolean isStreet) {
    return new LinkAmounts(
        atEachSize(cost, kept, name, options.costScale()),
        atEachSize(formula(FormulaUse.RUNNING_COST, kept.table), kept, name, options.profitScale()),
        load,
        isStreet ? new BigDecimal(kept.row.cell(lengthColumn(kept.table))) : null);
  }

  private List<BigDecimal> atEachSize(
      @Nullable BoundFormula bound, KeptRow kept, RowName name, BigDecimal scale) {
    return bound == null
        ? List.of()
        : bySize.getOrDefault(bound.formula(), List.of(bound.formula())).stream()
            .map(
                formula ->
                    notNegative(
                            new BoundFormula(bound.use(), formula, bound.columns()),
                            kept,
                            name,
                            bound.use() == FormulaUse.COST)
                        .multiply(scale))
            .toList();
  }

  /**
   * A row that is no customer has a load only if its own cells give one. So neither a constant nor
   * the 5 of {@code 5 + 2 * homes} falls on each junction.
   */
  private BigDecimal load(KeptRow kept) {
    BoundFormula formula = formula(FormulaUse.LOAD, kept.table);
    ParsedRow parsed = Objects.requireNonNull(kept.parsed);
    boolean isCustomer = parsed.profit().signum() > 0 || kept.table.kind() == TableKind.BUILDINGS;
    if (formula == null
        || (!isCustomer
            && formula.columns().stream()
                .map(kept.row::cell)
                .allMatch(LoadFormulas::isEmptyOrZero))) {
      return BigDecimal.ZERO;
    }
    RowName name = RowName.node(parsed.id());
    BigDecimal load = notNegative(formula, kept, name, !isCustomer);
    if (!isCustomer && parsed.profit().signum() == 0 && load.signum() > 0) {
      report.note(
          "Loads with no profit",
          kept.row.place,
          () ->
              name
                  + " earns nothing, but has a load of "
                  + load.stripTrailingZeros().toPlainString()
                  + ". If it is a junction, make --load-formula give it 0.");
    }
    return load;
  }

  private static boolean isEmptyOrZero(String cell) {
    return Cells.hasNoValue(cell) || ZERO.matcher(cell).matches();
  }

  /** Where the load is a column as it stands, its header and that of the capacities must agree. */
  private void checkUnits(MappedTable table) {
    BoundFormula load = formula(FormulaUse.LOAD, table);
    if (catalogue == null || load == null || load.columns().size() != 1) {
      return;
    }
    String name = load.formula().columns().get(0);
    String text = load.formula().text().strip();
    String header = table.header().text(load.columns().get(0));
    Matcher ofLoad = POWER.matcher(header);
    Matcher ofCapacity = POWER.matcher(catalogue.capacityHeader());
    if ((text.equals(name) || text.equals(Formula.reference(name)))
        && ofLoad.find()
        && ofCapacity.find()
        && !ofLoad.group().equalsIgnoreCase(ofCapacity.group())) {
      report.problem(
          table.header().place(),
          "the load "
              + Text.quote(header)
              + " and the catalogue's "
              + Text.quote(catalogue.capacityHeader())
              + " are in different units. Convert the load in --load-formula, as with * 1000 or / 1000.");
    }
  }

  /** Says which rows took the default of a SWITCH. Reading the rows has said so for the prices. */
  public void noteDefaults() {
    runners.values().forEach(runner -> runner.noteDefaults(OWN_USES::contains));
  }

  private BigDecimal notNegative(
      BoundFormula formula, KeptRow kept, RowName name, boolean mayBeEmpty) {
    FormulaRunner runner =
        runners.computeIfAbsent(
            kept.table,
            table ->
                new FormulaRunner(
                    table.header(), new NumberReader(table, decimalMark, report), report));
    BigDecimal value =
        Objects.requireNonNullElse(
            runner.value(formula, kept.row, name, mayBeEmpty), BigDecimal.ZERO);
    if (value.signum() < 0) {
      report.problem(
          "negative",
          kept.row.place,
          () -> formula.use().flag + " gives " + value + " for " + name + ". Make it 0 or more.");
    }
    return value.max(BigDecimal.ZERO);
  }

  private static @Nullable BoundFormula formula(FormulaUse use, MappedTable table) {
    return table.formulas().stream().filter(bound -> bound.use() == use).findFirst().orElse(null);
  }

  private static KeptRow withLength(KeptRow kept, BigDecimal metres) {
    String[] cells = new String[kept.table.header().width()];
    Arrays.setAll(cells, kept.row::cell);
    BitSet numbers = new BitSet();
    IntStream.range(0, cells.length).filter(kept.row::isStoredAsNumber).forEach(numbers::set);
    cells[lengthColumn(kept.table)] = metres.toPlainString();
    numbers.set(lengthColumn(kept.table));
    return new KeptRow(kept.table, new Row(kept.row.place, cells, numbers), kept.parsed);
  }

  private static int lengthColumn(MappedTable layer) {
    return layer.header().find(LENGTH, i -> true).get(0);
  }

  /** An empty row in a table of its own. */
  private KeptRow lone(Place place, String... columns) {
    MappedTable table = bare(new Table(new Row(place, columns, null), visitor -> {}, true));
    return new KeptRow(table, new Row(place, new String[0], null), null);
  }

  /** A table whose columns play no role. */
  private MappedTable bare(Table table) {
    return new MappedTable(table, TableKind.POINTS, options, true);
  }
}
