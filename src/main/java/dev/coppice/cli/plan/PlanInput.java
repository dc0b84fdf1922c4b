package dev.coppice.cli.plan;

import dev.coppice.cli.options.TreeSource;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.files.report.Drawing;
import dev.coppice.files.report.ReportSource;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Text;
import dev.coppice.planning.RoutingText;
import dev.coppice.planning.SolvedTree;
import dev.coppice.routing.RouteQuality;
import dev.coppice.solver.Algorithm;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The tree that a question is about, and what is known of how it was made. */
final class PlanInput {
  private final TreeSource source;
  private final TreeSource.Loaded loaded;

  PlanInput(TreeSource source, Terminal terminal) {
    this.source = source;
    loaded = source.load(terminal);
  }

  NetworkHead head() {
    return loaded.head();
  }

  List<Node> nodes() {
    return loaded.nodes();
  }

  SolvedTree solve(Algorithm algorithm) {
    if (nodes().isEmpty()) {
      throw CommandFailure.refused(
          "The network "
              + Text.quote(head().networkId())
              + " is empty. Import a tree, or look at an earlier version with 'coppice replay'.");
    }
    return new SolvedTree(nodes(), head().objective(), algorithm);
  }

  /** Null unless the routes were chosen with the plan. */
  @Nullable RouteQuality routing() {
    return null;
  }

  /** For an answer that other routes might change. Empty unless the routes were chosen here. */
  List<String> caveat() {
    RouteQuality routing = routing();
    return routing == null
        ? List.of()
        : List.of(RoutingText.background(routing), "This answer holds for those routes only.");
  }

  ReportSource reportSource() {
    return source.isFile()
        ? new ReportSource("file", List.of(), null, Drawing.Streets.NONE)
        : ReportSource.of(head());
  }
}
