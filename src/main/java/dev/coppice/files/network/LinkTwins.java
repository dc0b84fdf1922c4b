package dev.coppice.files.network;

import dev.coppice.files.table.Diagnostics;
import dev.coppice.network.Pin;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds tables that list their links in both directions, as OSMnx does. Routing could build both
 * rows, and so count the profit twice. Elsewhere, opposite rows are just parallel links.
 */
final class LinkTwins {
  private record Direction(int from, int to) {}

  private LinkTwins() {}

  /**
   * Takes the profit off the second row of each pair, in tables where most rows that earn pair up.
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
    Map<Direction, Integer> single = new HashMap<>();
    List<Integer> repeats = new ArrayList<>();
    Map<Integer, Integer> differing = new LinkedHashMap<>();
    for (int link : earning) {
      int a = links.nodeAt(2 * link);
      int b = links.nodeAt(2 * link + 1);
      Integer opposite = a == b ? null : single.remove(new Direction(b, a));
      if (opposite == null) {
        single.putIfAbsent(new Direction(a, b), link);
      } else if (links.cost(link) == links.cost(opposite)
          && links.pin(link) == links.pin(opposite)
          && links.profit(link).compareTo(links.profit(opposite)) == 0) {
        repeats.add(link);
      } else {
        differing.put(link, opposite);
      }
    }
    if (repeats.isEmpty()
        || 4L * (repeats.size() + differing.size()) <= earning.size()
        || repeats.size() < differing.size()) {
      return;
    }
    for (int link : repeats) {
      links.setProfit(link, BigDecimal.ZERO);
      links.setPin(link, links.pin(link) == Pin.REQUIRED ? Pin.NONE : links.pin(link));
    }
    report.note(
        "Counted the profit of "
            + Diagnostics.count(repeats.size(), "link")
            + " once that a table lists in both directions; the first is "
            + links.place(repeats.get(0))
            + ". --keep-twins counts both.");
    differing.forEach(
        (link, opposite) ->
            report.problem(
                "twin",
                links.place(link),
                () ->
                    "this is the link of "
                        + links.place(opposite)
                        + " in the other direction, with another profit, cost or pin. Keep one with --where, or give --keep-twins if both can be built."));
  }
}
