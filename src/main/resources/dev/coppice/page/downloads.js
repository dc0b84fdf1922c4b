import { url } from './api.js';
import { byId, readAmount } from './dom.js';

let shown = [null, null];

byId('stage-budget').oninput = byId('stage-fill').onchange = () => showDownloads(...shown);

/**
 * Points the downloads at what is on screen, or hides them for a null summary.
 *
 * @param corner the plan that the slider has moved to, or null for the version's own plan and its roll-out
 */
export function showDownloads(summary, corner) {
  shown = [summary, corner];
  byId('downloads').hidden = !summary?.networkSize;
  const stageBudget = readAmount(byId('stage-budget'), { optional: true, positive: true, budget: true });
  byId('stage-budget').disabled = corner != null;
  byId('stage-fill').disabled = corner != null || !stageBudget;
  const [route, question] = questionFor(corner, stageBudget);
  for (const format of ['csv', 'geojson', 'html']) {
    if (!corner && stageBudget === undefined) byId(format).removeAttribute('href');
    else byId(format).href = url(route, { network: summary?.networkId, version: summary?.version, format, ...question });
  }
}

function questionFor(corner, stageBudget) {
  if (!corner) return ['phases', { stageBudget, fill: stageBudget && byId('stage-fill').checked ? true : null }];
  return corner.budget == null ? ['view/corner', { cost: corner.cost }] : ['budget', { budget: corner.budget, fill: true }];
}
