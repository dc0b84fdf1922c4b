import { url } from './api.js';
import { byId, readAmount } from './dom.js';

let shown = null;

byId('stage-budget').oninput = () => showDownloads(shown);

/** Points the downloads at one version, or hides them for null. */
export function showDownloads(summary) {
  shown = summary;
  byId('downloads').hidden = !summary?.networkSize;
  const stageBudget = readAmount(byId('stage-budget'), { optional: true, positive: true });
  for (const format of ['csv', 'geojson', 'html']) {
    if (stageBudget === undefined) byId(format).removeAttribute('href');
    else byId(format).href = url('phases', { network: summary?.networkId, version: summary?.version, format, stageBudget });
  }
}
