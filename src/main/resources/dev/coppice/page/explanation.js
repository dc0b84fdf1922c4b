import { byId, element, fill, isolated } from './dom.js';
import { amount, clip, count, ratio } from './format.js';

const panel = byId('explanation');

export function showRemark(heading, text) {
  fill(panel, [heading, text], () => [element('h2', {}, isolated(heading)), element('p', { class: 'muted' }, text)]);
}

/**
 * @param onGoTo told the id of the node that is the cause, if the user asks to see it
 * @param phaseName what the node's `phase` counts
 */
export function showExplanation({ version: _, ...node }, onGoTo, phaseName = 'Phase') {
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
      element('span', { class: node.inPlan ? 'pill good' : 'pill' }, node.inPlan ? 'In the plan' : 'Pruned'),
    ),
    element('p', {}, node.message),
    'profitChange' in node ? element('p', { class: 'flip' }, ...flip(node)) : null,
    facts(node, phaseName),
    node.cause === node.nodeId ? null : causeButton(node.cause, onGoTo),
  ]);
}

function flip({ inPlan, profitChange }) {
  if (profitChange == null) return [`No change of its profit can ${inPlan ? 'take it out' : 'bring it in'}.`];
  const by = element('b', {}, amount(profitChange.replace('-', '')));
  return [inPlan ? 'It leaves if its profit falls by ' : 'It enters if its profit rises by ', by, '.'];
}

function facts(node, phaseName) {
  const always = node.phase == null ? 'never in' : 'always in';
  const rows = [
    ['Own profit', amount(node.profit)],
    ['Own cost', amount(node.cost)],
    ['Rate to meet', ratio(node.rate)],
    ['Entry rate', node.entryRate == null ? always : amount(node.entryRate)],
    [phaseName, node.phase == null ? 'none' : count(node.phase)],
  ];
  return element('dl', {}, ...rows.map(([name, value]) => element('div', {}, element('dt', {}, name), element('dd', {}, value))));
}

function causeButton(cause, onGoTo) {
  const button = element('button', {}, 'Go to ', isolated(clip(cause, 30)));
  button.onclick = () => onGoTo(cause);
  return button;
}
