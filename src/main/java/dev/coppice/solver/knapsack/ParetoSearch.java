package dev.coppice.solver.knapsack;

import dev.coppice.solver.Rate;
import dev.coppice.solver.Work;
import dev.coppice.solver.knapsack.ParetoList.Departure;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Finds the best plan that reaches a score, by dynamic programming along a tree's preorder. Each
 * place has a {@link ParetoList} of the partial plans that arrive there, so every merge is linear.
 * A plan is dropped as soon as its {@link Completions} show that it cannot reach the score.
 *
 * <p>Lists that outgrow the work or the memory are thinned. The search then still finds good plans,
 * but proves nothing.
 */
final class ParetoSearch {
  private static final int MAX_WIDTH = 1 << 17;

  /** The room for plans that have skipped a branch and wait at its end. Each takes 20 bytes. */
  private static final int MAX_WAITING = 1 << 21;

  private record Waiting(int place, ParetoList plans) {}

  private final ReducedTree tree;
  private final Relaxation relaxation;
  private final Completions completions;
  private final Incumbent best;
  private final Work work;
  private final long allowance;

  /** The nearest place is on top. */
  private final Deque<Waiting> waiting = new ArrayDeque<>();

  private long waitingRoom = MAX_WAITING;
  private long aim;
  private long minProfit;
  private long maxCost;
  private boolean complete = true;

  ParetoSearch(ReducedTree tree, Relaxation relaxation, Incumbent best, Work work) {
    this.tree = tree;
    this.relaxation = relaxation;
    this.best = best;
    this.work = work;
    completions = new Completions(tree, relaxation.rate, work);
    allowance = work.left();
  }

  /** Returns true if no plan is left that reaches the score and beats the incumbent. */
  boolean run(long score) {
    aimAt(score);
    ParetoList start = new ParetoList(1);
    start.add(0, 0, null);
    ParetoList plans = advance(start, 0, true);
    for (int place = 1; place < tree.size(); place++) {
      plans = withinMeans(plans.merge(arrivalsAt(place)), place);
      if (plans.size > 0) {
        int end = completions.end[place];
        ParetoList skipped = advance(plans, place, false).merge(arrivalsAt(end));
        skipped = withinMeans(skipped, place);
        waiting.push(new Waiting(end, skipped));
        waitingRoom -= skipped.cost.length;
        plans = advance(plans, place, true);
      }
    }
    return complete;
  }

  private void aimAt(long score) {
    aim = score;
    minProfit = relaxation.minProfit(score);
    maxCost = relaxation.maxCost(score);
  }

  private ParetoList arrivalsAt(int place) {
    if (waiting.isEmpty() || waiting.element().place != place) {
      return ParetoList.EMPTY;
    }
    ParetoList plans = waiting.pop().plans;
    waitingRoom += plans.cost.length;
    work.spend(plans.size);
    return plans;
  }

  /** Half of the work is spent freely. The rest is spread over the places that are left. */
  private ParetoList withinMeans(ParetoList plans, int place) {
    long width = Math.min(MAX_WIDTH, waitingRoom / 8);
    if (!complete || work.left() < allowance / 2 + 1) {
      width = Math.min(width, work.left() / 4 / (tree.size() - place));
    }
    if (plans.size <= Math.max(1, width)) {
      return plans;
    }
    complete = false;
    return plans.thin((int) Math.max(1, width), relaxation.rate);
  }

  /** Takes or skips the node at a place, and keeps the plans that may still reach the aim. */
  private ParetoList advance(ParetoList plans, int place, boolean take) {
    work.spend(plans.size + 4L);
    int next = take ? place + 1 : completions.end[place];
    long addedProfit = take ? tree.profit[completions.node[place]] : 0;
    long addedCost = take ? tree.cost[completions.node[place]] : 0;
    boolean departs = place > 0 && take != completions.takes(place, completions.centre);
    int row = next * completions.rates.length;
    ParetoList kept = new ParetoList(plans.size);
    // The lowest rate whose completion fits. Plans get dearer along the list, so it only rises.
    int fitting = 0;
    for (int i = 0; i < plans.size && plans.cost[i] + addedCost <= maxCost; i++) {
      long profit = plans.profit[i] + addedProfit;
      long cost = plans.cost[i] + addedCost;
      while (cost + completions.cost[row + fitting] > maxCost) {
        fitting++;
      }
      Departure last = plans.departures[i];
      boolean hopeful = true;
      for (int r = Math.max(0, fitting - 1); r <= fitting; r++) {
        long wholeProfit = profit + completions.profit[row + r];
        long wholeCost = cost + completions.cost[row + r];
        if (best.isBeatenBy(wholeProfit, wholeCost)) {
          adopt(
              new Rate(wholeProfit, wholeCost),
              departs ? new Departure(place, last) : last,
              next,
              r);
        }
        hopeful &=
            completions.rates[r].surplusSign(wholeProfit - minProfit, wholeCost - maxCost) >= 0;
      }
      if (hopeful) {
        kept.add(profit, cost, departs ? new Departure(place, last) : last);
      }
    }
    return kept;
  }

  private void adopt(Rate totals, @Nullable Departure last, int place, int rate) {
    best.offer(totals.profit(), totals.cost(), () -> tree.expand(nodesOf(last, place, rate)));
    aimAt(Math.max(aim, best.score() + 1));
  }

  /** The plan that makes these departures before a place, and follows a rate from there. */
  private boolean[] nodesOf(@Nullable Departure last, int from, int rate) {
    boolean[] departs = new boolean[tree.size()];
    for (Departure at = last; at != null; at = at.before) {
      departs[at.place] = true;
    }
    boolean[] chosen = new boolean[tree.size()];
    chosen[0] = true;
    for (int place = 1; place < tree.size(); ) {
      boolean take =
          completions.takes(place, place < from ? completions.centre : rate) != departs[place];
      chosen[completions.node[place]] = take;
      place = take ? place + 1 : completions.end[place];
    }
    return chosen;
  }
}
