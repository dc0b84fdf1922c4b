package dev.coppice.cli.plan;

import dev.coppice.cli.terminal.ListLimit;
import dev.coppice.cli.terminal.TextOutput;
import dev.coppice.planning.RoutingText;
import dev.coppice.planning.WhatIf;
import dev.coppice.routing.RouteQuality;
import dev.coppice.study.RoutedTree;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Says what an answer has to do with the routes. */
final class RoutesText {
  private RoutesText() {}

  /** For an answer that other routes might change. Empty unless the routes were chosen here. */
  static List<String> caveat(RoutedTree tree) {
    return caveat(tree, "");
  }

  /** The same for a command that has {@code --reroute}. */
  static List<String> caveatWithRemedy(RoutedTree tree) {
    return caveat(tree, " --reroute tries others.");
  }

  /** How good a tree's plan is, as a line if it was routed or sized. */
  static List<String> verdict(RoutedTree tree) {
    String sizing = tree.sizingVerdict();
    if (sizing != null) {
      return List.of(sizing);
    }
    RouteQuality quality = tree.quality();
    return quality == null ? List.of() : List.of(RoutingText.sentence(quality));
  }

  /** The nodes that enter and leave a plan, and those that it reaches in another way. */
  static List<String> changes(WhatIf result, List<String> moved, ListLimit limit) {
    List<String> lines = new ArrayList<>();
    if (result.added().isEmpty() && result.removed().isEmpty()) {
      lines.add("No node would enter or leave the plan.");
    }
    lines.addAll(listed(" would enter:", "+ ", result.added(), limit));
    lines.addAll(listed(" would leave:", "- ", result.removed(), limit));
    lines.addAll(listed(" would be reached another way:", "> ", moved, limit));
    return lines;
  }

  static String figures(WhatIf.Figures f) {
    return TextOutput.figures(
        f.objective(), f.profit(), f.cost(), f.ratio(), f.planSize(), f.networkSize());
  }

  private static List<String> caveat(RoutedTree tree, String remedy) {
    RouteQuality quality = tree.quality();
    return quality == null
        ? List.of()
        : List.of(
            RoutingText.background(quality), "This answer holds for those routes only." + remedy);
  }

  private static List<String> listed(String verb, String mark, List<String> ids, ListLimit limit) {
    String heading = ids.size() + (ids.size() == 1 ? " node" : " nodes") + verb;
    return ids.isEmpty()
        ? List.of()
        : Stream.concat(Stream.of(heading), limit.lines(mark, ids).stream()).toList();
  }
}
