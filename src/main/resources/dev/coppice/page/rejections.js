import { element, fill, isolated } from './dom.js';
import { clip, moment } from './format.js';

const LISTED = 20;

export function showRejections(list, rejections, nameNetworks) {
  fill(list, rejections, () =>
    rejections.length === 0
      ? [element('li', { class: 'empty' }, 'None.')]
      : rejections.slice(0, LISTED).map((rejection) => item(rejection, nameNetworks)),
  );
}

function item({ reason, message, networkId, eventId, timestamp }, nameNetwork) {
  const ids = [nameNetwork && networkId, eventId].filter(Boolean);
  const source = ids.flatMap((id) => [isolated(clip(id, 40)), ' · ']);
  return element(
    'li',
    {},
    element('header', {}, element('b', {}, reason), element('span', { class: 'muted' }, ...source, moment(timestamp))),
    element('p', {}, message),
  );
}
