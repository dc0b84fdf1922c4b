package dev.coppice.cli.plan;

import dev.coppice.cli.options.TreeSource;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.files.map.NetworkMap;
import dev.coppice.files.network.LoadedNetwork;
import dev.coppice.files.report.ReportSource;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.network.model.Node;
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

  /** With all that an answer in this format needs. */
  static PlanInput forFormat(ResultFormat format, TreeSource source, Terminal terminal) {
    if (format == ResultFormat.HTML) {
      source.listFiles();
    }
    return new PlanInput(source, terminal);
  }

  NetworkHead head() {
    return loaded.head();
  }

  List<Node> nodes() {
    return loaded.nodes();
  }

  SolvedTree solve(Algorithm algorithm) {
    return source.study(loaded, algorithm);
  }

  /** Null unless the routes were chosen with the plan. */
  @Nullable RouteQuality routing() {
    LoadedNetwork file = loaded.file();
    return file == null ? null : file.routing();
  }

  /** Null unless the tree came from a map. */
  @Nullable NetworkMap map() {
    LoadedNetwork file = loaded.file();
    return file == null ? null : file.map();
  }

  /** For an answer that other routes might change. Empty unless the routes were chosen here. */
  List<String> caveat() {
    RouteQuality routing = routing();
    return routing == null
        ? List.of()
        : List.of(RoutingText.background(routing), "This answer holds for those routes only.");
  }

  ReportSource reportSource() {
    LoadedNetwork file = loaded.file();
    return file == null ? ReportSource.of(head()) : ReportSource.of(file);
  }
}
