import { get, poll } from './api.js';
import { showFrontier, showHistory } from './charts.js';
import { byId, showState } from './dom.js';
import { Drawing } from './drawing.js';
import { showExplanation, showHint, showRemark } from './explanation.js';
import { showFigures } from './figures.js';
import { count } from './format.js';
import { showRejections } from './rejections.js';
import { linkTo } from './route.js';
import { unpack } from './scene.js';
import { searchBox } from './search.js';

// The figures, the drawing, the frontier, searches and explanations all come from `scene`'s version.
let network = null;
let scene = null;
let status = null;
let selectedId = null;
let explaining = new AbortController();

const drawing = new Drawing((id) => select(id, id, false));
const find = (text, signal) => get('view/search', { ...onScreen(), text }, signal);
const clearSearch = searchBox(find, (match) => select(match.nodeId, match.drawnAs, true));
const onScreen = () => ({ network, version: scene?.summary.version });

new ResizeObserver(showCharts).observe(byId('history'));
byId('earlier').onclick = () => goTo(Number(byId('go-to').value) - 1);
byId('later').onclick = () => goTo(Number(byId('go-to').value) + 1);
byId('go-to').onchange = (event) => goTo(Math.round(Number(event.target.value)));

/** Shows a network, live or at a version, until the signal ends it. */
export function showNetwork({ networkId, version }, signal) {
  if (networkId !== network) reset(networkId);
  byId('to-live').href = linkTo(network);
  byId('go-to').value = version ?? scene?.summary.version ?? '';
  let shown = null;
  poll(signal, async () => {
    const [news, { rejections }] = await Promise.all([
      get('view/status', { network }, signal),
      get('rejections', { network }, signal),
    ]);
    const moved = news.latest.version !== status?.latest.version;
    status = news;
    if (shown && startedOver(shown.summary, news.latest)) shown = null;
    showRejections(byId('rejections'), rejections, false);
    if (!scene && !version) showFigures(status.latest);
    if (moved) showCharts();
    if (!shown || (!version && status.latest.version > shown.summary.version)) {
      const packed = await get('view/scene', { network, version, shown: shown?.summary.version }, signal);
      if (packed) {
        shown = unpack(packed, shown);
        await present(shown);
        signal.throwIfAborted();
      }
    }
    if (version) showState(`Version ${count(version)} of ${count(status.latest.version)}`, 'warn');
    else showState('● Live', 'good');
  });
}

/** Whether the topics are new, as they are after each start of the demo. */
function startedOver(shown, latest) {
  return latest.version < shown.version || (latest.version === shown.version && latest.timestamp !== shown.timestamp);
}

function reset(networkId) {
  network = networkId;
  scene = status = null;
  select(null, null, false);
  clearSearch();
  drawing.show(null);
  showFigures(null);
  showRejections(byId('rejections'), [], false);
  showCharts();
}

async function present(next) {
  scene = next;
  showFigures(scene.summary);
  drawing.show(scene);
  showCharts();
  if (document.activeElement !== byId('go-to')) byId('go-to').value = scene.summary.version;
  await explain();
}

function showCharts() {
  showFrontier(scene);
  showHistory(status?.history ?? [], scene?.summary, goTo);
}

function goTo(version) {
  if (status) location.hash = linkTo(network, version > status.latest.version ? null : Math.max(1, version));
}

/** In a summarised drawing, the dot that is marked may only stand for the node. */
function select(nodeId, drawnAs, reveal) {
  selectedId = nodeId;
  drawing.select(drawnAs, reveal);
  explain();
}

async function explain() {
  explaining.abort();
  const { signal } = (explaining = new AbortController());
  if (selectedId == null) return showHint();
  try {
    showExplanation(await get('explain', { ...onScreen(), node: selectedId }, signal), goToNode);
  } catch (error) {
    if (signal.aborted) return;
    showRemark(selectedId, error.reason === 'NO_SUCH_NODE' ? 'This version has no such node.' : error.message);
  }
}

async function goToNode(nodeId) {
  const found = scene.byId.has(nodeId) ? null : await find(nodeId).catch(() => null);
  select(nodeId, found?.matches[0]?.drawnAs ?? nodeId, true);
  byId('canvas').focus();
}
