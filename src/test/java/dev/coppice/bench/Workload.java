package dev.coppice.bench;

import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.Node;
import dev.coppice.solver.Sample;
import dev.coppice.solver.Shape;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** Some networks, and an endless stream of single-change events spread over them at random. */
final class Workload {
  private record Member(String id, List<Node> nodes, Sample tree, Edits edits) {}

  private final List<Member> members = new ArrayList<>();
  private final SplittableRandom random = new SplittableRandom(1);

  /** Feeder-shaped networks with 16-byte ids. */
  static Workload of(int networks, int size) {
    Workload workload = new Workload();
    for (int i = 0; i < networks; i++) {
      workload.add("network-" + i, Shape.FEEDER.sample(size, i).nodes());
    }
    return workload;
  }

  Workload add(String id, List<Node> nodes) {
    Sample tree = new Sample(nodes.size());
    Map<String, Integer> numbers = new HashMap<>();
    for (Node node : nodes) {
      int v = numbers.size();
      tree.parent[v] = numbers.getOrDefault(node.parentId(), -1);
      tree.profit[v] = node.profit();
      tree.cost[v] = node.cost();
      numbers.put(node.id(), v);
    }
    members.add(new Member(id, nodes, tree, new Edits(tree, members.size())));
    return this;
  }

  Map<String, Sample> trees() {
    Map<String, Sample> trees = new HashMap<>();
    members.forEach(member -> trees.put(member.id(), member.tree()));
    return trees;
  }

  Iterable<NetworkEvent> imports() {
    return () ->
        members.stream()
            .map(m -> NetworkEvent.of(m.id(), m.nodes().stream().map(Node::toChange).toList()))
            .iterator();
  }

  NetworkEvent next() {
    Member member = members.get(random.nextInt(members.size()));
    return NetworkEvent.of(
        member.id(),
        member
            .edits()
            .nextChange(
                v -> v < member.nodes().size() ? member.nodes().get(v).id() : Sample.id(v)));
  }
}
