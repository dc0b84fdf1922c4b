import { get, post } from './api.js';
import { byId, element, fill, isolated } from './dom.js';
import { Draft } from './draft.js';
import { amount, clip, count, ratio, rounded } from './format.js';

const MOST_NAMED = 6;
const PINS = { NONE: 'no pin', REQUIRED: 'required', FORBIDDEN: 'forbidden' };

/** The card of the draft: what it would do, and the buttons that undo, copy and publish it. */
export class WhatIf {
  #page;
  #scene = null;
  #status = null;
  #asking = new AbortController();
  #publishing = false;

  /** Whether the service takes events, or null until it has said. */
  #writes = null;
  draft = null;

  /** What the draft would do, or null if there is none or that is not known yet. */
  result = null;

  /**
   * @param page has `changed()` for a new draft or result, `goToNode(id)`, `goToLatest()`, and
   *     `published(version)`
   */
  constructor(page) {
    this.#page = page;
    byId('undo').onclick = () => this.#change(() => this.draft.undo());
    byId('discard').onclick = () => this.#change(() => this.draft.clear());
    byId('copy').onclick = () => this.#copy();
    byId('publish').onclick = () => this.#publish();
    byId('rebase').onclick = () => {
      byId('undo').focus();
      // Nothing can be published until its effect on that version has been shown.
      this.#asking.abort();
      this.result = null;
      this.#render();
      page.goToLatest();
    };
  }

  open(networkId) {
    this.draft = new Draft(networkId);
    this.#scene = this.#status = null;
    this.#say('');
    this.#preview();
  }

  /** A draft is always about the version on screen. */
  showScene(scene) {
    this.#scene = scene;
    if (this.draft.isEmpty) return;
    this.draft.moveTo(scene.summary.version);
    this.#say('');
    this.#preview();
  }

  showStatus(status) {
    this.#status = status;
    this.#render();
  }

  add(edit) {
    this.#change(() => this.draft.add(edit, this.#scene.summary.version));
  }

  #change(action) {
    if (this.#publishing) return;
    const hadFocus = byId('draft').contains(document.activeElement);
    action();
    this.#say('');
    this.#preview();
    if (hadFocus && this.draft.isEmpty) byId('canvas').focus();
  }

  async #preview() {
    this.#asking.abort();
    const { signal } = (this.#asking = new AbortController());
    this.result = null;
    byId('event-text').hidden = true;
    this.#render();
    this.#page.changed();
    if (this.draft.isEmpty || !this.#scene) return;
    const { networkId: network, expectedVersion: version, changes } = this.draft.event;
    try {
      this.#writes = (await get('view/access', {}, signal)).writes;
      this.result = await post('what-if', { network, version }, { changes }, signal);
    } catch (error) {
      if (signal.aborted) return;
      this.#say(error.message, 'warn');
    }
    this.#render();
    this.#page.changed();
  }

  async #copy() {
    const text = byId('event-text');
    text.value = JSON.stringify(this.draft.event);
    text.hidden = false;
    try {
      await navigator.clipboard.writeText(text.value);
      this.#say('Copied. "coppice send" publishes it.');
    } catch {
      // Only a page from localhost or over HTTPS has a clipboard.
      text.focus();
      text.select();
      this.#say('Copy the selected text. "coppice send" publishes it.');
    }
  }

  async #publish() {
    if (this.#publishing) return;
    const { draft } = this;
    this.#publishing = true;
    this.#say('Publishing…');
    try {
      const { version, reason } = await post('events', {}, draft.event);
      if (reason) throw { reason };
      draft.clear();
      if (draft !== this.draft) return;
      this.#preview();
      this.#say(`Published as version ${count(version)}.`, 'good');
      byId('canvas').focus();
      this.#page.published(version);
    } catch (error) {
      if (draft === this.draft) this.#say(`${failure(error)} Your draft is kept.`, 'warn');
    } finally {
      this.#publishing = false;
    }
  }

  #say(text, tone = '') {
    Object.assign(byId('draft-status'), { textContent: text, className: `card ${tone}` });
  }

  #render() {
    const { draft, result } = this;
    byId('draft').hidden = draft.isEmpty;
    if (draft.isEmpty) return;
    const latest = this.#status?.latest.version;
    byId('draft-version').textContent = `on version ${count(draft.version)}, not published`;
    byId('rebase').hidden = !(latest > draft.version);
    byId('rebase').textContent = `The network is now at version ${count(latest ?? 0)}. Move the draft there`;
    byId('publish').hidden = !this.#writes;
    byId('publish').disabled = !result?.after;
    byId('read-only').hidden = this.#writes !== false;
    fill(byId('edits'), draft.changes, () => draft.changes.map((change) => element('li', {}, this.#link(change.nodeId), `: ${describe(change)}`)));
    fill(byId('outcome'), result, () => this.#outcome(result));
  }

  #outcome(result) {
    if (!result) return [];
    if (result.rejection) return [element('p', { class: 'refused' }, `It would be rejected. ${result.rejection.message}`)];
    const { before, after, added, removed } = result;
    const row = (tag, cells) => element('tr', {}, ...cells.map((cell) => element(tag, {}, cell)));
    const rows = [['Ratio', 'ratio', ratio], ['Profit', 'profit', rounded], ['Cost', 'cost', rounded], ['Nodes', 'planSize', count]];
    return [
      element('table', {}, row('th', ['', 'Now', 'With the draft']),
        ...rows.map(([name, field, format]) => row('td', [name, format(before[field]), format(after[field])]))),
      this.#moves(added, 'enter', 'entered'),
      this.#moves(removed, 'leave', 'left'),
      added.length + removed.length === 0 ? element('p', {}, 'No node would enter or leave.') : null,
    ];
  }

  #moves(ids, verb, kind) {
    if (ids.length === 0) return null;
    const named = ids.slice(0, MOST_NAMED).flatMap((id, i) => [i > 0 ? ', ' : null, this.#link(id)]);
    const more = ids.length > MOST_NAMED ? ` and ${count(ids.length - MOST_NAMED)} more` : null;
    return element('p', {}, element('b', { class: kind }, `${count(ids.length)} would ${verb}: `), ...named, more);
  }

  #link(id) {
    const button = element('button', { class: 'link' }, isolated(clip(this.#scene?.byId.get(id)?.name ?? id, 30)));
    button.onclick = () => this.#page.goToNode(id);
    return button;
  }
}

function describe({ profit, cost, pin }) {
  return [profit && `profit ${amount(profit)}`, cost && `cost ${amount(cost)}`, PINS[pin]].filter(Boolean).join(', ');
}

function failure({ reason, status, message }) {
  if (reason === 'VERSION_CONFLICT') return 'Not published: the network has changed since the draft was made.';
  // The event may have been logged all the same. Its expected version stops it from applying twice.
  if (reason === 'OUTCOME_PENDING' || status >= 500) return 'No answer came, so it may or may not be published. Publishing again is safe.';
  return `Not published. ${message}`;
}
