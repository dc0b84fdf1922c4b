import { byId } from './dom.js';
import { amount, count, ratio, rounded } from './format.js';

/** Shows a plan's totals, or blanks for null. */
export function showFigures(summary) {
  const set = (id, text) => (byId(id).textContent = summary ? text(summary) : '');
  set('ratio', (s) => ratio(s.ratio));
  set('hurdle', (s) => (s.objective.rate == null ? '' : `hurdle ${amount(s.objective.rate)}`));
  for (const id of ['profit', 'cost']) {
    set(id, (s) => rounded(s[id]));
    byId(id).title = summary ? amount(summary[id]) : '';
  }
  set('plan-size', (s) => count(s.planSize));
  set('network-size', (s) => `of ${count(s.networkSize)}`);
}
