package dev.coppice.bridge;

import dev.coppice.network.Pin;
import dev.coppice.network.model.Node;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A parent table under random edits, and the networks that it stands for, computed from nothing.
 */
public final class RandomTable {
  public static final List<String> NETWORKS = List.of("north", "south");
  public static final String ROOT = "n0";

  /** A row. Its key is not its id, so ids can change too. A negative cost makes it a bad row. */
  public record Entry(String network, Node node) {}

  /** A change of the row with this key; a null entry deletes it. */
  public record Edit(int key, @Nullable Entry entry) {}

  private final Random random;
  private final int ids;
  private final Map<Integer, Entry> rows = new TreeMap<>();
  private int keys;

  public RandomTable(Random random, int ids) {
    this.random = random;
    this.ids = ids;
  }

  /** Most rows of each network, in any order. */
  public List<Edit> snapshot() {
    List<Edit> edits = new ArrayList<>();
    for (String network : NETWORKS) {
      for (int i = 0; i < ids; i++) {
        put(keys++, new Entry(network, node(i)), edits);
      }
    }
    Collections.shuffle(edits, random);
    return edits;
  }

  /** One statement: an insert, an update, a move between networks, a change of key or a delete. */
  public List<Edit> edit() {
    List<Edit> edits = new ArrayList<>();
    String network = NETWORKS.get(random.nextInt(NETWORKS.size()));
    int number = random.nextInt(ids);
    Node fresh = node(number);
    Integer key = keyOf(network, fresh.id());
    if (key == null) {
      put(keys++, new Entry(network, fresh), edits);
      return edits;
    }
    Node old = rows.get(key).node();
    switch (random.nextInt(8)) {
      case 0 -> put(key, null, edits);
      case 1 -> {
        put(key, null, edits);
        put(keys++, new Entry(network, old), edits);
      }
      case 2 -> {
        String other = NETWORKS.get(1 - NETWORKS.indexOf(network));
        Integer taken = keyOf(other, old.id());
        if (taken != null) {
          put(taken, null, edits);
        }
        put(key, new Entry(other, old), edits);
      }
      case 3, 4 ->
          put(
              key,
              new Entry(
                  network,
                  new Node(
                      old.id(),
                      old.parentId(),
                      fresh.profit(),
                      fresh.cost(),
                      fresh.pin(),
                      fresh.label(),
                      fresh.x(),
                      fresh.y())),
              edits);
      default -> put(key, new Entry(network, fresh), edits);
    }
    return edits;
  }

  /** The edits as several partitions might deliver them: in order for each key, and for no more. */
  public List<Edit> interleaved(List<Edit> edits) {
    List<Deque<Edit>> partitions =
        Stream.<Deque<Edit>>generate(ArrayDeque::new)
            .limit(4)
            .collect(Collectors.toCollection(ArrayList::new));
    edits.forEach(edit -> partitions.get(edit.key() % 4).add(edit));
    List<Edit> order = new ArrayList<>();
    while (order.size() < edits.size()) {
      Edit next = partitions.get(random.nextInt(4)).poll();
      if (next != null) {
        order.add(next);
      }
    }
    return order;
  }

  public int size() {
    return rows.size();
  }

  /** The part of the table that a network's root reaches. */
  public Set<Node> reached(String network) {
    List<Node> usable =
        rows.values().stream()
            .filter(row -> row.network().equals(network) && row.node().cost() >= 0)
            .map(Entry::node)
            .toList();
    Set<Node> reached = new HashSet<>();
    collect(null, false, usable, reached);
    return reached;
  }

  /** A cleared label is an empty one in a network. */
  public static Set<Node> comparable(List<Node> nodes) {
    return nodes.stream()
        .map(
            n ->
                new Node(
                    n.id(),
                    n.parentId(),
                    n.profit(),
                    n.cost(),
                    n.pin(),
                    "".equals(n.label()) ? null : n.label(),
                    n.x(),
                    n.y()))
        .collect(Collectors.toSet());
  }

  private static void collect(
      String parentId, boolean forbidden, List<Node> usable, Set<Node> reached) {
    for (Node node : usable) {
      if (Objects.equals(node.parentId(), parentId) && !(forbidden && node.pin() == Pin.REQUIRED)) {
        reached.add(node);
        collect(node.id(), forbidden || node.pin() == Pin.FORBIDDEN, usable, reached);
      }
    }
  }

  private Integer keyOf(String network, String id) {
    return rows.keySet().stream()
        .filter(
            key -> rows.get(key).network().equals(network) && rows.get(key).node().id().equals(id))
        .findFirst()
        .orElse(null);
  }

  private void put(int key, Entry entry, List<Edit> edits) {
    rows.compute(key, (same, old) -> entry);
    edits.add(new Edit(key, entry));
  }

  /** Most parents have a lower number. The others make cycles, and turn the tree over. */
  private Node node(int number) {
    return new Node(
        "n" + number,
        number == 0 ? null : "n" + random.nextInt(random.nextInt(5) == 0 ? ids : number),
        random.nextInt(3) == 0 ? 0 : random.nextInt(5000) * 10_000L - 5_000_000,
        random.nextInt(30) == 0 ? -1_000_000 : (1 + random.nextInt(900)) * 10_000L,
        number == 0 || random.nextInt(5) > 0
            ? Pin.NONE
            : random.nextBoolean() ? Pin.REQUIRED : Pin.FORBIDDEN,
        random.nextBoolean() ? null : "label " + random.nextInt(3),
        random.nextInt(4) == 0 ? null : random.nextInt(3) + 0.5,
        random.nextInt(4) == 0 ? null : random.nextInt(3) + 0.25);
  }
}
