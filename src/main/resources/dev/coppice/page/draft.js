/**
 * Edits of one network that have not been published, and the version that they were made on. A
 * draft lasts as long as its tab, so that a reload or a look at another network loses nothing.
 */
export class Draft {
  #networkId;
  #edits = [];
  version = null;

  constructor(networkId) {
    this.#networkId = networkId;
    try {
      const kept = JSON.parse(sessionStorage.getItem(this.#key));
      if (kept) [this.version, this.#edits] = [kept.version, kept.edits];
    } catch {
      // Without storage, a draft lasts until the page is left.
    }
  }

  get isEmpty() {
    return this.#edits.length === 0;
  }

  /** One change for each node, with the latest value of each field that was edited. */
  get changes() {
    const byNode = new Map();
    for (const edit of this.#edits) byNode.set(edit.nodeId, { op: 'UPSERT', ...byNode.get(edit.nodeId), ...edit });
    return [...byNode.values()];
  }

  get event() {
    return { networkId: this.#networkId, expectedVersion: this.version, changes: this.changes };
  }

  /** @param edit a `nodeId`, and any of `profit`, `cost` and `pin` */
  add(edit, version) {
    this.#edits.push(edit);
    this.moveTo(version);
  }

  moveTo(version) {
    this.version = this.isEmpty ? null : version;
    try {
      if (this.isEmpty) sessionStorage.removeItem(this.#key);
      else sessionStorage.setItem(this.#key, JSON.stringify({ version, edits: this.#edits }));
    } catch {
      // See the constructor.
    }
  }

  undo() {
    this.#edits.pop();
    this.moveTo(this.version);
  }

  clear() {
    this.#edits = [];
    this.moveTo(null);
  }

  get #key() {
    return `coppice draft ${location.pathname} ${this.#networkId}`;
  }
}
