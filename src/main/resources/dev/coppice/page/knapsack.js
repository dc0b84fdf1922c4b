// The best plan for a budget, for a report, which has no service to ask. It is the method of the Java
// package solver.knapsack without its branching: fix nodes by their penalties at the frontier's rate,
// and decide the others with Pareto lists. Amounts are BigInt millionths, and work is counted.

const WORK = 4_000_000;
const FIRST_ROUND = 64n;
const RATE_FACTORS = [9000n, 3000n, 1500n, 1125n, 1030n, 1008n, 1002n];
const NOTHING = { profit: 0n, cost: 0n };

const max = (a, b) => (a > b ? a : b);
const min = (a, b) => (a < b ? a : b);
const gcd = (a, b) => (b === 0n ? max(a, -a) : gcd(b, a % b));
const surplus = (rate, profit, cost) => profit * rate.cost - rate.profit * cost;

/**
 * @param nodes parents first, each with `parent` (an index), `profit`, `cost` and `entry`: the first plan
 *   of the frontier that holds it, or -1
 * @param frontier the `profit` and `cost` of each of those plans, the first of which fits the budget
 * @returns the plan's `profit` and `cost`, whether each node is `chosen`, and an `upperBound` on profit
 */
export function fillBudget(nodes, frontier, budget, work = WORK) {
  const earns = (at) => at < frontier.length && frontier[at].profit > frontier[at - 1].profit;
  let lower = 0;
  while (earns(lower + 1) && frontier[lower + 1].cost <= budget) lower++;
  const start = { ...frontier[lower], chosen: nodes.map(({ entry }) => entry >= 0 && entry <= lower) };
  if (!earns(lower + 1)) return { ...start, upperBound: start.profit };
  const rate = { profit: frontier[lower + 1].profit - start.profit, cost: frontier[lower + 1].cost - start.cost };
  const plan = new Search(nodes, start, rate, budget, work).run();
  nodes.forEach(({ parent, profit, cost, entry }, v) => {
    plan.chosen[v] ||= entry >= 0 && cost === 0n && profit === 0n && plan.chosen[parent];
  });
  return plan;
}

class Search {
  #nodes;
  #start;
  #rate;
  #budget;
  #work;
  #best;

  /** All profits differ by multiples of this. */
  #step;

  /** The least surplus that is lost by deciding a node otherwise than `start` does; null if it is pinned. */
  #penalty;

  constructor(nodes, start, rate, budget, work) {
    this.#nodes = nodes;
    this.#best = this.#start = start;
    this.#rate = rate;
    this.#budget = budget;
    this.#work = work;
    this.#step = nodes.reduce((step, { entry, profit }) => (entry > 0 ? gcd(profit, step) : step), 0n);
    const branch = nodes.map(({ profit, cost }) => surplus(rate, profit, cost));
    for (let v = nodes.length - 1; v > 0; v--) {
      if (nodes[v].entry > 0) branch[nodes[v].parent] += max(0n, branch[v]);
    }
    const penalty = (this.#penalty = nodes.map(() => null));
    nodes.forEach(({ parent, entry }, v) => {
      if (entry <= 0) return;
      if (start.chosen[v]) penalty[v] = min(branch[v], penalty[parent] ?? branch[v]);
      else penalty[v] = max(0n, -branch[v]) + (start.chosen[parent] ? 0n : penalty[parent]);
    });
  }

  /** Aims just below the bound, where few nodes are in doubt, and three times deeper after each miss. */
  run() {
    const step = this.#step;
    const steps = ((this.#budget - this.#start.cost) * this.#rate.profit) / this.#rate.cost / step;
    let bound = this.#start.profit + steps * step;
    for (let depth = steps / FIRST_ROUND ** 2n; bound > this.#best.profit; depth = 3n * depth + 1n) {
      const aim = max(bound - depth * step, this.#best.profit + step);
      if (!this.#round(() => ({ profit: max(aim, this.#best.profit + step), cost: this.#budget }))) {
        return { ...this.#best, upperBound: bound };
      }
      bound = aim - step;
    }
    this.#round(() => ({ profit: this.#best.profit, cost: this.#best.cost - 1n }));
    return { ...this.#best, upperBound: this.#best.profit };
  }

  /** Looks for plans with the profit and the cost that are wanted. False if the work ran out. */
  #round(wanted) {
    let goal = wanted();
    const { fixed, base, core } = this.#fix(goal);
    const rates = ratesAround(this.#rate);
    this.#work -= this.#nodes.length / 8 + core.length * rates.length;
    const rows = completions(core, rates);
    const advance = (plans, place, taken) => {
      const kept = [];
      const row = rows[place];
      const added = taken ?? NOTHING;
      let fitting = 0;
      for (const plan of plans) {
        const next = { profit: plan.profit + added.profit, cost: plan.cost + added.cost };
        if (next.cost > goal.cost) break;
        next.taken = taken ? { node: taken.node, before: plan.taken } : plan.taken;
        while (next.cost + row[fitting].cost > goal.cost) fitting++;
        if (this.#offer(fixed, next, row[fitting])) goal = wanted();
        const reaches = (r) => surplus(rates[r], next.profit + row[r].profit - goal.profit, next.cost + row[r].cost - goal.cost) >= 0n;
        if (reaches(fitting) && (fitting === 0 || reaches(fitting - 1))) kept.push(next);
      }
      this.#work -= plans.length;
      return kept;
    };
    const waiting = new Map();
    let plans = advance([base], 0, null);
    for (let place = 0; place < core.length && this.#work > 0; place++) {
      const { end } = core[place];
      plans = merge(plans, waiting.get(place) ?? []);
      waiting.delete(place);
      waiting.set(end, merge(waiting.get(end) ?? [], advance(plans, end, null)));
      plans = advance(plans, place + 1, core[place]);
    }
    return this.#work > 0;
  }

  /** The nodes that every plan with this goal holds, their totals, and those in doubt in preorder. */
  #fix(goal) {
    const start = this.#start;
    const spare = surplus(this.#rate, start.profit - goal.profit, start.cost - goal.cost);
    const inDoubt = this.#penalty.map((penalty) => penalty !== null && penalty <= spare);
    const fixed = start.chosen.map((chosen, v) => chosen && !inDoubt[v]);
    const base = { profit: start.profit, cost: start.cost, taken: null };
    const below = new Map([[-1, []]]);
    this.#nodes.forEach(({ parent, profit, cost }, v) => {
      if (!inDoubt[v]) return;
      below.set(v, []);
      below.get(inDoubt[parent] ? parent : -1).push(v);
      if (start.chosen[v]) Object.assign(base, { profit: base.profit - profit, cost: base.cost - cost });
    });
    // The closest calls come first, so they go on the stack last. An entry ends its branch when it is met again.
    const stacked = (v) => below.get(v).sort((a, b) => Number(this.#penalty[b] - this.#penalty[a]));
    const core = [];
    for (const stack = stacked(-1); stack.length > 0; ) {
      const top = stack.pop();
      if (typeof top === 'number') {
        core.push({ node: top, profit: this.#nodes[top].profit, cost: this.#nodes[top].cost });
        stack.push(core.at(-1));
        for (const child of stacked(top)) stack.push(child);
      } else {
        top.end = core.length;
      }
    }
    return { fixed, base, core };
  }

  /** Takes a partial plan with its completion, if that earns more than the best, or as much for less. */
  #offer(fixed, partial, rest) {
    const profit = partial.profit + rest.profit;
    const cost = partial.cost + rest.cost;
    if (profit < this.#best.profit || (profit === this.#best.profit && cost >= this.#best.cost)) return false;
    const chosen = fixed.slice();
    for (const list of [partial.taken, rest.taken]) {
      for (let at = list; at; at = at.before) chosen[at.node] = true;
    }
    this.#work -= chosen.length / 64;
    this.#best = { profit, cost, chosen };
    return true;
  }
}

/** From zero to beyond any branch's, and closest around one rate. */
function ratesAround(rate) {
  const times = (above, below) => ({ profit: rate.profit * above, cost: rate.cost * below });
  return [
    { profit: 0n, cost: 1n },
    ...RATE_FACTORS.map((factor) => times(1000n, factor)),
    rate,
    ...RATE_FACTORS.map((factor) => times(factor, 1000n)).reverse(),
    { profit: 1n << 64n, cost: 1n },
  ];
}

/** For each place of the preorder and each rate, the best way to finish a plan. */
function completions(core, rates) {
  const rows = new Array(core.length + 1).fill(rates.map(() => NOTHING));
  for (let place = core.length - 1; place >= 0; place--) {
    const { node, profit, cost, end } = core[place];
    rows[place] = rates.map((rate, r) => {
      const [next, skip] = [rows[place + 1][r], rows[end][r]];
      const take = { profit: profit + next.profit, cost: cost + next.cost, taken: { node, before: next.taken } };
      return surplus(rate, take.profit - skip.profit, take.cost - skip.cost) > 0n ? take : skip;
    });
  }
  return rows;
}

/** Merges two lists by rising cost, without the plans that another beats. */
function merge(a, b) {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  const merged = [];
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    const first = j === b.length || (i < a.length && (a[i].cost < b[j].cost || (a[i].cost === b[j].cost && a[i].profit >= b[j].profit)));
    const plan = first ? a[i++] : b[j++];
    if (merged.length === 0 || plan.profit > merged.at(-1).profit) merged.push(plan);
  }
  return merged;
}
