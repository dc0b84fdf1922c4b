package dev.coppice.files.network;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * A tree rounds a node's amounts together with those of its link. This gives the millionths, -1, 0
 * or 1, by which that differs from rounding each alone. At a hard limit, one of them can decide.
 */
public final class JointRounding {
  private static final int PLACES = 6;

  private JointRounding() {}

  public static int ofProfit(Links links, int link, ParsedNode end) {
    return difference(links.profit(link), end.profit());
  }

  public static int ofCost(Links links, int link, ParsedNode end) {
    return difference(links.cost(link), links.costRemainder(link), end.ownCost());
  }

  /** For a node that hangs by no link, such as the root. */
  public static int ofCost(ParsedNode node) {
    return difference(node.cost(), node.costRemainder(), node.ownCost());
  }

  private static int difference(long rounded, @Nullable BigDecimal remainder, BigDecimal own) {
    BigDecimal cost = BigDecimal.valueOf(rounded, PLACES);
    return difference(remainder == null ? cost : cost.add(remainder), own);
  }

  private static int difference(BigDecimal a, BigDecimal b) {
    if (a.signum() == 0 || b.signum() == 0 || Math.max(a.scale(), b.scale()) <= PLACES) {
      return 0;
    }
    return round(a.add(b)).compareTo(round(a).add(round(b)));
  }

  private static BigDecimal round(BigDecimal amount) {
    return amount.setScale(PLACES, RoundingMode.HALF_EVEN);
  }
}
