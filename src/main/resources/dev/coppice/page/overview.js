import { get, poll } from './api.js';
import { byId, element, fill, isolated, showState } from './dom.js';
import { amount, count, moment, ratio } from './format.js';
import { showRejections } from './rejections.js';
import { linkTo } from './route.js';

const PAGE_ROWS = 50;

/** The id after which each page starts, up to the one that is shown. */
let pages = [null];

/** Keeps the list of networks up to date until the signal ends it. */
export function showOverview(signal) {
  let polling;
  let next = null;

  async function refresh(round) {
    const contains = byId('filter').value;
    const [list, { rejections }] = await Promise.all([
      get('networks', { contains, after: pages.at(-1), limit: PAGE_ROWS }, round),
      get('rejections', {}, round),
    ]);
    next = list.next;
    fill(byId('networks'), list.networks, () => list.networks.map(row));
    byId('list-count').textContent = count(list.total) + (contains ? ' matching' : '');
    byId('no-networks').hidden = list.total > 0 || contains !== '';
    byId('pager').hidden = pages.length === 1 && next == null;
    byId('previous-page').disabled = pages.length === 1;
    byId('next-page').disabled = next == null;
    showRejections(byId('all-rejections'), rejections, true);
    showState('● Live', 'good');
  }

  function turnTo(newPages) {
    pages = newPages;
    next = null;
    polling?.abort();
    polling = new AbortController();
    const round = polling.signal;
    poll(round, () => refresh(round));
  }

  signal.addEventListener('abort', () => polling.abort());
  byId('filter').oninput = () => turnTo([null]);
  byId('previous-page').onclick = () => pages.length > 1 && turnTo(pages.slice(0, -1));
  byId('next-page').onclick = () => next != null && turnTo([...pages, next]);
  turnTo(pages);
}

function row(network) {
  const cells = [
    element('a', { href: linkTo(network.networkId) }, isolated(network.networkId)),
    element('b', {}, ratio(network.ratio)),
    amount(network.profit),
    amount(network.cost),
    `${count(network.planSize)} of ${count(network.networkSize)}`,
    count(network.version),
    moment(network.timestamp),
  ];
  return element('tr', {}, ...cells.map((cell) => element('td', {}, cell)));
}
