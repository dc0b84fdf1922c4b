import { byId, element } from './dom.js';
import { amount, count, ratio, rounded } from './format.js';

/** From the plan's green to amber, so that the order shows. All are dark enough for white paper. */
const RAMP = ['#0f6b54', '#1b9ad1', '#4a44c2', '#c23fa6', '#dd4b2a', '#e0a100'];
const MOST_KEYS = 12;
const MOST_ROWS = 60;

/** Numbers a report's stages, and gives a colour to those that earn. */
export function colouredStages({ stages, earningStages }) {
  const blend = d3.piecewise(d3.interpolateLab, RAMP);
  const colour = (i) => (earningStages <= RAMP.length ? RAMP[i] : blend(i / (earningStages - 1)));
  return stages.map((stage, i) => ({ ...stage, number: i + 1, colour: i < earningStages ? colour(i) : null }));
}

export function showStageLegend(stages, pinned) {
  const earning = stages.filter((stage) => stage.colour);
  const every = Math.ceil(earning.length / MOST_KEYS);
  const named = earning.filter((_, i) => i % every === 0 || i === earning.length - 1);
  const entry = (mark, text) => element('li', {}, mark, text);
  byId('stage-legend').replaceChildren(
    ...named.map((stage) => entry(key(stage), `Stage ${stage.number}`)),
    entry(key({}), 'Not built'),
    entry(element('i', { class: 'mark root' }), 'Root'),
    ...(pinned ? [entry(element('i', { class: 'mark pinned' }), 'Pinned')] : []),
    entry(null, 'Thick lines are in the plan.'),
  );
}

export function showStageTable(stages, stageBudget) {
  const earning = stages.filter((stage) => stage.colour).length;
  byId('stages-note').textContent = [
    stageBudget == null
      ? 'Stage 1 is the plan. The later stages are what lower hurdles would add, in runs of about equal cost.'
      : `A stage may cost ${amount(stageBudget)}. Each builds only on itself and on earlier stages.`,
    stages.every((stage) => stage.onFrontier)
      ? 'After each stage, no plan that costs as little earns more.'
      : 'After each stage no plan that costs as little earns more, unless it is marked "partway": it ends between two such plans.',
    stages.some((stage) => stage.overBudget) && 'A stage is over budget where one node alone costs more.',
    earning < stages.length && 'The stages without a colour earn nothing.',
  ].filter(Boolean).join(' ');
  const first = Math.min(MOST_ROWS, earning + 1);
  byId('stage-rows').replaceChildren(...stages.slice(0, first).map(row));
  const more = byId('more-stages');
  more.hidden = first >= stages.length;
  more.firstChild.textContent = `${count(stages.length - first)} more ${first > earning ? 'that earn nothing' : 'stages'}`;
  more.firstChild.onclick = () => {
    stages.slice(first).forEach((stage) => byId('stage-rows').append(row(stage)));
    byId('stage-rows').closest('.scroll').focus();
    more.hidden = true;
  };
}

function key({ colour }) {
  const mark = element('i', { class: colour ? 'key plan' : 'key pruned' });
  if (colour) mark.style.borderTopColor = colour;
  return mark;
}

function row(stage) {
  const money = (text, total) => element('td', { title: amount(text) }, rounded(text, total));
  const plain = (text) => element('td', {}, text);
  return element(
    'tr',
    {},
    element('td', {}, key(stage), count(stage.number),
      stage.overBudget ? element('span', { class: 'pill warn' }, 'over budget') : null,
      stage.onFrontier ? null : element('span', { class: 'pill' }, 'partway')),
    plain(count(stage.nodes)),
    money(stage.marginalProfit, stage.profit),
    money(stage.marginalCost, stage.cost),
    plain(ratio(stage.marginalRatio)),
    money(stage.profit),
    money(stage.cost),
    plain(ratio(stage.ratio)),
  );
}
