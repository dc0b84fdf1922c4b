package dev.coppice.cli.options;

import dev.coppice.bridge.streets.StreetOptions;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.Heading;
import dev.coppice.study.Study;
import dev.coppice.study.StudyBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** The flags of a bridge that routes a table of streets or links. */
@Heading(Heading.Group.SOURCES)
final class StreetFlags {
  @Spec private CommandSpec spec;

  @Option(
      names = "--nodes-topic",
      paramLabel = "TOPIC",
      description = "With --route, the topic of the buildings or the node table.")
  private @Nullable String nodesTopic;

  @Option(
      names = "--network-root",
      paramLabel = "NETWORK=ID",
      description = "The root of one network of --network-column. Repeatable.")
  private List<String> networkRoots = new ArrayList<>();

  @Option(
      names = "--network-root-at",
      paramLabel = "NETWORK=X,Y",
      description = "The plant of one network of --network-column, on a map. Repeatable.")
  private List<String> networkPlants = new ArrayList<>();

  @Option(
      names = "--root-profit",
      paramLabel = "AMOUNT",
      description = "With --route, the root's own profit. Not scaled.")
  private @Nullable String rootProfit;

  @Heading(Heading.Group.COLUMNS)
  @Option(
      names = "--loose-ids",
      description = "Match ids across the topics whatever their case, and 7.0 with 7.")
  private boolean looseIds;

  @Mixin private RouteFlags routes = new RouteFlags();
  @Mixin private FormulaFlags formulas = new FormulaFlags();
  @Mixin private MapFlags map = new MapFlags();
  @Mixin private LinkColumnFlags columns = new LinkColumnFlags();

  boolean routes() {
    return routes.allowsLoops();
  }

  /** For a parent table, which none of these flags is for. */
  void refuseAny(CommandSpec command) {
    for (OptionSpec option : spec.options()) {
      if (command.commandLine().getParseResult().hasMatchedOption(option)) {
        throw CommandFailure.usage(
            option.longestName()
                + " is for streets or links that the bridge routes. Give --route too.");
      }
    }
  }

  /** {@code shared} fills in the flags that a parent table has too. */
  StreetOptions options(
      CommandSpec command,
      @Nullable String networkId,
      @Nullable String networkColumn,
      Consumer<StudyBuilder> shared) {
    ParseResult given = command.commandLine().getParseResult();
    boolean hasCommonRoot =
        Stream.of("--root", "--root-at", "--root-layer").anyMatch(given::hasMatchedOption);
    boolean hasOwnRoots = !networkRoots.isEmpty() || !networkPlants.isEmpty();
    if (hasOwnRoots && (hasCommonRoot || networkColumn == null)) {
      throw CommandFailure.usage(
          "--network-root and --network-root-at go with --network-column, in place of --root, --root-at and --root-layer.");
    }
    if (!hasOwnRoots && !hasCommonRoot) {
      throw CommandFailure.usage(
          "Routes need a root. Give --root ID for an edge list, or --root-at X,Y for a map, and --root-cost AMOUNT.");
    }
    Function<String, StudyBuilder> study =
        network -> {
          StudyBuilder builder = Study.builder().looseIds(looseIds);
          shared.accept(builder);
          Optional.ofNullable(rootProfit).ifPresent(builder::rootProfit);
          routes.fill(builder);
          formulas.fill(builder);
          map.fill(builder);
          columns.fill(builder);
          forNetwork("--network-root", networkRoots, network, id -> id).forEach(builder::root);
          forNetwork(
                  "--network-root-at", networkPlants, network, new MapFlags.Coordinates()::convert)
              .forEach(point -> builder.rootAt(point.x(), point.y()));
          return builder;
        };
    // The builder refuses bad values now, in the words that files get.
    FlagValues.checked(command, () -> study.apply(""));
    return new StreetOptions(networkId, networkColumn, nodesTopic, study, routes.question(command));
  }

  /** Checks all the pairs, and returns the values of one network. */
  private static <T> List<T> forNetwork(
      String flag, List<String> pairs, String network, Function<String, T> parser) {
    List<T> values = new ArrayList<>();
    for (String pair : pairs) {
      int sign = pair.indexOf('=');
      if (sign < 1 || sign == pair.length() - 1) {
        throw new IllegalArgumentException(flag + ": give a network, = and its root.");
      }
      try {
        T value = parser.apply(pair.substring(sign + 1));
        if (pair.substring(0, sign).equals(network)) {
          values.add(value);
        }
      } catch (TypeConversionException e) {
        throw new IllegalArgumentException(flag + ": " + e.getMessage(), e);
      }
    }
    return values;
  }
}
