package dev.coppice.study;

import dev.coppice.files.network.GraphEditor;
import dev.coppice.files.network.GraphTree;
import dev.coppice.files.network.ParsedNode;
import dev.coppice.files.network.PricedGraph;
import dev.coppice.files.table.FileProblems;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.Pin;
import dev.coppice.network.Reason;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import dev.coppice.planning.Explainer;
import dev.coppice.planning.SolvedTree;
import dev.coppice.planning.WhatIf;
import dev.coppice.routing.RouteQuality;
import dev.coppice.solver.Algorithm;
import dev.coppice.solver.Rate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Answers a question about a tree by changing a copy of its graph, and routing that. */
final class Rerouting {
  private final RoutedTree before;
  private final GraphTree routes;

  Rerouting(RoutedTree before) {
    before.refuseIfSized(NeedsFixedCosts.CHANGE);
    this.before = before;
    this.routes = before.graphTree();
    if (routes.graph().isParentTable()) {
      throw new StudyException(
          "A parent table fixes every route, so there are no others to try. Leave out --reroute.");
    }
    if (before.quality() == null) {
      throw new StudyException(
          before.question.usesShortestPaths
              ? "Shortest paths go round no pin. Route the study without withShortestPaths first."
              : "These routes serve a budget or a target. Ask the tree that Study.route gave.");
    }
  }

  Rerouted whatIf(NetworkEvent event) {
    if (event.replace()) {
      throw new StudyException(
          "An event with \"replace\" brings its own tree, so there is nothing to reroute. Leave out --reroute.");
    }
    // The engine judges all of the event but its changes.
    WhatIf.Refused refused =
        before.whatIf(event.asPart(event.part(), event.parts(), List.of())).rejection();
    if (refused != null) {
      return refusal(refused.reason(), refused.message());
    }
    try {
      GraphChanges changes = new GraphChanges(routes);
      event.changes().forEach(changes::apply);
      Objective objective = event.objective();
      return route(
          changes.finish(),
          objective == null ? before.question : before.question.withObjective(objective));
    } catch (Refusal e) {
      return refusal(e.reason().name(), e.getMessage());
    }
  }

  /**
   * As on one tree, the best plan without the node is a fixed rival, and the node is in when the
   * best plan with it ties at the rival's rate. Here each of the two gets routes of its own.
   */
  Alternative alternative(String nodeId) {
    int row = before.solved().numberOf(nodeId);
    boolean inPlan = before.solved().inPlan(row);
    if (row == 0 || ownPin(row) != Pin.NONE) {
      String why = row == 0 ? "the root, which every plan holds." : ownPin(row) + ".";
      return new Alternative(
          refusal(Reason.PIN_CONFLICT.name(), Text.quote(nodeId) + " is " + why), null, true);
    }
    Objective objective = before.question.objective();
    Rerouted flipped = route(pinned(row, inPlan ? Pin.FORBIDDEN : Pin.REQUIRED), before.question);
    RoutedTree other = flipped.tree();
    if (other == null) {
      return new Alternative(flipped, null, true);
    }

    Rate rival = (inPlan ? other : before).solved().totals();
    RoutedTree holder = inPlan ? before : other;
    Rate rate = before.question.exactHurdle();
    Rate with = holder.solved().totals();
    boolean optimal = isProved(before.quality()) && isProved(other.quality());
    if (rate == null) {
      // The best ratio with the node is not the plan that gains most at the rival's ratio.
      rate = rival;
      RouteChoice choice = new RouteChoice(pinned(row, Pin.REQUIRED));
      optimal &= isProved(choice.choose(before.question, rate, holder.graphTree()));
      with = new SolvedTree(choice.tree().nodes(), objective, Algorithm.AUTO).totalsAt(rate);
    }
    String change = Explainer.profitChange(inPlan, with, rival, rate);
    // Routes that tie or win as things stand need no change at all.
    return new Alternative(flipped, change.startsWith("-") == inPlan ? change : "0", optimal);
  }

  /** A pin that came with the link may not hold on other routes. */
  private Pin ownPin(int row) {
    ParsedNode node = routes.node(row);
    return node == null ? routes.graph().links().pin(routes.link(row)) : node.pin();
  }

  private PricedGraph pinned(int row, Pin pin) {
    GraphEditor editor = new GraphEditor(routes.graph());
    ParsedNode node = routes.node(row);
    if (node == null) {
      editor.setLinkPin(routes.link(row), pin);
    } else {
      editor.setNodePin(node.index, pin);
    }
    return editor.finish();
  }

  private Rerouted route(PricedGraph changed, Question question) {
    RoutedTree after;
    try {
      after = before.studyOf(changed).route(question.withRoutesOf(before), routes);
    } catch (FileProblems e) {
      // The amounts were checked one by one, so only their totals or the pins can be at fault.
      String message =
          e.getMessage().lines().skip(1).map(String::strip).collect(Collectors.joining(" "));
      return refusal(
          (message.contains("limit of 9e12") ? Reason.TOTAL_OUT_OF_RANGE : Reason.PIN_CONFLICT)
              .name(),
          message);
    }
    Map<String, String> was = planParents(before);
    Map<String, String> now = planParents(after);
    return new Rerouted(
        new WhatIf(
            WhatIf.Figures.of(before.solved()),
            WhatIf.Figures.of(after.solved()),
            ids(now, id -> !was.containsKey(id)),
            ids(was, id -> !now.containsKey(id)),
            null),
        ids(now, id -> was.containsKey(id) && !Objects.equals(was.get(id), now.get(id))),
        after);
  }

  private Rerouted refusal(String reason, String message) {
    WhatIf.Figures figures = WhatIf.Figures.of(before.solved());
    return new Rerouted(
        new WhatIf(figures, null, List.of(), List.of(), new WhatIf.Refused(reason, message)),
        List.of(),
        null);
  }

  /** The parent of each node of the plan; for the root, the empty text. */
  private static Map<String, String> planParents(RoutedTree tree) {
    return tree.nodes()
        .filter(TreeNode::inPlan)
        .collect(
            Collectors.toMap(
                TreeNode::id, node -> Objects.requireNonNullElse(node.parentId(), "")));
  }

  private static List<String> ids(Map<String, String> plan, Predicate<String> chosen) {
    return plan.keySet().stream().filter(chosen).sorted(Text.ORDER).toList();
  }

  private static boolean isProved(@Nullable RouteQuality quality) {
    return quality != null && quality.optimal();
  }
}
