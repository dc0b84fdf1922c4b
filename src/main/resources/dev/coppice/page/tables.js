import { byId, element, isolated } from './dom.js';
import { count, roughRatio } from './format.js';
import { key } from './legend.js';
import { counted, fixed, plain } from './wording.js';

const MAX_ROWS = 60;

const cell = (text, attributes = {}) => element('td', attributes, text);
const heads = (names) => element('tr', {}, ...names.map((name) => element('th', { scope: 'col' }, name)));

/** The plan's stages and their total, and then what could follow. */
export function showStages(costing, stages, words) {
  const { plan, stageBudget } = costing;
  const columns = stageColumns(costing, words);
  const row = (attributes, name, figures) => element('tr', attributes, element('td', {}, ...name), ...columns.map(([, make]) => make(figures)));
  const stageRow = (stage) =>
    row({ class: stage.inPlan ? '' : 'later' }, [key(stage.colour, 3), stage.name, stage.overBudget ? element('span', { class: 'pill warn' }, 'over budget') : null], stage.figures);
  const own = stages.filter((stage) => stage.inPlan);
  const later = stages.filter((stage) => !stage.inPlan);
  const total = row({ class: 'total' }, ['The plan'], plan);
  byId('stage-head').replaceChildren(heads(['', ...columns.map(([name]) => name)]));
  byId('stage-rows').replaceChildren(
    ...(own.length > 1 ? own.slice(0, MAX_ROWS).map(stageRow) : []),
    total,
    ...(later.length > 0 ? [element('tr', { class: 'part' }, element('th', { colspan: columns.length + 1 }, 'Not in the plan: what could be added later, best first'))] : []),
    ...later.map(stageRow),
  );
  byId('stages-note').textContent = [
    stageBudget != null ? `A stage may cost ${words.money(stageBudget)}.` : own.length > 1 ? 'The plan is cut into stages, with the most rewarding first.' : 'The plan is built in one go.',
    own.length > 1 && 'Each stage builds only on itself and on earlier ones.',
    own.some((stage) => stage.span > 1) && 'A stage that earns nothing by itself is shown together with the next.',
    own.some((stage) => stage.overBudget) && 'A stage is over budget where one part alone, such as the plant, costs more.',
    own.length > 1 && costing.materials && 'Links are laid at the size that the whole plan needs, so early stages pay for later ones.',
    own.length > 1 && plan.investment && 'Each is valued as if it were built today.',
  ].filter(Boolean).join(' ');
  const more = byId('more-stages');
  more.hidden = own.length <= MAX_ROWS;
  more.firstChild.textContent = `${counted(own.length - MAX_ROWS, 'more stage')}`;
  more.firstChild.onclick = () => {
    own.slice(MAX_ROWS).forEach((stage) => total.before(stageRow(stage)));
    total.closest('.scroll').focus();
    more.hidden = true;
  };
}

function stageColumns({ plan, customers }, words) {
  const money = (text, total) => cell(plain(text, total), { title: text, class: text < 0 ? 'loss' : '' });
  return [
    customers > 0 && [words.customers, (figures) => cell(count(figures.customers))],
    plan.quantities?.length != null && ['Trench, km', (figures) => cell(fixed(figures.quantities.length / 1000, 2))],
    plan.quantities?.load != null && ['Load', (figures) => cell(plain(figures.quantities.load, plan.quantities.load))],
    [words.heading(words.cost), (figures) => money(figures.cost, plan.cost)],
    [words.heading(words.profit), (figures) => money(figures.profit, plan.profit)],
    plan.investment && ['Payback, years', ({ investment }) => cell(investment.payback == null ? 'never' : fixed(investment.payback, 1))],
    plan.investment
      ? [words.heading('Net present value'), ({ investment }) => money(investment.npv, plan.cost)]
      : ['Ratio', (figures) => cell(roughRatio(figures.ratio))],
  ].filter(Boolean);
}

/** @param sizes the plan's materials, each with its colour and width */
export function showMaterials(sizes, plan, words) {
  byId('materials').hidden = sizes.length === 0;
  const dearest = d3.max(sizes, (size) => Number(size.cost));
  const metres = (length) => cell(length == null ? '' : plain(length, 1000));
  const bar = ({ cost, colour }) => {
    const mark = element('i', {});
    Object.assign(mark.style, { width: `${(100 * cost) / dearest}%`, background: colour });
    return element('td', { class: 'share' }, mark);
  };
  const blank = () => cell('', { class: 'share' });
  const head = heads(['Size', 'Length, m', words.heading('Average a metre'), words.heading(words.cost)]);
  head.append(blank());
  const rest = plan.cost - d3.sum(sizes, (size) => Number(size.cost));
  byId('materials').querySelector('table').replaceChildren(
    element('thead', {}, head),
    element('tbody', {},
      ...sizes.map((size) =>
        element('tr', {}, element('td', {}, key(size.colour, size.width), isolated(size.size)), metres(size.length),
          cell(size.length > 0 ? plain(size.cost / size.length, size.cost / size.length < 100 ? 0 : 1000) : ''), cell(plain(size.cost, plan.cost), { title: size.cost }), bar(size))),
      element('tr', {}, cell('Plant and all else'), cell(''), cell(''), cell(plain(rest, plan.cost)), blank()),
      element('tr', { class: 'total' }, cell('The plan'), metres(plan.quantities?.length), cell(''), cell(plain(plan.cost)), blank())),
  );
}

export function showPlants(plants, words) {
  byId('plants').hidden = plants.length === 0;
  const hasLoads = plants.some((plant) => plant.load != null);
  byId('plants').querySelector('table').replaceChildren(
    element('thead', {}, heads(['Plant', words.customers, ...(hasLoads ? ['Load to supply'] : []), words.heading(words.cost)])),
    element('tbody', {},
      ...plants.map((plant) => element('tr', {}, cell(isolated(plant.id)), cell(count(plant.customers)), hasLoads ? cell(plain(plant.load)) : null, cell(plain(plant.cost))))),
  );
}
