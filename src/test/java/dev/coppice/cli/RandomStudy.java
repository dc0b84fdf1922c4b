package dev.coppice.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * A small seeded edge list and node table, in which loops, pins, paying links, costs of connecting,
 * islands and several roots all meet.
 */
public record RandomStudy(String links, String nodes, List<String> flags) {
  public static RandomStudy of(long seed) {
    Random random = new Random(seed * 7919);
    int size = 3 + random.nextInt(6);
    boolean pinned = random.nextInt(3) == 0;
    int spare = random.nextInt(4);

    StringBuilder links = new StringBuilder("from,to,cost,profit,pin\n");
    for (int link = 1; link < size + spare; link++) {
      int end = link < size ? link : random.nextInt(size);
      links.append(
          "n%s,n%s,%s,%s,%s\n"
              .formatted(
                  random.nextInt(link < size ? link : size),
                  end,
                  amount(random, 9),
                  random.nextInt(3) == 0 ? random.nextInt(24) - 4 : 0,
                  pin(random, pinned)));
    }
    boolean island = random.nextInt(5) == 0;
    if (island) {
      links.append("far,away,1,2,\n");
    }

    StringBuilder nodes = new StringBuilder("node,profit,fee,pin\n");
    for (int row = 0; row < size; row++) {
      nodes.append(
          "n%s,%s,%s,%s\n"
              .formatted(
                  random.nextInt(size),
                  amount(random, 30),
                  amount(random, 3),
                  pin(random, pinned)));
    }

    List<String> flags = new ArrayList<>(List.of("--root=n0", "--root-cost=10"));
    flags.add("--node-cost-formula=fee");
    if (random.nextInt(4) == 0) {
      flags.add("--root=n" + (size - 1));
    }
    if (island) {
      flags.add("--drop-islands");
    }
    return new RandomStudy(links.toString(), nodes.toString(), flags);
  }

  /** Now and then with more places than an amount keeps. */
  private static String amount(Random random, int bound) {
    return random.nextInt(bound) + (random.nextInt(6) == 0 ? ".0000004" : "");
  }

  private static String pin(Random random, boolean pinned) {
    return pinned && random.nextInt(5) == 0
        ? (random.nextBoolean() ? "REQUIRED" : "FORBIDDEN")
        : "";
  }
}
