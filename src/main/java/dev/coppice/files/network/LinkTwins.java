package dev.coppice.files.network;

import dev.coppice.files.table.Diagnostics;
import dev.coppice.network.Pin;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds links that a table lists in both directions, as OSMnx does. Routing could build both rows,
 * and so count the profit twice.
 */
final class LinkTwins {
  private record Direction(int from, int to) {
    Direction opposite() {
      return new Direction(to, from);
    }
  }

  /** All that a row says. */
  private record Content(Direction direction, long cost, Pin pin, BigDecimal profit) {
    Content opposite() {
      return new Content(direction.opposite(), cost, pin, profit);
    }
  }

  private LinkTwins() {}

  /**
   * Takes the profit off the second row of each pair that is alike. Opposite rows that differ are
   * asked about if the table seems to list both directions, and are otherwise parallel links.
   */
  static void countOnce(Links links, Diagnostics report) {
    IntStream.range(0, links.size())
        .filter(link -> links.profit(link).signum() > 0)
        .boxed()
        .collect(
            Collectors.groupingBy(
                link -> links.place(link).source(), LinkedHashMap::new, Collectors.toList()))
        .values()
        .forEach(earning -> countOnce(earning, links, report));
  }

  private static void countOnce(List<Integer> earning, Links links, Diagnostics report) {
    IntFunction<Direction> direction =
        link -> new Direction(links.nodeAt(2 * link), links.nodeAt(2 * link + 1));
    Set<Integer> single = new LinkedHashSet<>(earning);
    single.removeIf(link -> links.nodeAt(2 * link) == links.nodeAt(2 * link + 1));
    Map<Integer, Integer> repeats =
        takePairs(
            single,
            link ->
                new Content(
                    direction.apply(link),
                    links.cost(link),
                    links.pin(link),
                    links.profit(link).stripTrailingZeros()),
            Content::opposite);
    Map<Integer, Integer> differing = takePairs(single, direction, Direction::opposite);
    for (int link : repeats.keySet()) {
      links.setProfit(link, BigDecimal.ZERO);
      links.setPin(link, links.pin(link) == Pin.REQUIRED ? Pin.NONE : links.pin(link));
    }
    if (!repeats.isEmpty()) {
      report.note(
          "Counted the profit of "
              + Diagnostics.count(repeats.size(), "link")
              + " once that a table lists in both directions; the first is "
              + links.place(repeats.keySet().iterator().next())
              + ". --keep-twins counts both.");
    }
    boolean mostPairUp = 4L * (repeats.size() + differing.size()) > earning.size();
    List<Integer> parallel = new ArrayList<>();
    differing.forEach(
        (link, opposite) -> {
          if (mostPairUp
              && (repeats.size() >= differing.size() || links.cost(link) == links.cost(opposite))) {
            report.problem(
                "twin",
                links.place(link),
                () ->
                    "this is the link of "
                        + links.place(opposite)
                        + " in the other direction, with another profit, cost or pin. Keep one with --where, or give --keep-twins if both can be built.");
          } else {
            parallel.add(link);
          }
        });
    if (!parallel.isEmpty()) {
      report.note(
          "Took "
              + Diagnostics.count(parallel.size(), "pair")
              + " of rows in opposite directions, such as "
              + links.place(parallel.get(0))
              + ", for parallel links that both earn. If a pair is one link, keep one row with --where.");
    }
  }

  /** Removes the rows whose keys are opposite, and gives the earlier of each pair by the later. */
  private static <K> Map<Integer, Integer> takePairs(
      Set<Integer> rows, IntFunction<K> keyOf, UnaryOperator<K> opposite) {
    Map<K, Deque<Integer>> waiting = new HashMap<>();
    Map<Integer, Integer> pairs = new LinkedHashMap<>();
    for (int row : rows) {
      K key = keyOf.apply(row);
      Deque<Integer> earlier = waiting.get(opposite.apply(key));
      if (earlier == null || earlier.isEmpty()) {
        waiting.computeIfAbsent(key, first -> new ArrayDeque<>(1)).add(row);
      } else {
        pairs.put(row, earlier.remove());
      }
    }
    rows.removeAll(pairs.keySet());
    pairs.values().forEach(rows::remove);
    return pairs;
  }
}
