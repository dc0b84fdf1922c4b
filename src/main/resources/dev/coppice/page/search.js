import { byId, element, isolated } from './dom.js';
import { count } from './format.js';

const TYPING_MS = 150;
const PLAIN_LETTERS = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i', ς: 'σ' };

/** Text without its case and its accents, for searching. NodeSearch.java does the same. */
export const folded = (text) =>
  text.normalize('NFKD').toLowerCase().replace(/[\u0300-\u036f]/g, '').replace(/[ßæœøłđıς]/g, (letter) => PLAIN_LETTERS[letter]);

/**
 * Runs the search box. Returns a function that clears it.
 *
 * @param find takes text and an abort signal, and promises the matches and their total
 * @param onPick told the match that the user chose
 */
export function searchBox(find, onPick) {
  const input = byId('search');
  const list = byId('matches');
  let matches = [];
  let active = 0;
  let typing = 0;
  let request = new AbortController();

  function open(rows) {
    list.replaceChildren(...rows);
    list.hidden = rows.length === 0;
    input.setAttribute('aria-expanded', !list.hidden);
    activate(0);
  }

  function close() {
    clearTimeout(typing);
    request.abort();
    matches = [];
    open([]);
  }

  function activate(index) {
    active = index;
    matches.forEach((_, i) => list.children[i].setAttribute('aria-selected', i === active));
    if (matches.length > 0) input.setAttribute('aria-activedescendant', `match-${active}`);
    else input.removeAttribute('aria-activedescendant');
  }

  function pick(match) {
    close();
    onPick(match);
  }

  function option(match, i) {
    const state = element('span', { class: 'muted' }, match.inPlan ? 'in the plan' : 'not built');
    const row = element('li', { id: `match-${i}`, role: 'option' }, isolated(match.label || match.nodeId), state);
    row.onclick = () => pick(match);
    return row;
  }

  async function search() {
    const remark = (text) => element('li', { class: 'muted', role: 'presentation' }, text);
    const { signal } = (request = new AbortController());
    try {
      const found = await find(input.value, signal);
      matches = found.matches;
      const rows = matches.map(option);
      if (found.total === 0) rows.push(remark('No id or label holds this text.'));
      if (found.total > matches.length) rows.push(remark(`and ${count(found.total - matches.length)} more`));
      open(rows);
    } catch (error) {
      if (!signal.aborted) open([remark(error.message)]);
    }
  }

  input.oninput = () => {
    close();
    if (input.value) typing = setTimeout(search, TYPING_MS);
  };
  input.onblur = close;
  list.onmousedown = (event) => event.preventDefault();
  input.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: matches.length - 1 }[event.key];
    if (matches.length === 0) return;
    if (event.key === 'Enter') pick(matches[active]);
    if (step === undefined) return;
    event.preventDefault();
    activate((active + step) % matches.length);
  };
  return () => {
    input.value = '';
    close();
  };
}
