import { byId, showState } from './dom.js';
import { showNetwork } from './network.js';
import { showOverview } from './overview.js';
import { currentRoute } from './route.js';

let visit = new AbortController();

function navigate() {
  visit.abort();
  visit = new AbortController();
  const route = currentRoute();
  byId('overview').hidden = route != null;
  byId('network').hidden = route == null;
  byId('to-live').hidden = route?.version == null;
  byId('title').textContent = route?.networkId ?? '';
  document.title = route ? `${route.networkId} · Coppice` : 'Coppice';
  showState('Reading…', '');
  if (route) showNetwork(route, visit.signal);
  else showOverview(visit.signal);
}

addEventListener('hashchange', navigate);
navigate();
