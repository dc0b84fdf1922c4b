package dev.coppice.cli.options;

import dev.coppice.bridge.parents.TableOptions;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.Heading;
import dev.coppice.files.columns.FormulaUse;
import dev.coppice.files.columns.Role;
import dev.coppice.files.formula.Formula;
import dev.coppice.files.table.Numeral;
import dev.coppice.network.model.Amounts;
import dev.coppice.study.ColumnRole;
import dev.coppice.study.Study;
import dev.coppice.study.StudyBuilder;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what a table's rows mean, whether it is a file or a database's feed. */
@Heading(Heading.Group.COLUMNS)
final class RowFlags {
  @Heading(Heading.Group.SOURCES)
  @Option(
      names = "--root",
      paramLabel = "ID",
      description = "The id of the root. In files, repeat it for several plants.")
  private List<String> roots = new ArrayList<>();

  @Heading(Heading.Group.SOURCES)
  @Option(
      names = "--root-cost",
      paramLabel = "AMOUNT",
      description = "The set-up cost, above zero, in place of the root's own. Not scaled.")
  private @Nullable String rootCost;

  @Option(names = "--id-column", paramLabel = "HEADER", description = "Node ids in a parent table.")
  private List<String> idColumns = new ArrayList<>();

  @Option(
      names = "--parent-column",
      paramLabel = "HEADER",
      description = "Parents in a parent table.")
  private List<String> parentColumns = new ArrayList<>();

  @Option(names = "--profit-column", paramLabel = "HEADER", description = "Profits, or loads.")
  private List<String> profitColumns = new ArrayList<>();

  @Option(names = "--cost-column", paramLabel = "HEADER", description = "Costs, or lengths.")
  private List<String> costColumns = new ArrayList<>();

  @Option(names = "--pin-column", paramLabel = "HEADER", description = "Pins.")
  private List<String> pinColumns = new ArrayList<>();

  @Option(names = "--label-column", paramLabel = "HEADER", description = "Labels.")
  private List<String> labelColumns = new ArrayList<>();

  @Option(names = "--x-column", paramLabel = "HEADER", description = "Longitudes or eastings.")
  private List<String> xColumns = new ArrayList<>();

  @Option(names = "--y-column", paramLabel = "HEADER", description = "Latitudes or northings.")
  private List<String> yColumns = new ArrayList<>();

  @Option(
      names = "--ignore-column",
      paramLabel = "HEADER",
      description = "A column that plays no role and raises no question. Repeatable.")
  private List<String> ignored = new ArrayList<>();

  @Heading(Heading.Group.PRICES)
  @Option(
      names = "--cost-scale",
      paramLabel = "FACTOR",
      description = "Multiplies the costs before rounding, such as 1000 for km to m.")
  private @Nullable String costScale;

  @Heading(Heading.Group.PRICES)
  @Option(
      names = "--profit-scale",
      paramLabel = "FACTOR",
      description = "Multiplies the profits before rounding.")
  private @Nullable String profitScale;

  @Heading(Heading.Group.PRICES)
  @Option(
      names = "--default-cost",
      paramLabel = "AMOUNT",
      description = "The cost of rows that have none, such as 0 for switches. Not scaled.")
  private @Nullable String defaultCost;

  void fill(StudyBuilder study) {
    roots.forEach(study::root);
    Optional.ofNullable(rootCost).ifPresent(study::rootCost);
    columns().forEach((role, headers) -> headers.forEach(header -> study.column(role, header)));
    ignored.forEach(study::ignoreColumn);
    Optional.ofNullable(costScale).ifPresent(study::costScale);
    Optional.ofNullable(profitScale).ifPresent(study::profitScale);
    Optional.ofNullable(defaultCost).ifPresent(study::defaultCost);
  }

  /**
   * The options for a feed, which is one table and so takes one value of each flag.
   *
   * @param lastWins whether a flag may be given again to replace its value
   */
  TableOptions forFeed(
      @Nullable String networkId,
      @Nullable String networkColumn,
      boolean decimalsAsText,
      @Nullable String noParent,
      Map<FormulaUse, List<Formula>> formulas,
      boolean lastWins) {
    // The builder refuses bad amounts and factors, in the words that files get.
    fill(Study.builder());
    Long setUp =
        rootCost == null ? null : Long.valueOf(Amounts.parse(Numeral.withoutPercentSign(rootCost)));
    Long missing =
        defaultCost == null
            ? null
            : Long.valueOf(Amounts.parse(Numeral.withoutPercentSign(defaultCost)));
    if ((setUp != null && setUp <= 0) || (missing != null && missing < 0)) {
      throw CommandFailure.usage(
          "--root-cost must be above zero, and --default-cost zero or more.");
    }
    Map<Role, String> named = new EnumMap<>(Role.class);
    columns()
        .forEach(
            (column, headers) -> {
              Role role = Role.valueOf(column.name());
              single(role.flag(), headers, lastWins).ifPresent(header -> named.put(role, header));
            });
    return new TableOptions(
        networkId,
        networkColumn,
        named,
        ignored,
        single("--root", roots, lastWins).orElse(null),
        setUp,
        missing,
        new BigDecimal(Numeral.withoutPercentSign(Objects.requireNonNullElse(costScale, "1"))),
        new BigDecimal(Numeral.withoutPercentSign(Objects.requireNonNullElse(profitScale, "1"))),
        decimalsAsText,
        noParent,
        formulas);
  }

  private Map<ColumnRole, List<String>> columns() {
    Map<ColumnRole, List<String>> columns = new EnumMap<>(ColumnRole.class);
    columns.put(ColumnRole.ID, idColumns);
    columns.put(ColumnRole.PARENT, parentColumns);
    columns.put(ColumnRole.PROFIT, profitColumns);
    columns.put(ColumnRole.COST, costColumns);
    columns.put(ColumnRole.PIN, pinColumns);
    columns.put(ColumnRole.LABEL, labelColumns);
    columns.put(ColumnRole.X, xColumns);
    columns.put(ColumnRole.Y, yColumns);
    return columns;
  }

  static Optional<String> single(String flag, List<String> values, boolean lastWins) {
    if (values.size() > 1 && !lastWins) {
      throw CommandFailure.usage(
          "A feed is one table, so " + flag + " takes one value. Give it once.");
    }
    return values.stream().reduce((earlier, later) -> later);
  }
}
