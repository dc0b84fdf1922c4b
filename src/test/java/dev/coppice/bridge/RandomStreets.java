package dev.coppice.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.coppice.json.Json;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Node;
import dev.coppice.study.Question;
import dev.coppice.study.RoutedTree;
import dev.coppice.study.Source;
import dev.coppice.study.Study;
import dev.coppice.study.StudyBuilder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A grid of streets with customers, as an edge list or as a map, under seeded edits. */
final class RandomStreets {
  /** Where the rows go. A null row is a tombstone. */
  interface Sink {
    void send(boolean isStreet, String key, @Nullable String row);
  }

  private static final int SIDE = 5;

  private final Random random;
  private final boolean isMap;
  private final Sink sink;
  private final Map<String, List<Object>> streets = new TreeMap<>();
  private final Map<String, List<Object>> buildings = new TreeMap<>();

  RandomStreets(Random random, boolean isMap, Sink sink) {
    this.random = random;
    this.isMap = isMap;
    this.sink = sink;
    for (int corner = 0; corner < SIDE * SIDE; corner++) {
      street(corner, 1, 1 + random.nextInt(9), false);
      street(corner, SIDE, 1 + random.nextInt(9), false);
      building(corner, 1 + random.nextInt(9));
    }
  }

  /** The flags that mean what {@link #solve} does. */
  static List<String> flags(boolean isMap) {
    return List.of(
        "--network",
        "town",
        "--route",
        "--root-cost",
        "5000",
        "--cost-formula",
        "length * price",
        "--profit-formula",
        "homes * 360",
        "--where",
        "not closed",
        isMap ? "--root-at" : "--root",
        isMap ? "9.4999,50.1" : "c0");
  }

  /** The streets at the root, and its customer, stay sound, so that there is always a plan. */
  void edit() {
    int corner = 1 + random.nextInt(SIDE * SIDE - 1);
    int step = random.nextBoolean() ? 1 : SIDE;
    switch (random.nextInt(10)) {
      case 0, 1 -> street(corner, step, 1, true);
      case 2 -> put(true, "s" + corner + "-" + step, null);
      case 3 -> put(false, "c" + corner, null);
      case 4 -> street(corner, step, "dear", false);
      case 5, 6 -> building(corner, random.nextInt(30));
      default -> street(corner, step, 1 + random.nextInt(9), false);
    }
  }

  /** The library's plan for a dump of the sound rows. */
  RoutedTree solve(Objective objective) {
    StudyBuilder study =
        Study.builder()
            .links(
                Source.rows(
                    "streets",
                    header(true),
                    streets.values().stream().filter(row -> !row.contains("dear")).toList()))
            .nodes(Source.rows("buildings", header(false), buildings.values()))
            .rootCost("5000")
            .costFormula("length * price")
            .profitFormula("homes * 360")
            .where("not closed")
            .dropIslands(true);
    return (isMap ? study.rootAt(9.4999, 50.1) : study.root("c0"))
        .read()
        .route(Question.bestRatio().withObjective(objective));
  }

  /** Whether a live network has the dump's nodes, and a plan as good as the dump's. */
  void check(List<Node> live, Objective objective, String description) {
    RoutedTree expected = solve(objective);
    assertThat(expected.bound().optimal()).isTrue();
    assertThat(live)
        .as(description)
        .map(node -> node.id() + "=" + node.profit())
        .containsExactlyInAnyOrderElementsOf(
            expected.nodeList().stream().map(node -> node.id() + "=" + node.profit()).toList());
    List<Node> parentsFirst =
        new ArrayList<>(live.stream().filter(node -> node.parentId() == null).toList());
    for (int i = 0; i < parentsFirst.size(); i++) {
      String id = parentsFirst.get(i).id();
      live.stream().filter(node -> id.equals(node.parentId())).forEach(parentsFirst::add);
    }
    Recommendation plan =
        (Recommendation)
            new Network("check")
                .apply(
                    NetworkEvent.of("check", Node.toChanges(parentsFirst))
                        .withObjective(objective));
    double profit = Double.parseDouble(plan.profit());
    double cost = Double.parseDouble(plan.cost());
    assertThat(
            objective.rate() == null
                ? profit / cost
                : profit - Double.parseDouble(objective.rate()) * cost)
        .as(description)
        .isCloseTo(expected.bound().value(), within(1e-5));
  }

  private void street(int corner, int step, Object price, boolean isClosed) {
    int other = corner + step;
    String id = "s" + corner + "-" + step;
    if (other < SIDE * SIDE && (step == SIDE || other % SIDE > 0)) {
      put(
          true,
          id,
          isMap
              ? List.of(
                  id,
                  "SRID=4326;LINESTRING(" + point(corner, 0) + "," + point(other, 0) + ")",
                  price,
                  isClosed)
              : List.of("c" + corner, "c" + other, 100, price, isClosed));
    }
  }

  private void building(int corner, int homes) {
    String id = "c" + corner;
    put(
        false,
        id,
        isMap
            ? List.of(id, homes, "SRID=4326;POINT(" + point(corner, 0.2) + ")")
            : List.of(id, homes));
  }

  private static String point(int corner, double aside) {
    int row = corner / SIDE;
    return String.format(
        Locale.ROOT,
        "%.5f %.5f",
        9.5 + (corner % SIDE + aside) / 1000,
        50.1 + (row + aside) / 1000);
  }

  private List<String> header(boolean isStreet) {
    if (isStreet) {
      return isMap
          ? List.of("id", "wkt", "price", "closed")
          : List.of("from", "to", "length", "price", "closed");
    }
    return isMap ? List.of("id", "homes", "wkt") : List.of("node", "homes");
  }

  private void put(boolean isStreet, String key, @Nullable List<Object> cells) {
    (isStreet ? streets : buildings).compute(key, (same, old) -> cells);
    Map<String, Object> row = new LinkedHashMap<>();
    for (int i = 0; cells != null && i < cells.size(); i++) {
      row.put(header(isStreet).get(i), cells.get(i));
    }
    sink.send(isStreet, key, cells == null ? null : Json.line(row));
  }
}
