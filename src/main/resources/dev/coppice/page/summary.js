import { byId, element } from './dom.js';
import { count, roughRatio } from './format.js';
import { counted, distance, percent, plain, years } from './wording.js';

/** The paragraph and the tiles at the head of a report. Both are about the one recommended plan. */
export function showSummary(costing, words) {
  byId('lead').textContent = [...(costing.plan.investment ? asInvestment(costing, words) : asRatio(costing, words)), ...costing.grounds].join(' ');
  byId('tiles').replaceChildren(
    ...tiles(costing, words).filter(Boolean).map(([name, value, aside, tone = '']) =>
      element('div', { class: tone }, element('dt', {}, name), element('dd', {}, value), aside ? element('dd', { class: 'aside' }, aside) : null)),
  );
}

function asInvestment({ plan, discounting }, words) {
  const { npv, payback, subsidy, breakEven } = plan.investment;
  if (plan.customers === 0 && Number(plan.profit) === 0) return [`No ${words.customer} is connected, so the ${words.money(plan.cost)} that it costs would earn nothing.`];
  const paysBack = payback != null && payback <= plan.investment.years;
  return [
    `It costs ${words.money(plan.cost)} to build and brings in ${words.money(plan.profit)} a year${paysBack ? `, so it pays for itself in ${years(payback)}` : ''}.`,
    Number(subsidy) > 0
      ? `Discounted at ${discounting}, it does not pay: it needs a subsidy of ${words.money(subsidy)} to break even.`
      : `Discounted at ${discounting}, it is worth ${words.money(npv)} more than it costs, and would still break even on ${percent(Math.ceil(100 * breakEven) / 100, 0)} of that income.`,
  ];
}

function asRatio({ plan }, words) {
  if (!words.isMoney) return [`Its profit is ${plain(plan.profit)} and its cost ${plain(plan.cost)}. Each is in the unit of the data, so they are compared as a ratio and not subtracted.`];
  return [
    `It costs ${words.money(plan.cost)} to build and brings in ${words.money(plan.profit)}.`,
    ...(plan.ratio > 0 && plan.ratio < 1 ? [`If that income comes each year, it pays for itself in ${years(1 / plan.ratio)}.`] : []),
  ];
}

function tiles({ plan, customers, discounting }, words) {
  const { quantities, investment } = plan;
  const each = (total) => plan.customers > 0 && `${words.money(total / plan.customers)} for each ${words.customer}`;
  const running = Number(plan.runningCost) > 0 && `after ${words.money(plan.runningCost)} to run it`;
  return [
    customers > 0 && [words.customers, count(plan.customers), `of ${count(customers)}, or ${percent(plan.customers / customers, 0)}`],
    quantities?.length != null && ['Trench', distance(quantities.length), plan.customers > 0 && `${distance(quantities.length / plan.customers)} for each ${words.customer}`],
    [words.cost, words.money(plan.cost), each(plan.cost)],
    [words.profit, words.money(plan.profit), running || each(plan.profit)],
    investment && ['Payback', years(investment.payback), investment.irr != null && `a return of ${percent(investment.irr)} a year`],
    investment
      ? ['Net present value', words.money(investment.npv), `at ${discounting}`, investment.npv < 0 ? 'loss' : 'gain']
      : [`${words.profit} to ${words.cost.toLowerCase()}`, roughRatio(plan.ratio), `from ${counted(plan.nodes, 'node')}`, 'gain'],
  ];
}
