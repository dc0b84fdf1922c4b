package dev.coppice.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.planning.Explanation.Why;
import dev.coppice.solver.Algorithm;
import dev.coppice.solver.BruteForce;
import dev.coppice.solver.BruteForce.Pruning;
import dev.coppice.solver.Pins;
import dev.coppice.solver.Rate;
import dev.coppice.solver.Sample;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Every figure is checked by applying it, and one millionth less, under brute force. */
class PlanningTest {
  @Test
  void aProfitChangeFlipsItsNodeAndOneMillionthLessDoesNot() {
    Set<Why> reasons = EnumSet.noneOf(Why.class);
    for (long seed : seeds()) {
      Sample sample = modest(seed);
      Objective objective = seed % 2 == 0 ? Objective.MAX_RATIO : Objective.hurdle("0.7");
      SolvedTree solved = new SolvedTree(sample.nodes(), objective, Algorithm.AUTO);
      Explainer explainer = new Explainer(solved, new Rollout(solved));
      byte[] bound = Pins.spread(sample.parent, sample.pins);
      for (int v = 0; v < sample.size(); v++) {
        Explanation e = explainer.explain(Sample.id(v));
        reasons.add(e.reason());
        assertThat(e.inPlan()).as("seed %d", seed).isEqualTo(holds(best(sample, objective), v));
        assertThat(e.profitChange() == null).as("seed %d", seed).isEqualTo(bound[v] != Pins.NONE);
        if (e.profitChange() != null) {
          long change = Amounts.parse(e.profitChange());
          sample.profit[v] += change;
          assertThat(holds(best(sample, objective), v))
              .as("seed %d", seed)
              .isNotEqualTo(e.inPlan());
          sample.profit[v] -= Long.signum(change);
          assertThat(holds(best(sample, objective), v)).as("seed %d", seed).isEqualTo(e.inPlan());
          sample.profit[v] -= change - Long.signum(change);
        }
        Pin pinOfCause = solved.nodes().get(solved.indexOf(e.cause())).pin();
        switch (e.reason()) {
          case REQUIRED, LEADS_TO_REQUIRED -> assertThat(pinOfCause).isEqualTo(Pin.REQUIRED);
          case FORBIDDEN -> assertThat(pinOfCause).isEqualTo(Pin.FORBIDDEN);
          case CUT_OFF ->
              assertThat(explainer.explain(e.cause()).reason()).isEqualTo(Why.FALLS_SHORT);
          default -> assertThat(e.cause()).isEqualTo(e.nodeId());
        }
      }
    }
    assertThat(reasons).containsExactly(Why.values());
  }

  @Test
  void aNodeIsInAtItsEntryRateAndOutOneMillionthAbove() {
    for (long seed : seeds()) {
      Sample sample = modest(seed);
      Rollout rollout = rollout(sample);
      for (int v = 0; v < sample.size(); v++) {
        String entry = rollout.entryRate(v);
        long low = entry == null ? -Long.MAX_VALUE : Amounts.parse(entry);
        long high = entry == null ? Long.MAX_VALUE : low + 1;
        assertThat(holds(BruteForce.hurdle(sample, new Rate(low, Amounts.ONE)), v))
            .as("seed %d", seed)
            .isEqualTo(rollout.phaseOf(v) > 0);
        assertThat(holds(BruteForce.hurdle(sample, new Rate(high, Amounts.ONE)), v))
            .as("seed %d", seed)
            .isEqualTo(entry == null && rollout.phaseOf(v) > 0);
      }
    }
  }

  @Test
  void eachPhaseCompletesThePlanAtItsMarginalRatio() {
    for (long seed : seeds()) {
      Sample sample = Sample.awkward(seed);
      Rollout rollout = rollout(sample);
      List<String> built = new ArrayList<>();
      Rate before = Rate.ALWAYS;
      for (int number = 1; number <= rollout.phases(); number++) {
        Phase phase = rollout.phase(number);
        Rate marginal =
            new Rate(Amounts.parse(phase.marginalProfit()), Amounts.parse(phase.marginalCost()));
        Pruning expected =
            number == 1 ? BruteForce.bestRatio(sample) : BruteForce.hurdle(sample, marginal);
        built.addAll(phase.added());
        assertThat(marginal).as("seed %d", seed).isLessThan(before);
        assertThat(built)
            .as("seed %d", seed)
            .containsExactlyInAnyOrderElementsOf(ids(expected))
            .hasSize(phase.planSize());
        assertThat(List.of(phase.profit(), phase.cost()))
            .containsExactly(Amounts.format(expected.profit()), Amounts.format(expected.cost()));
        before = marginal;
      }
    }
  }

  @Test
  void aBudgetPlanFitsAndItsBoundHoldsForEveryPlanThatFits() {
    int unproved = 0;
    for (long seed : seeds()) {
      Sample sample = modest(seed);
      Rollout rollout = rollout(sample);
      List<Pruning> all = BruteForce.all(sample);
      long least = all.stream().mapToLong(Pruning::cost).min().orElseThrow();
      assertThatThrownBy(() -> LimitedPlan.onFrontier(rollout, least - 1))
          .isInstanceOf(Unanswerable.class)
          .hasMessageContaining(Amounts.format(least));
      for (long budget :
          all.stream()
              .flatMapToLong(p -> LongStream.of(p.cost(), Math.max(least, p.cost() - 1)))
              .distinct()
              .toArray()) {
        BudgetPlan plan = LimitedPlan.onFrontier(rollout, budget).asBudgetPlan();
        long profit = Amounts.parse(plan.profit());
        long most =
            all.stream()
                .filter(p -> p.cost() <= budget)
                .mapToLong(Pruning::profit)
                .max()
                .orElseThrow();
        int nodes =
            IntStream.range(0, sample.size())
                .filter(v -> plan.nodes().contains(Sample.id(v)))
                .map(v -> 1 << v)
                .sum();
        assertThat(all.contains(new Pruning(nodes, profit, Amounts.parse(plan.cost()))))
            .as("seed %d", seed)
            .isTrue();
        assertThat(Amounts.parse(plan.cost())).isLessThanOrEqualTo(budget);
        assertThat(most).as("seed %d", seed).isBetween(profit, Amounts.parse(plan.upperBound()));
        assertThat(plan.optimal()).isEqualTo(plan.profit().equals(plan.upperBound()));
        assertThat(LimitedPlan.onFrontier(rollout, Amounts.parse(plan.cost())).isOptimal())
            .isTrue();
        unproved += most > profit ? 1 : 0;
      }
    }
    assertThat(unproved).isPositive();
  }

  @Test
  void aWhatIfSeesTheVersionOfTheNetworkItCopies() {
    Sample sample = new Sample(2);
    sample.cost[0] = Amounts.ONE;
    sample.profit[1] = -1;
    NetworkHead head =
        new NetworkHead("n", 7, Objective.MAX_RATIO, NetworkHead.start("n").historyHash());
    NetworkEvent event = NetworkEvent.of("n", Change.upsert(Sample.id(1)).withProfit("3"));
    WhatIf result = WhatIf.of(head, sample.nodes(), event.withExpectedVersion(7));
    assertThat(List.of(result.before().profit(), result.after().profit()))
        .containsExactly("0", "3");
    assertThat(result.added()).containsExactly(Sample.id(1));
    assertThat(WhatIf.of(head, sample.nodes(), event.withExpectedVersion(6)).rejection().reason())
        .isEqualTo("VERSION_CONFLICT");
  }

  private static long[] seeds() {
    return LongStream.range(0, 1500).toArray();
  }

  /**
   * An awkward tree with room to change its amounts, in units where quotients do not come out even.
   */
  private static Sample modest(long seed) {
    Sample sample = Sample.awkward(seed);
    for (int v = 0; v < sample.size(); v++) {
      sample.profit[v] = sample.profit[v] % 1009 * 1000;
      sample.cost[v] = sample.cost[v] % 1009 * 1000 + (v == 0 ? 1000 : 0);
    }
    return sample;
  }

  private static Rollout rollout(Sample sample) {
    return new Rollout(new SolvedTree(sample.nodes(), Objective.MAX_RATIO, Algorithm.AUTO));
  }

  private static Pruning best(Sample sample, Objective objective) {
    return objective.rate() == null
        ? BruteForce.bestRatio(sample)
        : BruteForce.hurdle(sample, objective.hurdleRate());
  }

  private static boolean holds(Pruning plan, int node) {
    return (plan.nodes() >> node & 1) == 1;
  }

  private static List<String> ids(Pruning plan) {
    return IntStream.range(0, 31).filter(v -> holds(plan, v)).mapToObj(Sample::id).toList();
  }
}
