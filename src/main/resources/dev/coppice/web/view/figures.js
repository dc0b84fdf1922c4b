import { url } from './api.js';
import { byId } from './dom.js';
import { amount, clip, count, moment, ratio } from './format.js';

/** Shows one version's totals and links to its downloads, or blanks for null. */
export function showFigures(summary) {
  const set = (id, text) => (byId(id).textContent = summary ? text(summary) : '');
  set('ratio', (s) => ratio(s.ratio));
  set('hurdle', (s) => (s.objective.rate == null ? '' : `hurdle ${amount(s.objective.rate)}`));
  set('profit', (s) => amount(s.profit));
  set('cost', (s) => amount(s.cost));
  set('plan-size', (s) => count(s.planSize));
  set('network-size', (s) => `of ${count(s.networkSize)}`);
  set('version', (s) => count(s.version));
  set('event', (s) => [moment(s.timestamp), clip(s.eventId ?? '', 14)].filter(Boolean).join(' · '));
  byId('downloads').hidden = !summary?.networkSize;
  for (const format of ['csv', 'geojson']) {
    byId(format).href = url('phases', { network: summary?.networkId, version: summary?.version, format });
  }
}
