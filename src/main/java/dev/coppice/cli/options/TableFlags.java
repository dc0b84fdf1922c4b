package dev.coppice.cli.options;

import dev.coppice.bridge.feed.TableOptions;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.files.columns.Role;
import dev.coppice.network.model.Ids;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how the rows of a database table become nodes. */
public final class TableFlags {
  @Option(names = "--network", paramLabel = "ID", description = "The network of every row.")
  private @Nullable String networkId;

  @Option(names = "--network-column", paramLabel = "NAME", description = "Each row's network.")
  private @Nullable String networkColumn;

  @Option(names = "--id-column", paramLabel = "NAME", description = "Node ids.")
  private @Nullable String id;

  @Option(
      names = "--parent-column",
      paramLabel = "NAME",
      description = "Parents; null for the root.")
  private @Nullable String parent;

  @Option(names = "--profit-column", paramLabel = "NAME", description = "Profits, or loads.")
  private @Nullable String profit;

  @Option(names = "--cost-column", paramLabel = "NAME", description = "Costs, or lengths.")
  private @Nullable String cost;

  @Option(names = "--pin-column", paramLabel = "NAME", description = "Pins.")
  private @Nullable String pin;

  @Option(names = "--label-column", paramLabel = "NAME", description = "Labels.")
  private @Nullable String label;

  @Option(names = "--x-column", paramLabel = "NAME", description = "Longitudes or eastings.")
  private @Nullable String x;

  @Option(names = "--y-column", paramLabel = "NAME", description = "Latitudes or northings.")
  private @Nullable String y;

  @Option(
      names = "--ignore-column",
      paramLabel = "NAME",
      description = "A column that must play no role, whatever its name. Repeatable.")
  private List<String> ignored = new ArrayList<>();

  @Option(
      names = "--root",
      paramLabel = "ID",
      description = "The root's id, whatever its row's parent. No other row can be a root.")
  private @Nullable String root;

  @Option(
      names = "--root-cost",
      paramLabel = "AMOUNT",
      converter = AmountFlag.class,
      description = "The set-up cost, in place of the root's own. Not scaled.")
  private @Nullable Long rootCost;

  @Option(
      names = "--default-cost",
      paramLabel = "AMOUNT",
      converter = AmountFlag.class,
      description = "The cost of rows that have none. Not scaled.")
  private @Nullable Long defaultCost;

  @Option(
      names = "--cost-scale",
      paramLabel = "FACTOR",
      converter = FlagValues.Factor.class,
      description = "Multiplies the table's costs before rounding.")
  private BigDecimal costScale = BigDecimal.ONE;

  @Option(
      names = "--profit-scale",
      paramLabel = "FACTOR",
      converter = FlagValues.Factor.class,
      description = "Multiplies the table's profits before rounding.")
  private BigDecimal profitScale = BigDecimal.ONE;

  @Option(
      names = "--decimals-as-text",
      description = "In JSON without a schema, text such as \"1200\" is a number and never base64.")
  private boolean decimalsAsText;

  public TableOptions options() {
    if ((networkId == null) == (networkColumn == null)) {
      throw CommandFailure.usage(
          "Give either --network ID, if the table is one network, or --network-column NAME, if each row names its own.");
    }
    if (networkId != null) {
      Ids.checkNetwork(networkId);
    }
    if ((rootCost != null && rootCost <= 0) || (defaultCost != null && defaultCost < 0)) {
      throw CommandFailure.usage(
          "--root-cost must be above zero, and --default-cost zero or more.");
    }
    Map<Role, String> columns = new EnumMap<>(Role.class);
    BiConsumer<Role, @Nullable String> name =
        (role, column) -> {
          if (column != null) {
            columns.put(role, column);
          }
        };
    name.accept(Role.ID, id);
    name.accept(Role.PARENT, parent);
    name.accept(Role.PROFIT, profit);
    name.accept(Role.COST, cost);
    name.accept(Role.PIN, pin);
    name.accept(Role.LABEL, label);
    name.accept(Role.X, x);
    name.accept(Role.Y, y);
    return new TableOptions(
        networkId,
        networkColumn,
        columns,
        ignored,
        root,
        rootCost,
        defaultCost,
        costScale,
        profitScale,
        decimalsAsText);
  }
}
