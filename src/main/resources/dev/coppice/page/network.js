import { get, poll } from './api.js';
import { byId, showState } from './dom.js';
import { showDownloads } from './downloads.js';
import { Drawing } from './drawing.js';
import { Editor } from './editor.js';
import { showExplanation, showRemark } from './explanation.js';
import { showFigures } from './figures.js';
import { clip, count, moment } from './format.js';
import { showFrontier } from './frontier.js';
import { showHistory } from './history.js';
import { showRejections } from './rejections.js';
import { linkTo } from './route.js';
import { isIn, unpack } from './scene.js';
import { searchBox } from './search.js';
import { Slider } from './slider.js';
import { WhatIf } from './what-if.js';

// The figures, the drawing, the frontier, searches, explanations and the draft all come from
// `scene`'s version. While there is a draft, the page does not follow newer ones.
let network = null;
let scene = null;
let status = null;
let selectedId = null;
let selectedValues = null;
let explaining = new AbortController();

const drawing = new Drawing((id) => select(id, id, false));
const slider = new Slider(showPlan, ({ summary }, budget, signal) => get('view/fill', { network, version: summary.version, budget }, signal));
const editor = new Editor((edit) => {
  slider.moveTo(null);
  whatIf.add(edit);
});
const whatIf = new WhatIf({
  changed() {
    showPlan();
    showEditor();
  },
  goToNode,
  goToLatest() {
    whatIf.draft.moveTo(status.latest.version);
    goLive();
  },
  published: goLive,
});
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
    whatIf.showStatus(status);
    if (!scene && !version) showSummary(status.latest);
    if (moved) showCharts();
    const held = () => version ?? (whatIf.draft.isEmpty ? null : Math.min(whatIf.draft.version, status.latest.version));
    if (!shown || (!held() && status.latest.version > shown.summary.version)) {
      const packed = await get('view/scene', { network, version: held(), shown: shown?.summary.version }, signal);
      const next = packed && unpack(packed, shown);
      const refilled = next && (await slider.refilled(next, signal));
      // A draft may have been started while the answer was on its way.
      if (packed && (held() ?? packed.summary.version) === packed.summary.version) {
        shown = next;
        await present(shown, refilled);
        signal.throwIfAborted();
      }
    }
    if (!version && held() === status.latest.version) showState('Draft', 'warn');
    else if (held()) showState(`${version ? 'Version' : 'Draft on version'} ${count(held())} of ${count(status.latest.version)}`, 'warn');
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
  slider.show(null);
  drawing.show(null);
  select(null, null, false);
  whatIf.open(networkId);
  clearSearch();
  showSummary(null);
  showRejections(byId('rejections'), [], false);
  showCharts();
}

async function present(next, refilled) {
  scene = next;
  showSummary(scene.summary);
  drawing.show(scene);
  slider.show(scene, refilled);
  whatIf.showScene(scene);
  showPlan();
  showCharts();
  if (document.activeElement !== byId('go-to')) byId('go-to').value = scene.summary.version;
  await explain();
}

function showSummary(summary) {
  showFigures(summary);
  showDownloads(summary, slider.corner);
  byId('version').textContent = summary ? count(summary.version) : '';
  byId('event').textContent = summary ? [moment(summary.timestamp), clip(summary.eventId ?? '', 14)].filter(Boolean).join(' · ') : '';
}

/** Draws the slider's plan, or else the draft's, or else the published one with its latest changes. */
function showPlan() {
  const { corner } = slider;
  const draft = whatIf.result?.after ? whatIf.result : null;
  let moves = { entered: scene?.entered, left: scene?.left };
  let words = (change) => `${change} since version ${count(scene.since)}`;
  if (corner) {
    drawing.restyle((node) => ({ inPlan: isIn(node, corner), changed: isIn(node, corner) !== node.planned }));
    moves = { entered: corner.size - scene.plan.size, left: scene.plan.size - corner.size };
    words = (change) => `${change === 'entered' ? 'more' : 'fewer'} than in the plan`;
  } else if (draft) {
    const flipped = new Set(draft.added.concat(draft.removed));
    drawing.restyle((node) => ({ inPlan: node.planned !== flipped.has(node.id), changed: flipped.has(node.id) }));
    moves = { entered: draft.added.length, left: draft.removed.length };
    words = (change) => `would ${change === 'entered' ? 'enter' : 'leave'}`;
  } else {
    drawing.restyle((node) => ({ inPlan: node.planned, changed: node.moved }));
  }
  for (const [change, nodes] of Object.entries(moves)) {
    byId(change).hidden = !(nodes > 0);
    if (nodes > 0) byId(change).lastChild.textContent = `${count(nodes)} ${words(change)}`;
  }
  if (scene) showDownloads(scene.summary, corner);
  byId('pinned').hidden = !scene?.nodes.some((node) => node.pinned);
  showFrontier(scene, slider);
}

function showCharts() {
  showFrontier(scene, slider);
  showHistory(status?.history ?? [], scene?.summary, goTo);
}

function goTo(version) {
  if (status) location.hash = linkTo(network, version > status.latest.version ? null : Math.max(1, version));
}

/** Starts over at the live address, whether or not the page is there already. */
function goLive() {
  history.replaceState(null, '', linkTo(network));
  dispatchEvent(new Event('hashchange'));
}

/** In a summarised drawing, the dot that is marked may only stand for the node. */
function select(nodeId, drawnAs, reveal) {
  selectedId = nodeId;
  selectedValues = null;
  showEditor();
  drawing.select(drawnAs, reveal);
  explain();
}

async function explain() {
  explaining.abort();
  const { signal } = (explaining = new AbortController());
  if (selectedId == null) {
    return showRemark('Why is it in, or out?', 'Click a node, or find it by name, to see why it is in the plan or not, and to try another profit, cost or pin.');
  }
  const question = { ...onScreen(), node: selectedId };
  try {
    const [explanation, values] = await Promise.all([get('explain', question, signal), get('view/node', question, signal)]);
    showExplanation(explanation, goToNode);
    selectedValues = { nodeId: selectedId, ...values };
  } catch (error) {
    if (signal.aborted) return;
    showRemark(selectedId, error.reason === 'NO_SUCH_NODE' ? 'This version has no such node.' : error.message);
    selectedValues = null;
  }
  showEditor();
}

function showEditor() {
  editor.show(selectedValues && { ...selectedValues, ...whatIf.draft.changes.find((change) => change.nodeId === selectedId) });
}

async function goToNode(nodeId) {
  const found = scene.byId.has(nodeId) ? null : await find(nodeId).catch(() => null);
  select(nodeId, found?.matches[0]?.drawnAs ?? nodeId, true);
  byId('canvas').focus();
}
