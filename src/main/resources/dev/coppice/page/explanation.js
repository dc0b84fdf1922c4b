import { byId, element, fill, isolated } from './dom.js';
import { amount, clip, count, roughRatio, rounded, threshold } from './format.js';

const panel = byId('explanation');

export function showRemark(heading, text) {
  fill(panel, [heading, text], () => [element('h2', {}, isolated(heading)), element('p', { class: 'muted' }, text)]);
}

/**
 * @param onGoTo told the id of the node that is the cause, if the user asks to see it
 * @param rows the names and values to list
 */
export function showExplanation({ version: _, ...node }, onGoTo, rows = facts(node)) {
  fill(panel, node, () => [
    element(
      'header',
      {},
      element(
        'div',
        {},
        element('h2', {}, isolated(node.label || node.nodeId)),
        node.label ? element('p', { class: 'muted' }, isolated(node.nodeId)) : null,
      ),
      element('span', { class: node.inPlan ? 'pill good' : 'pill' }, node.inPlan ? 'In the plan' : 'Not built'),
    ),
    element('p', {}, node.message),
    'profitChange' in node ? element('p', { class: 'flip' }, ...flip(node)) : null,
    element('dl', {}, ...rows.map(([name, value, title = '']) => element('div', { title }, element('dt', {}, name), element('dd', {}, isolated(value))))),
    node.cause === node.nodeId ? null : causeButton(node.cause, onGoTo),
  ]);
}

function flip({ inPlan, profitChange }) {
  if (profitChange == null) return [`No change of its profit can ${inPlan ? 'take it out' : 'bring it in'}.`];
  const by = element('b', { title: `Exactly ${amount(profitChange.replace('-', ''))}` }, threshold(profitChange));
  return [inPlan ? 'It leaves if its profit falls by ' : 'It enters if its profit rises by ', by, '.'];
}

function facts(node) {
  const always = node.phase == null ? 'never in' : 'always in';
  return [
    ['Own profit', rounded(node.profit), amount(node.profit)],
    ['Own cost', rounded(node.cost), amount(node.cost)],
    ['Rate to meet', roughRatio(node.rate), 'The profit that each unit of cost must bring for a branch to be in the plan'],
    ['Entry rate', node.entryRate == null ? always : roughRatio(node.entryRate), `The highest hurdle at which it is still built${node.entryRate == null ? '' : `: exactly ${amount(node.entryRate)}`}`],
    ['Phase', node.phase == null ? 'none' : count(node.phase), 'Its place in the order of building, where phase 1 has the best ratio'],
  ];
}

function causeButton(cause, onGoTo) {
  const button = element('button', {}, 'Go to ', isolated(clip(cause, 30)));
  button.onclick = () => onGoTo(cause);
  return button;
}
