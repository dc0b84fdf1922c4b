import { byId, readAmount } from './dom.js';
import { millionths } from './format.js';

const AMOUNTS = ['profit', 'cost'];

/** The form that changes the selected node. */
export class Editor {
  #form = byId('editor');
  #node = null;

  /** @param onEdit told the `nodeId`, and those of `profit`, `cost` and `pin` that were changed */
  constructor(onEdit) {
    this.#form.onsubmit = (event) => {
      event.preventDefault();
      const edit = this.#read();
      if (edit) onEdit(edit);
    };
  }

  /** Takes a node's id and values, or null. A field that the user is changing keeps its text. */
  show(node) {
    const before = this.#node?.nodeId === node?.nodeId ? this.#node : null;
    this.#node = node;
    this.#form.hidden = !node;
    if (!node) return;
    if (!before) byId('edit-note').textContent = '';
    for (const name of [...AMOUNTS, 'pin']) {
      const input = byId(`edit-${name}`);
      if (before && input.value !== before[name]) continue;
      input.value = node[name];
      input.removeAttribute('aria-invalid');
    }
  }

  #read() {
    const edit = {};
    for (const name of AMOUNTS) {
      const input = byId(`edit-${name}`);
      const value = readAmount(input, { shown: this.#node[name] });
      if (value === undefined) {
        byId('edit-note').textContent = input.title;
        input.focus();
        return null;
      }
      if (millionths(value) !== millionths(this.#node[name])) edit[name] = value;
    }
    if (byId('edit-pin').value !== this.#node.pin) edit.pin = byId('edit-pin').value;
    const changed = Object.keys(edit).length > 0;
    byId('edit-note').textContent = changed ? '' : 'Change a value first.';
    if (!changed) return null;
    const { nodeId } = this.#node;
    const node = { ...this.#node, ...edit };
    this.#node = null;
    this.show(node);
    return { nodeId, ...edit };
  }
}
