package dev.coppice.cli.options;

import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.Heading;
import dev.coppice.study.Question;
import dev.coppice.study.StudyBuilder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The flags that say how a tree is chosen from links, whether they are in files or in a feed. */
@Heading(Heading.Group.ROUTES)
final class RouteFlags {
  @Option(
      names = "--route",
      description =
          "Choose the routes with the plan, where the links form loops, and say how good they are.")
  private boolean route;

  @Option(
      names = "--route-effort",
      paramLabel = "N",
      description =
          "How much work --route may do, from 1 to "
              + Question.MAX_EFFORT
              + " (default: "
              + Question.DEFAULT_EFFORT
              + ").")
  private @Nullable Integer routeEffort;

  @Option(
      names = "--break-loops",
      description = "Keep the shortest-path tree of an edge list with loops or parallel links.")
  private boolean breakLoops;

  @Option(names = "--drop-islands", description = "Leave out what the root cannot reach.")
  private boolean dropIslands;

  @Option(
      names = "--keep-twins",
      description = "Take a link or street that is listed in both directions for two.")
  private boolean keepTwins;

  boolean searches() {
    return route;
  }

  boolean allowsLoops() {
    return route || breakLoops;
  }

  void fill(StudyBuilder study) {
    study.dropIslands(dropIslands).keepTwins(keepTwins).refuseLoops(!allowsLoops());
  }

  Question question(CommandSpec command) {
    if (route && breakLoops) {
      throw CommandFailure.usage(
          "--route and --break-loops each choose the tree. Give one of them.");
    }
    if (routeEffort != null && !route) {
      throw CommandFailure.usage("--route-effort is for --route. Give that too.");
    }
    int effort = Objects.requireNonNullElse(routeEffort, Question.DEFAULT_EFFORT);
    return route
        ? FlagValues.checked(command, () -> Question.bestRatio().withEffort(effort))
        : Question.bestRatio().withShortestPaths();
  }
}
