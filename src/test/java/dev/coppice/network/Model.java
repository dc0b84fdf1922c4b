package dev.coppice.network;

import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Text;
import dev.coppice.solver.Algorithm;
import dev.coppice.solver.Decision;
import dev.coppice.solver.Plan;
import dev.coppice.solver.Rate;
import dev.coppice.solver.Sample;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** The contract written naively, on a map that is copied for each event and solved afresh. */
public final class Model {
  /** A fresh solve. */
  public record Solved(List<String> plan, String profit, String cost) {}

  private TreeMap<String, Node> nodes = new TreeMap<>();
  private Objective objective = Objective.MAX_RATIO;

  public Map<String, Node> nodes() {
    return nodes;
  }

  /** Returns whether the event is valid. */
  public boolean apply(NetworkEvent event) {
    TreeMap<String, Node> next = event.replace() ? new TreeMap<>() : new TreeMap<>(nodes);
    if (!event.changes().stream().allMatch(change -> apply(next, change)) || !isValid(next)) {
      return false;
    }
    nodes = next;
    objective = Objects.requireNonNullElse(event.objective(), objective);
    return true;
  }

  public Solved solve() {
    if (nodes.isEmpty()) {
      return new Solved(List.of(), "0", "0");
    }
    Map<String, List<Node>> children = new HashMap<>();
    nodes
        .values()
        .forEach(n -> children.computeIfAbsent(n.parentId(), k -> new ArrayList<>()).add(n));
    List<Node> order = new ArrayList<>(children.get(null));
    Sample sample = new Sample(nodes.size());
    for (int v = 0; v < order.size(); v++) {
      Node node = order.get(v);
      sample.profit[v] = node.profit();
      sample.cost[v] = node.cost();
      sample.pins[v] = node.pin().code();
      for (Node child : children.getOrDefault(node.id(), List.of())) {
        sample.parent[order.size()] = v;
        order.add(child);
      }
    }
    Rate hurdle = objective.hurdleRate();
    Plan plan =
        hurdle == null
            ? Algorithm.LINEAR.solve(sample.tree())
            : Decision.hurdle(sample.tree(), hurdle);
    return new Solved(
        IntStream.range(0, order.size())
            .filter(plan::contains)
            .mapToObj(v -> order.get(v).id())
            .sorted(Text.ORDER)
            .toList(),
        Amounts.format(plan.totals().profit()),
        Amounts.format(plan.totals().cost()));
  }

  private static boolean apply(Map<String, Node> nodes, Change change) {
    String id = change.nodeId();
    Node old = nodes.get(id);
    if (change.op() == Change.Op.REMOVE) {
      nodes.keySet().stream()
          .filter(other -> isUnder(nodes, other, id))
          .toList()
          .forEach(nodes::remove);
      return old != null;
    }
    String parent = change.parentId();
    if (parent != null && (!nodes.containsKey(parent) || isUnder(nodes, parent, id))) {
      return false;
    }
    if (old == null) {
      if (change.cost() == null || (parent == null && !nodes.isEmpty())) {
        return false;
      }
      old = new Node(id, null, 0, 0, Pin.NONE, null, null, null);
    }
    Node node =
        new Node(
            id,
            either(parent, old.parentId()),
            change.profit() == null ? old.profit() : Amounts.parse(change.profit()),
            change.cost() == null ? old.cost() : Amounts.parse(change.cost()),
            either(change.pin(), old.pin()),
            either(change.label(), old.label()),
            either(change.x(), old.x()),
            either(change.y(), old.y()));
    nodes.put(id, node);
    return node.cost() >= 0;
  }

  private static boolean isValid(Map<String, Node> nodes) {
    for (Node node : nodes.values()) {
      if (node.parentId() == null && node.cost() == 0) {
        return false;
      }
      if (node.parentId() == null || node.pin() == Pin.REQUIRED) {
        for (String v = node.id(); v != null; v = nodes.get(v).parentId()) {
          if (nodes.get(v).pin() == Pin.FORBIDDEN) {
            return false;
          }
        }
      }
    }
    return inRange(nodes, Node::cost) && inRange(nodes, node -> Math.abs(node.profit()));
  }

  private static boolean inRange(Map<String, Node> nodes, ToLongFunction<Node> amount) {
    return nodes.values().stream()
            .map(n -> BigInteger.valueOf(amount.applyAsLong(n)))
            .reduce(BigInteger.ZERO, BigInteger::add)
            .compareTo(BigInteger.valueOf(Limits.TOTAL))
        <= 0;
  }

  private static boolean isUnder(Map<String, Node> nodes, String id, String ancestor) {
    String v = id;
    while (v != null && !v.equals(ancestor)) {
      v = nodes.get(v).parentId();
    }
    return v != null;
  }

  private static <T> T either(T given, T otherwise) {
    return given != null ? given : otherwise;
  }
}
