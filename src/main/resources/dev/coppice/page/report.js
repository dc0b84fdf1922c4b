import { byId, element, isolated } from './dom.js';
import { Drawing } from './drawing.js';
import { showExplanation, showRemark } from './explanation.js';
import { showFigures } from './figures.js';
import { amount, count, decimal, millionths, rounded } from './format.js';
import { showFrontier } from './frontier.js';
import { fillBudget } from './knapsack.js';
import { between, isIn, unpack } from './scene.js';
import { searchBox } from './search.js';
import { Slider } from './slider.js';
import { colouredStages, showStageLegend, showStageTable } from './stages.js';

const MOST_MATCHES = 12;
const MOST_LINES = 30;
const MOST_MARKS = 40;
const PRINT_DENSITY = 3;

// ReportContent.java says what this holds.
const report = JSON.parse(byId('content').textContent);
const { details, summary, routing, limit } = report;
const scene = { ...unpack(report, null), routed: routing != null };
if (limit && !limit.onFrontier) {
  const drawn = scene.nodes.filter((node) => node.planned).map((node) => node.id);
  scene.plan = between(scene.frontier, { profit: summary.profit, cost: summary.cost, size: summary.planSize, drawn });
}
const stages = colouredStages(report);
const stageOf = (node) => stages[details.stage[node.index] - 1];

const drawing = new Drawing((id) => select(id, false));
const slider = new Slider(showPlan, fill);

showHeadline();
showStageLegend(stages, scene.nodes.some((node) => node.pinned));
showStageTable(stages, report.stageBudget);
showAssumptions();
drawing.show(scene);
slider.show(scene);
showPlan();
select(null, false);
searchBox(find, (match) => select(match.nodeId, true));
new ResizeObserver(showChart).observe(byId('frontier'));
addEventListener('beforeprint', () => fitPaper(true));
addEventListener('afterprint', () => fitPaper(false));

function showHeadline() {
  const { stageBudget, earningStages } = report;
  const last = stages[earningStages - 1];
  const aim = limit
    ? `${limit.budget ? 'Within a budget of' : 'To earn at least'} ${amount(limit.amount)}, the plan`
    : summary.objective.rate == null
      ? 'The plan with the best ratio of profit to cost'
      : `The best plan at a hurdle of ${amount(summary.objective.rate)}`;
  byId('lead').textContent = [
    stageBudget != null &&
      `At ${amount(stageBudget)} a stage, all that earns is built in ${count(earningStages)} ${earningStages === 1 ? 'stage' : 'stages'}, for a profit of ${rounded(last.profit)} at a cost of ${rounded(last.cost)}.`,
    `${aim} builds ${count(summary.planSize)} of ${count(summary.networkSize)} nodes.`,
    limit && `No plan ${limit.budget ? 'within the budget earns more' : 'that earns so much costs less'}${limit.optimal ? '' : ` than ${amount(limit.bound)}`}.`,
    routing?.sentence,
    routing && 'All else here holds for those routes only.',
  ].filter(Boolean).join(' ');
  showFigures(summary);
  byId('routing').hidden = !routing;
  byId('verdict').textContent = routing?.verdict ?? '';
}

function showAssumptions() {
  const thinned = scene.whole ? [] : [{
    name: 'Drawing',
    lines: [`The drawing, the search and the explanations hold ${count(scene.nodes.length)} of the nodes. All figures are those of the whole network.`],
  }];
  for (const { name, lines, literal } of [...report.assumptions, ...thinned]) {
    const values = lines.map((line) => element('dd', literal ? { class: 'literal' } : {}, isolated(line)));
    const rest = values.splice(MOST_LINES).map((value) => element('p', {}, ...value.childNodes));
    if (rest.length > 0) values.push(element('dd', {}, element('details', {}, element('summary', {}, `${count(rest.length)} more`), ...rest)));
    if (values.length === 0) values.push(element('dd', { class: 'muted' }, 'None'));
    byId('assumptions').append(element('div', {}, element('dt', {}, name), ...values));
  }
}

/** At rest the stages beyond the plan are drawn too, thinly. The slider shows just its own plan. */
function showPlan() {
  drawing.restyle((node) => {
    const inPlan = isIn(node, slider.corner ?? scene.plan);
    return { inPlan, colour: inPlan || !slider.corner ? stageOf(node)?.colour : null };
  });
  showChart();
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

function showChart() {
  const marks = stages.filter((stage) => stage.colour);
  showFrontier(scene, slider, marks.length <= MOST_MARKS ? marks : []);
}

/** A browser prints the pictures as they are, so they are made anew in the shape of the paper. */
function fitPaper(printing) {
  document.body.classList.toggle('printing', printing);
  drawing.paintNow(printing ? PRINT_DENSITY : 1);
  showChart();
}

async function find(text) {
  const part = text.toLowerCase();
  const label = (node) => (details.label[node.index] ?? '').toLowerCase();
  const rank = (node) => (node.id === text ? 0 : label(node) === part ? 1 : 2);
  const found = scene.nodes.filter((node) => node.id.toLowerCase().includes(part) || label(node).includes(part));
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
  if (!node) return showRemark('Why is it in, or out?', 'Click a node, or find it by name, to see why it is in the plan or not, and in which stage it is built.');
  const at = node.index;
  const explanation = {
    nodeId: id,
    label: details.label[at],
    inPlan: node.planned,
    message: details.messages[details.message[at]],
    cause: scene.nodes[details.cause[at]]?.id ?? id,
    profit: details.profit[at],
    cost: details.cost[at],
    rate: report.rate,
    entryRate: details.entryRate[at],
    phase: stageOf(node)?.number,
  };
  showExplanation(explanation, (cause) => {
    select(cause, true);
    byId('canvas').focus();
  }, 'Stage');
}
