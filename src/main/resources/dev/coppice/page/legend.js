import { byId, element, isolated } from './dom.js';

/** From the plan's green to amber, so that the order shows. All are dark enough for white paper. */
const STAGE_RAMP = ['#0f6b54', '#1b9ad1', '#4a44c2', '#c23fa6', '#dd4b2a', '#e0a100'];
/** The places in that ramp that are easiest to tell apart. */
const DISTINCT = [0, 1, 3, 5];
const SIZE_RAMP = ['#2a9d8f', '#2f7fc1', '#5b3fb5', '#b5308f', '#d9480f'];
const WIDTHS = [1.3, 6.5];
const MAX_KEYS = 12;

/** Gives a colour to each stage of a report's plan. What could follow it is not drawn, and has none. */
export function colouredStages(stages) {
  const blend = d3.piecewise(d3.interpolateLab, STAGE_RAMP);
  const own = stages.filter((stage) => stage.inPlan).length;
  const colour = (i) => (own <= DISTINCT.length ? STAGE_RAMP[DISTINCT[i]] : own <= STAGE_RAMP.length ? STAGE_RAMP[i] : blend(i / (own - 1)));
  return stages.map((stage, i) => ({ ...stage, colour: stage.inPlan ? colour(i) : null }));
}

/** Gives a colour and a width in pixels to each size that the plan uses. */
export function colouredSizes(materials) {
  const blend = d3.piecewise(d3.interpolateLab, SIZE_RAMP);
  return materials.map((material, i) => {
    const rank = materials.length > 1 ? i / (materials.length - 1) : 0.2;
    return { ...material, name: material.size, inPlan: true, colour: blend(rank), width: d3.interpolate(...WIDTHS)(rank) };
  });
}

/** A piece of line. */
export function key(colour, width) {
  const mark = element('i', { class: colour ? 'key plan' : 'key pruned' });
  if (colour) Object.assign(mark.style, { borderTopColor: colour, borderTopWidth: `${width}px` });
  return mark;
}

/** @param kinds the stages or the sizes */
export function showLegend(kinds, words, pinned) {
  const every = Math.ceil(kinds.length / MAX_KEYS);
  const named = kinds.filter((_, i) => i % every === 0 || i === kinds.length - 1);
  const entry = (mark, text) => element('li', {}, mark, isolated(text));
  const mark = (kind) => element('i', { class: `mark ${kind}` });
  byId('stage-legend').replaceChildren(
    ...named.map((kind) => entry(key(kind.colour, kind.width ?? 3), kinds.length === 1 && !kind.size ? 'In the plan' : kind.name)),
    entry(key(null), 'Not built'),
    entry(mark('customer'), `Connected ${words.customer}`),
    entry(mark('customer out'), 'Not connected'),
    entry(mark('root'), 'Plant'),
    ...(pinned ? [entry(mark('pinned'), 'Required or forbidden')] : []),
  );
}
