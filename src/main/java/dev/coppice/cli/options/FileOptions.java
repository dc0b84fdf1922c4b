package dev.coppice.cli.options;

import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.files.network.LoadedNetwork;
import dev.coppice.files.network.ReadOptions;
import dev.coppice.files.network.TreeFiles;
import dev.coppice.files.table.Dialect;
import dev.coppice.network.Objective;
import dev.coppice.network.model.Node;
import dev.coppice.routing.Router;
import dev.coppice.solver.Rate;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags of every command that reads a network from files. */
public final class FileOptions {
  @Spec private @Nullable CommandSpec spec;

  @Option(
      names = "--root",
      paramLabel = "ID",
      description = "The root of an edge list. Repeat it for several plants.")
  private List<String> roots = new ArrayList<>();

  @Option(
      names = "--root-cost",
      paramLabel = "AMOUNT",
      converter = FlagValues.Amount.class,
      description = "The set-up cost, above zero. Not scaled.")
  private @Nullable BigDecimal rootCost;

  @Option(
      names = "--root-profit",
      paramLabel = "AMOUNT",
      converter = FlagValues.Amount.class,
      description = "The root's own profit. Not scaled.")
  private @Nullable BigDecimal rootProfit;

  @Option(
      names = "--nodes",
      paramLabel = "FILE",
      description =
          "A table of loads, pins, labels or coordinates by node, or a map of buildings. Repeatable.")
  private List<Path> nodeTables = new ArrayList<>();

  @Mixin private RowFlags rowFlags = new RowFlags();

  @Option(
      names = "--loose-ids",
      description = "Match ids across tables whatever their case, and 7.0 with 7.")
  private boolean looseIds;

  @Option(names = "--drop-islands", description = "Leave out what the root cannot reach.")
  private boolean dropIslands;

  @Option(
      names = "--route",
      description =
          "Choose the routes with the plan, where the links form loops, and say how good they are.")
  private boolean route;

  @Option(
      names = "--route-effort",
      paramLabel = "N",
      converter = FlagValues.Effort.class,
      description =
          "How much work --route may do, from 1 to "
              + Router.MAX_EFFORT
              + " (default: "
              + Router.DEFAULT_EFFORT
              + ").")
  private @Nullable Integer routeEffort;

  @Option(
      names = "--break-loops",
      description = "Keep the shortest-path tree of an edge list with loops or parallel links.")
  private boolean breakLoops;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      converter = FlagValues.Encoding.class,
      description = "For text that is not Unicode, such as windows-1250.")
  private @Nullable Charset encoding;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      converter = FlagValues.Delimiter.class,
      description = "One character, or comma, semicolon, tab or space.")
  private @Nullable Character delimiter;

  @Option(
      names = "--decimal-mark",
      paramLabel = "dot|comma",
      converter = FlagValues.DecimalMark.class,
      description = "Settles whether 1.234 and 1,234 are fractions or thousands.")
  private @Nullable Character decimalMark;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet or layer with the links. Repeatable.")
  private List<String> sheets = new ArrayList<>();

  @Option(
      names = "--nodes-sheet",
      paramLabel = "NAME",
      description = "The sheet or layer of the --nodes file. Repeatable.")
  private List<String> nodeSheets = new ArrayList<>();

  @Mixin private MapFlags mapFlags = new MapFlags();

  private boolean listsFiles;

  /** Makes {@link #load} list the files with their checksums, as a report does. */
  public void listFiles() {
    listsFiles = true;
  }

  /** Reads the nodes of files, with no terminal. See {@link TreeFiles#read}. */
  public List<Node> read(List<Path> files, Consumer<String> notes) {
    ReadOptions options = options(null, List.of(), (stage, gap) -> {});
    return TreeFiles.read(files, options, given(), InputStream.nullInputStream(), notes).nodes();
  }

  /**
   * Reads files for a command.
   *
   * @param objective what to route for
   * @param previous the tree whose routes stay where they are as good
   */
  public LoadedNetwork load(
      List<Path> files, Terminal terminal, Objective objective, List<Node> previous) {
    try (RouteProgress progress = new RouteProgress(terminal)) {
      ReadOptions options = options(objective.hurdleRate(), previous, progress);
      return TreeFiles.read(files, options, given(), terminal.in(), progress::note);
    }
  }

  public boolean routes() {
    return route;
  }

  /** The flags for files that were given, in the order of the help. */
  List<LoadedNetwork.Flag> given() {
    List<LoadedNetwork.Flag> flags = new ArrayList<>();
    for (OptionSpec option : spec == null ? List.<OptionSpec>of() : spec.options()) {
      if (!option.typeInfo().isBoolean()) {
        option
            .originalStringValues()
            .forEach(value -> flags.add(new LoadedNetwork.Flag(option.longestName(), value)));
      } else if (option.<Boolean>getValue()) {
        flags.add(new LoadedNetwork.Flag(option.longestName(), null));
      }
    }
    return flags;
  }

  private ReadOptions options(
      @Nullable Rate hurdle, List<Node> previous, Router.Progress progress) {
    if (route && breakLoops) {
      throw CommandFailure.usage(
          "--route and --break-loops each choose the tree. Give one of them.");
    }
    if (routeEffort != null && !route) {
      throw CommandFailure.usage("--route-effort is for --route. Give that too.");
    }
    int effort = Objects.requireNonNullElse(routeEffort, Router.DEFAULT_EFFORT);
    return new ReadOptions(
        new ReadOptions.Roots(roots, rootCost, rootProfit),
        nodeTables,
        sheets,
        nodeSheets,
        new Dialect(encoding, delimiter, decimalMark),
        rowFlags.options(),
        looseIds,
        dropIslands,
        breakLoops,
        route ? new ReadOptions.RouteOptions(hurdle, effort, previous, progress) : null,
        mapFlags.options(),
        listsFiles);
  }
}
