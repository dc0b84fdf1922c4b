package dev.coppice.bridge.streets;

import dev.coppice.bridge.feed.Cell;
import dev.coppice.bridge.feed.RowImage;
import dev.coppice.bridge.table.Drift;
import dev.coppice.bridge.tree.Exclusion;
import dev.coppice.bridge.tree.Row;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.RowProblem;
import dev.coppice.network.Network;
import dev.coppice.network.Objective;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Text;
import dev.coppice.study.Question;
import dev.coppice.study.RoutedTree;
import dev.coppice.study.RoutingBound;
import dev.coppice.study.Study;
import dev.coppice.study.StudyBuilder;
import dev.coppice.study.StudyException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Routes one network's rows once, as {@code import --route --drop-islands} would. Where a file
 * would be refused for some of its rows, those are left out, and the rest is read again.
 */
public final class RoutingJob implements Callable<Routing> {
  /** Some faults, such as a damaged geometry, show only one at a time. */
  private static final int MAX_READINGS = 200;

  private static final Pattern PADDED_BASE64 =
      Pattern.compile("([A-Za-z0-9+/]{4})*[A-Za-z0-9+/]{2}[A-Za-z0-9+/=]=");

  private static final Row.Fault CUT_OFF =
      new Row.Fault(
          Exclusion.CUT_OFF, "No route from the root reaches it. It returns once one does.");

  private final StreetOptions options;
  private final String networkId;
  private final Supplier<Question> asked;
  private final List<TableCopy> given;
  private final Map<String, Map<String, Row.Fault>> excluded = new LinkedHashMap<>();
  private final Set<String> leftOutColumns = new HashSet<>();
  private List<TableCopy> tables;
  private String firstReport = "";

  /**
   * Prepares the work, which {@link #call} does. An interrupt ends it.
   *
   * @param tables the links, and then the nodes if they have a topic
   * @param previous the routes to keep where they are as good; if there are none, the live network
   *     gives them and the objective, as far as it can be read
   */
  public RoutingJob(
      StreetOptions options,
      String networkId,
      List<TableCopy> tables,
      Objective objective,
      List<Node> previous) {
    this.options = options;
    this.networkId = networkId;
    this.given = tables;
    this.tables = tables;
    asked =
        () -> {
          Network live = previous.isEmpty() ? options.live().apply(networkId) : null;
          return options
              .question()
              .withObjective(live == null ? objective : live.head().objective())
              .withRoutesOf(live == null ? previous : live.nodes())
              .withProgress((stage, gap) -> checkInterrupt());
        };
    tables.forEach(table -> excluded.put(table.name(), new LinkedHashMap<>()));
  }

  /** How many rows it has. */
  public int size() {
    return given.stream().mapToInt(table -> table.rows().size()).sum();
  }

  @Override
  public Routing call() {
    if (tables.get(0).rows().isEmpty()) {
      tables.forEach(
          table -> table.rows().forEach(row -> excludedOf(table).put(row.key(), CUT_OFF)));
      return new Routing(List.of(), 0, excluded, List.of(), null);
    }
    for (TableCopy table : tables) {
      String renamed = table.renamedColumn();
      if (renamed != null) {
        return Routing.failed(
            Drift.Reason.MISSING_COLUMN,
            "The column "
                + Text.quote(renamed)
                + " of "
                + table.name()
                + " seems to have another name now, which older rows lack. "
                + Drift.RESNAPSHOT);
      }
    }
    tables.forEach(table -> leftOutColumns.addAll(table.unusedColumns()));
    for (int reading = 0; reading < MAX_READINGS; reading++) {
      checkInterrupt();
      try {
        return route();
      } catch (StudyException refusal) {
        Routing failure = bringsBackColumns(refusal) ? null : leaveOutCulprits(refusal);
        if (failure != null) {
          return failure;
        }
      }
    }
    return tooManyRefused();
  }

  private Routing route() {
    StudyBuilder builder =
        options.study().apply(networkId).checksums(false).keepRows(false).dropIslands(true);
    builder.links(tables.get(0).source(leftOutColumns));
    tables.stream().skip(1).forEach(table -> builder.nodes(table.source(leftOutColumns)));
    tables.forEach(table -> table.geometryColumn().ifPresent(builder::geometryColumn));
    Optional.ofNullable(options.networkColumn()).ifPresent(builder::ignoreColumn);
    Study study = builder.read();
    RoutedTree tree = study.route(asked.get());
    for (Place place : study.cutOffRows()) {
      for (TableCopy table : tables) {
        Optional.ofNullable(table.at(place))
            .ifPresent(row -> excludedOf(table).put(row.key(), CUT_OFF));
      }
    }
    RoutingBound bound = tree.bound();
    return new Routing(
        List.copyOf(tree.nodeList()),
        bound == null ? Double.NaN : bound.gap(),
        excluded,
        study.notes().stream().map(this::withKeys).toList(),
        null);
  }

  /**
   * A field that no row has any more must not take a role or raise a question. But a flag may name
   * it, or a role may need it, and then it is a column of nulls.
   */
  private boolean bringsBackColumns(StudyException refusal) {
    String report = String.valueOf(refusal.getMessage()).toLowerCase(Locale.ROOT);
    boolean blamesRows =
        refusal.problems().stream()
            .anyMatch(
                problem -> tables.stream().anyMatch(table -> table.at(problem.place()) != null));
    return !blamesRows
        && leftOutColumns.removeIf(column -> report.contains(column.toLowerCase(Locale.ROOT)));
  }

  /** Returns null if the rest is worth reading again. */
  private @Nullable Routing leaveOutCulprits(StudyException refusal) {
    String report = withKeys(String.valueOf(refusal.getMessage())).replaceAll("\\s*\n\\s*", " ");
    if (refusal.problems().stream().anyMatch(RowProblem::isQuestion)) {
      return Routing.failed(Drift.Reason.QUESTION, report);
    }
    boolean found = false;
    for (RowProblem problem : refusal.problems()) {
      for (TableCopy table : tables) {
        TableCopy.Entry row = table.at(problem.place());
        if (row == null) {
          continue;
        }
        found = true;
        String message =
            withKeys(
                Objects.requireNonNullElse(
                    problem.message(), "it has a fault like those of other rows."));
        if (blamesBase64(message, row.image())) {
          return Routing.failed(
              Drift.Reason.UNKNOWN_SCALE,
              table.name()
                  + ", row "
                  + Text.quote(row.key())
                  + ": "
                  + message
                  + " It may be the base64 of a decimal whose scale is unknown. Set the connector's decimal.handling.mode=string or value.converter.schemas.enable=true, and take a new snapshot.");
        }
        excludedOf(table)
            .putIfAbsent(
                row.key(),
                new Row.Fault(
                    Exclusion.INVALID_VALUE,
                    Character.toUpperCase(message.charAt(0)) + message.substring(1)));
      }
    }
    if (!found) {
      return Routing.failed(
          Drift.Reason.UNROUTABLE,
          firstReport.isEmpty()
              ? report
              : report + " That is without the rows that were refused for " + firstReport);
    }
    firstReport = firstReport.isEmpty() ? report : firstReport;
    tables = tables.stream().map(table -> table.without(excludedOf(table).keySet())).toList();
    // Then the fault is most likely in a flag, and a plan of the rest would mislead.
    return given.stream()
            .anyMatch(table -> excludedOf(table).size() > Math.max(1, table.rows().size() / 2))
        ? tooManyRefused()
        : null;
  }

  private Routing tooManyRefused() {
    return Routing.failed(
        Drift.Reason.UNROUTABLE, "Too many rows are refused to plan without them. " + firstReport);
  }

  private static boolean blamesBase64(String message, RowImage row) {
    return row.cells().values().stream()
        .anyMatch(
            cell ->
                (cell.kind() == Cell.Kind.BYTES
                        || (!row.typed()
                            && cell.text().length() < 100
                            && PADDED_BASE64.matcher(cell.text()).matches()))
                    && message.contains(Text.quote(cell.text())));
  }

  private Map<String, Row.Fault> excludedOf(TableCopy table) {
    return Objects.requireNonNull(excluded.get(table.name()));
  }

  private String withKeys(String message) {
    String text = message;
    for (TableCopy table : tables) {
      text = table.withKeys(text);
    }
    return text;
  }

  private static void checkInterrupt() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException();
    }
  }
}
