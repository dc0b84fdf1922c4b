import { showCash } from './cash.js';
import { byId, element, isolated } from './dom.js';
import { Drawing } from './drawing.js';
import { showExplanation, showRemark } from './explanation.js';
import { count, decimal, millionths } from './format.js';
import { showFrontier } from './frontier.js';
import { fillBudget } from './knapsack.js';
import { colouredSizes, colouredStages, showLegend } from './legend.js';
import { between, isIn, unpack } from './scene.js';
import { folded, searchBox } from './search.js';
import { Slider } from './slider.js';
import { showSummary } from './summary.js';
import { showMaterials, showPlants, showStages } from './tables.js';
import { distance, plain, Wording } from './wording.js';

const MOST_MATCHES = 12;
const MOST_LINES = 30;
const PRINT_DENSITY = 3;

// ReportContent.java says what this holds.
const report = JSON.parse(byId('content').textContent);
const { details, costing, summary } = report;
const words = new Wording(costing);
const scene = { ...unpack(report, null), routed: report.hasOtherRoutes };
if (scene.plan.cost !== summary.cost || scene.plan.profit !== summary.profit) {
  const drawn = scene.nodes.filter((node) => node.planned).map((node) => node.id);
  scene.plan = between(scene.frontier, { profit: summary.profit, cost: summary.cost, size: summary.planSize, drawn });
}
const stages = colouredStages(costing.stages);
const sizes = colouredSizes(costing.materials ?? []);
const sizesByName = d3.index(sizes, (size) => size.name);
const stageOf = (node) => stages[details.stage[node.index]];
const sizeOf = (node) => sizesByName.get(details.size[node.index]);
let bySize = sizes.length > 0 && costing.stageBudget == null;
let wasUnfolded = false;

const drawing = new Drawing((id) => select(id, false));
const slider = new Slider(showPlan, fill);

showSummary(costing, words);
showStages(costing, stages, words);
showMaterials(sizes, costing.plan, words);
showPlants(costing.plants ?? [], words);
showFacts(byId('premises'), report.premises);
showFacts(byId('assumptions'), [...report.assumptions, ...thinning()]);
byId('cash-card').hidden = !costing.plan.investment;
byId('report').classList.toggle('two-charts', Boolean(costing.plan.investment) && !report.isSized);
byId('frontier').closest('.card').querySelector('h2').textContent = `${words.isMoney ? 'Income' : 'Profit'} against ${words.cost.toLowerCase()}`;
// Other plans would need other sizes, so a sized plan has no frontier.
byId('frontier').closest('.card').hidden = report.isSized;
byId('colourings').hidden = sizes.length === 0 || stages.length < 2;
drawing.show(scene);
slider.show(report.isSized ? null : scene);
colourBy(bySize);
select(null, false);
searchBox(find, (match) => select(match.nodeId, true));
byId('by-size').onclick = () => colourBy(true);
byId('by-stage').onclick = () => colourBy(false);
const resizing = new ResizeObserver(showCharts);
for (const id of ['frontier', 'cash']) resizing.observe(byId(id));
addEventListener('beforeprint', () => fitPaper(true));
addEventListener('afterprint', () => fitPaper(false));

function thinning() {
  const line = `The drawing, the search and the explanations hold ${count(scene.nodes.length)} of the nodes. All figures are those of the whole network.`;
  return scene.whole ? [] : [{ name: 'Drawing', lines: [line] }];
}

function showFacts(list, facts) {
  // A sentence has its formulas between backticks.
  const sentence = (line) => line.split('`').map((part, i) => (i % 2 ? element('code', {}, part) : isolated(part)));
  for (const { name, lines, literal } of facts) {
    const values = lines.map((line) => element('dd', literal ? { class: 'literal' } : {}, ...(list.id === 'premises' ? sentence(line) : [isolated(line)])));
    const rest = values.splice(MOST_LINES).map((value) => element('p', {}, ...value.childNodes));
    if (rest.length > 0) values.push(element('dd', {}, element('details', {}, element('summary', {}, `${count(rest.length)} more`), ...rest)));
    if (values.length === 0) values.push(element('dd', { class: 'muted' }, 'None'));
    list.append(element('div', {}, element('dt', {}, name), ...values));
  }
}

function colourBy(size) {
  bySize = size;
  byId('by-size').setAttribute('aria-pressed', size);
  byId('by-stage').setAttribute('aria-pressed', !size);
  showLegend(size ? sizes : stages.filter((stage) => stage.inPlan), words, scene.nodes.some((node) => node.pinned));
  showPlan();
}

/** The recommended plan, unless the slider has moved to another. */
function showPlan() {
  drawing.restyle((node) => {
    const inPlan = slider.corner ? isIn(node, slider.corner) : node.planned;
    const kind = bySize ? sizeOf(node) : stageOf(node);
    return { inPlan, colour: inPlan ? kind?.colour : null, width: sizeOf(node)?.width };
  });
  showCharts();
}

function showCharts() {
  if (!report.isSized) showFrontier(scene, slider);
  if (costing.plan.investment) showCash(costing.plan, words);
}

/** A thinned report lacks the nodes for this. */
function fill({ nodes, frontier, whole }, budget) {
  if (!whole) return null;
  const exact = (profit, cost) => ({ profit: millionths(profit), cost: millionths(cost) });
  const plan = fillBudget(
    nodes.map(({ parent, entry }, v) => ({ parent: parent?.index, entry, ...exact(details.profit[v], details.cost[v]) })),
    frontier.map(({ profit, cost }) => exact(profit, cost)),
    millionths(budget),
  );
  const drawn = nodes.filter((node) => plan.chosen[node.index]).map((node) => node.id);
  const [profit, cost, upperBound] = [plan.profit, plan.cost, plan.upperBound].map(decimal);
  return { profit, cost, upperBound, optimal: profit === upperBound, size: drawn.length, drawn };
}

/** A browser prints the pictures as they are, so they are made anew in the shape of the paper. */
function fitPaper(printing) {
  const appendix = byId('appendix');
  if (printing) wasUnfolded = appendix.open;
  appendix.open = printing || wasUnfolded;
  document.body.classList.toggle('printing', printing);
  drawing.paintNow(printing ? PRINT_DENSITY : 1);
  showCharts();
}

async function find(text) {
  const part = folded(text);
  const label = (node) => (node.foldedLabel ??= folded(details.label[node.index] ?? ''));
  const rank = (node) => (node.id === text ? 0 : label(node) === part ? 1 : 2);
  const found = scene.nodes.filter((node) => folded(node.id).includes(part) || label(node).includes(part));
  const matches = d3.sort(found, rank).slice(0, MOST_MATCHES);
  return {
    total: found.length,
    matches: matches.map((node) => ({ nodeId: node.id, label: details.label[node.index], inPlan: node.planned })),
  };
}

function select(id, reveal) {
  drawing.select(id, reveal);
  const node = scene.byId.get(id);
  byId('explanation').classList.toggle('hint', !node);
  if (!node) return showRemark('Why is it in, or out?', `Click a ${words.customer} or a junction, or find it by name, to see why it is in the plan or not, and when it is built.`);
  const at = node.index;
  const explanation = {
    nodeId: id,
    label: details.label[at],
    inPlan: node.planned,
    message: details.messages[details.message[at]],
    cause: scene.nodes[details.cause[at]]?.id ?? id,
  };
  const facts = [
    [words.profit, words.money(details.profit[at])],
    [words.cost, words.money(details.cost[at])],
    details.length[at] != null && ['Link', distance(details.length[at])],
    details.size[at] != null && ['Size', details.size[at]],
    details.load[at] != null && ['Load', plain(details.load[at])],
    ['Built in', stageOf(node)?.name ?? 'no stage'],
  ];
  const goTo = (cause) => {
    select(cause, true);
    byId('canvas').focus();
  };
  showExplanation(explanation, goTo, facts.filter(Boolean));
}
