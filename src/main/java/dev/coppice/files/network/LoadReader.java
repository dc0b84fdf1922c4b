package dev.coppice.files.network;

import dev.coppice.files.columns.Catalogue;
import dev.coppice.files.columns.FormulaUse;
import dev.coppice.files.columns.LoadFormulas;
import dev.coppice.files.columns.LoadFormulas.LinkAmounts;
import dev.coppice.files.columns.RowName;
import dev.coppice.files.columns.RowOptions;
import dev.coppice.files.formula.Formula;
import dev.coppice.files.formula.FormulaFailure;
import dev.coppice.files.formula.RowValues;
import dev.coppice.files.map.NetworkMap;
import dev.coppice.files.source.Input;
import dev.coppice.files.source.Inputs;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.InputFile;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Table;
import dev.coppice.files.table.TableRequest;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.files.table.WantedNames;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Refusal;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the catalogue before the graph, and adds the {@link Loads} to the graph afterwards. */
final class LoadReader {
  private final ReadOptions read;
  private final LoadOptions options;
  private final Diagnostics report;
  private final LoadFormulas formulas;
  private final Loads loads = new Loads();
  private long totalLoad;

  LoadReader(ReadOptions read, LoadOptions options, Inputs inputs, Diagnostics report) {
    this.read = read;
    this.options = options;
    this.report = report;
    formulas = new LoadFormulas(read.rows(), read.dialect().decimalMark(), report);
    loads.hasLoads = formulas.has(FormulaUse.LOAD);
    loads.hasRunningCosts = formulas.has(FormulaUse.RUNNING_COST);
    loads.hasPlantCosts = formulas.has(FormulaUse.PLANT_COST);
    loads.supply = options.capacity();
    if (options.limitsLoads() && !loads.hasLoads) {
      report.problem(
          Place.of(options.sizes() != null ? "--sizes" : "--capacity"),
          "it needs each customer's load. Give --load-formula, such as --load-formula kw.");
    }
    if (options.diversity() != null && !options.limitsLoads()) {
      report.problem(
          Place.of("--diversity-formula"),
          "it lowers the load that links and plants must hold, but none has a limit. Give --sizes or --capacity.");
    }
    Input sizes = options.sizes();
    if (sizes != null) {
      inputs.read(List.of(sizes)).forEach(file -> readCatalogue(file, inputs));
    }
  }

  /** With each link formula at the smallest size. */
  RowOptions rowOptions() {
    return formulas.rowOptions();
  }

  /** Takes running costs from the profits, and gives plants their costs. */
  Loads addTo(ParsedNodes nodes, Links links, List<ParsedNode> plants, @Nullable NetworkMap map) {
    if (!formulas.isInUse() || report.hasProblems()) {
      return loads;
    }
    formulas.forEachLoad(
        (row, load) -> {
          ParsedNode node = nodes.findAlike(row.id());
          if (node != null) {
            loads.ofNodes.set(node.index, loads.ofNode(node) + load(load, row.place()));
          } else if (load.signum() > 0 && row.profit().signum() == 0) {
            report.note(
                "Loads with no link",
                row.place(),
                () -> "left out the load of " + RowName.node(row.id()) + ".");
          }
        });
    Map<Place, LinkAmounts> streets = new HashMap<>();
    for (int link = 0; link < links.size(); link++) {
      LinkAmounts amounts =
          map == null
              ? formulas.ofRow(links.place(link), links.name(link))
              : onMap(link, links, plants, map, streets);
      BigDecimal whole = amounts.metres();
      BigDecimal share =
          whole == null || whole.signum() == 0
              ? BigDecimal.ONE
              : Objects.requireNonNull(links.length(link)).divide(whole, MathContext.DECIMAL128);
      // A link across a gap is priced as its street, but has none of its customers.
      boolean hasCustomers = map == null || !map.crossesGap(link);
      loads.ofLinks.set(
          link, hasCustomers ? load(amounts.load().multiply(share), links.place(link)) : 0);
      links.setProfit(
          link,
          links
              .profit(link)
              .subtract(price(link, links.cost(link), amounts, share, links.place(link))));
    }
    for (ParsedNode node : links.size() == 0 ? nodes.all() : List.<ParsedNode>of()) {
      if (node.parent() != null && !plants.contains(node)) {
        LinkAmounts amounts = formulas.ofRow(node.place(), RowName.node(node.id()));
        node.setProfit(
            node.profit()
                .subtract(price(node.index, node.cost(), amounts, BigDecimal.ONE, node.place())));
      }
    }
    if (loads.hasPlantCosts && map == null) {
      report.problem(
          Place.of("--plant-cost-formula"),
          "it is for the plants of a map. In a node table, give a root its cost with --node-cost-formula.");
    } else if (loads.hasPlantCosts) {
      plants.forEach(
          plant -> plant.addOwnCost(formulas.plantCost(plant.place(), RowName.node(plant.id()))));
    }
    Formula diversity = options.diversity();
    if (diversity != null) {
      long customers =
          nodes.all().stream()
                  .filter(
                      node ->
                          node.isBuilding()
                              || node.profit().signum() != 0
                              || loads.ofNode(node) > 0
                              || links.size() == 0)
                  .count()
              + IntStream.range(0, links.size())
                  .filter(
                      link ->
                          links.profit(link).signum() + loads.runningCost(link, 0) > 0
                              || loads.ofLink(link) > 0)
                  .count();
      loads.shares =
          IntStream.rangeClosed(0, (int) Math.min(customers, nodes.all().size()))
              .mapToDouble(n -> n == 0 || report.hasProblems() ? 1 : share(diversity, n))
              .toArray();
    }
    formulas.noteDefaults();
    for (ParsedNode node : nodes.all()) {
      noteIfTooLarge(loads.ofNode(node), node.place(), () -> RowName.node(node.id()));
    }
    IntStream.range(0, links.size())
        .forEach(
            link -> noteIfTooLarge(loads.ofLink(link), links.place(link), () -> links.name(link)));
    return loads;
  }

  /** Such a customer is in no plan however well it pays, which often means a wrong unit. */
  private void noteIfTooLarge(long load, Place place, Supplier<RowName> name) {
    if (load == 0 || report.hasProblems()) {
      return;
    }
    long largest = loads.capacities[loads.capacities.length - 1];
    long limit = Math.min(largest, Objects.requireNonNullElse(loads.supply, largest));
    double[] shares = loads.shares;
    if ((double) load * (shares == null || shares.length < 2 ? 1 : shares[1]) > (double) limit) {
      report.note(
          "Loads that are too large",
          place,
          () ->
              name.get()
                  + " has a load of "
                  + Amounts.format(load)
                  + ", but "
                  + (limit == largest ? "the largest size holds " : "--capacity is ")
                  + Amounts.format(limit)
                  + ". Check that both are in one unit, or allow more.");
    }
  }

  private LinkAmounts onMap(
      int link,
      Links links,
      List<ParsedNode> plants,
      NetworkMap map,
      Map<Place, LinkAmounts> streets) {
    Place place = links.place(link);
    if (map.crossesGap(link) && formulas.has(FormulaUse.GAP)) {
      return formulas.ofConnection(place, map.metres(link), links.name(link));
    }
    if (map.origin(link).isStreet()) {
      return streets.computeIfAbsent(place, street -> formulas.ofRow(street, links.name(link)));
    }
    return plants.contains(links.a(link)) || plants.contains(links.b(link))
        ? formulas.ofPlantLink(place, map.metres(link), links.name(link))
        : formulas.ofConnection(place, map.metres(link), links.name(link));
  }

  /** Stores a link's amounts at each size, and returns its running cost at the smallest. */
  private BigDecimal price(
      int link, long smallestCost, LinkAmounts amounts, BigDecimal share, Place place) {
    int first = link * loads.capacities.length;
    for (int size = 1; size < amounts.costs().size(); size++) {
      long extra =
          millionths(amounts.costs().get(size).multiply(share), place)
              - millionths(amounts.costs().get(0).multiply(share), place);
      loads.extraCosts.set(first + size, Math.max(extra, -smallestCost));
    }
    for (int size = 0; size < amounts.running().size(); size++) {
      loads.runningCosts.set(
          first + size, millionths(amounts.running().get(size).multiply(share), place));
    }
    return BigDecimal.valueOf(loads.runningCost(link, 0), 6).stripTrailingZeros();
  }

  private long load(BigDecimal exact, Place place) {
    long load = millionths(exact, place);
    if (load > Limits.TOTAL - totalLoad) {
      report.problem(
          "range",
          place,
          () -> "with this row the loads pass the limit of 9e12. Use a larger unit.");
      return 0;
    }
    totalLoad += load;
    return load;
  }

  private long millionths(BigDecimal exact, Place place) {
    try {
      return Amounts.round(exact, "");
    } catch (Refusal e) {
      report.problem(
          "range",
          place,
          () ->
              "a load, a capacity or a price of this row is beyond the limit of 9e12. Use a larger unit.");
      return 0;
    }
  }

  private double share(Formula diversity, int n) {
    String fault;
    try {
      BigDecimal share =
          diversity.value(
              new RowValues() {
                @Override
                public String text(int column) {
                  return Integer.toString(n);
                }

                @Override
                public BigDecimal number(int column) {
                  return BigDecimal.valueOf(n);
                }
              });
      if (share.doubleValue() > 0 && share.doubleValue() <= 1) {
        return share.doubleValue();
      }
      fault = "gives " + share.round(MathContext.DECIMAL32);
    } catch (FormulaFailure e) {
      fault = String.valueOf(e.getMessage());
    }
    report.problem(
        Place.of("--diversity-formula"),
        "for n = "
            + n
            + " it "
            + fault
            + ". It must give a share above 0 and at most 1, as MIN(1, ...) ensures.");
    return 1;
  }

  private void readCatalogue(InputFile file, Inputs inputs) {
    try {
      List<Table> tables =
          inputs.tables(
              file,
              new TableRequest(
                  () -> Catalogue.FINDER,
                  new WantedNames(List.of(), "a file of its own for --sizes"),
                  header -> false,
                  read.dialect()));
      Catalogue catalogue = formulas.readCatalogue(tables.get(0));
      loads.sizes = catalogue.names();
      loads.capacities =
          catalogue.capacities().stream()
              .mapToLong(capacity -> millionths(capacity, file.place()))
              .toArray();
    } catch (UnreadableFile e) {
      e.addTo(report);
    }
  }
}
