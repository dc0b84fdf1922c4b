import { byId } from './dom.js';
import { count } from './format.js';
import { asMap, asTree, hasMap } from './layout.js';
import { Viewport } from './viewport.js';

const PAN_PIXELS = 60;
const ZOOM_STEP = 1.6;

/** The drawing of a scene, with its controls and legend. */
export class Drawing {
  #canvas = byId('canvas');
  #viewport = new Viewport(this.#canvas);
  #onPick;
  #scene = null;
  #selectedId = null;
  #prefersMap = true;
  #isMap = null;

  /** @param onPick told the id of the node that the user chose, or null for none */
  constructor(onPick) {
    this.#onPick = onPick;
    const viewport = this.#viewport;
    this.#canvas.addEventListener('click', (event) => onPick(viewport.nodeAt(event)?.id ?? null));
    this.#canvas.addEventListener('pointermove', (event) => this.#hover(event));
    for (const type of ['pointerleave', 'wheel']) {
      this.#canvas.addEventListener(type, () => (byId('tip').hidden = true), { capture: true, passive: true });
    }
    this.#canvas.addEventListener('keydown', (event) => this.#press(event));
    byId('zoom-in').onclick = () => viewport.zoomBy(ZOOM_STEP);
    byId('zoom-out').onclick = () => viewport.zoomBy(1 / ZOOM_STEP);
    byId('zoom-fit').onclick = () => viewport.fit(false);
    byId('zoom-plan').onclick = () => viewport.fit(true);
    for (const [id, map] of [['as-map', true], ['as-tree', false]]) {
      byId(id).onclick = () => {
        this.#prefersMap = map;
        this.show(this.#scene);
      };
    }
  }

  /** Takes null for nothing. */
  show(scene) {
    this.#scene = scene;
    const nodes = scene?.nodes ?? [];
    const mappable = hasMap(nodes);
    const isMap = nodes.length === 0 ? null : mappable && this.#prefersMap;
    const placing = isMap ? asMap(nodes) : {};
    if (isMap === false) asTree(nodes);
    this.#viewport.show(nodes, isMap !== this.#isMap, { isMap, inDegrees: Boolean(placing.degrees) });
    this.#isMap = isMap;
    this.select(this.#selectedId);
    byId('layouts').hidden = !mappable;
    byId('as-map').setAttribute('aria-pressed', isMap === true);
    byId('as-tree').setAttribute('aria-pressed', isMap === false);
    byId('map-note').textContent = scene ? note(scene, mappable, placing) : '';
  }

  /** Repaints with what a function says of each node: `inPlan`, and `changed`, or a `colour` and a `width`. */
  restyle(style) {
    for (const node of this.#scene?.nodes ?? []) Object.assign(node, style(node));
    this.#viewport.repaint();
  }

  /** For a printer, which waits for no frame. */
  paintNow(density) {
    this.#viewport.paintNow(density);
  }

  select(id, reveal = false) {
    this.#selectedId = id;
    const node = this.#scene?.byId.get(id);
    this.#viewport.select(node);
    if (node && reveal) this.#viewport.reveal(node);
  }

  #hover(event) {
    const node = event.buttons ? null : this.#viewport.nodeAt(event);
    const tip = byId('tip');
    tip.hidden = !node;
    this.#canvas.classList.toggle('over-node', Boolean(node));
    if (!node) return;
    tip.textContent = node.name + (node.weight > 1 ? ` and ${count(node.weight - 1)} nearby` : '');
    tip.style.left = `${Math.min(event.offsetX + 12, this.#canvas.clientWidth - tip.offsetWidth)}px`;
    tip.style.top = `${Math.max(0, event.offsetY - 30)}px`;
  }

  #press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = (dx, dy) => () =>
      event.shiftKey ? this.#walk(dx, dy) : this.#viewport.panBy(-dx * PAN_PIXELS, -dy * PAN_PIXELS);
    const action = {
      ArrowLeft: arrow(-1, 0),
      ArrowRight: arrow(1, 0),
      ArrowUp: arrow(0, -1),
      ArrowDown: arrow(0, 1),
      '+': () => this.#viewport.zoomBy(ZOOM_STEP),
      '=': () => this.#viewport.zoomBy(ZOOM_STEP),
      '-': () => this.#viewport.zoomBy(1 / ZOOM_STEP),
      0: () => this.#viewport.fit(false),
      Escape: () => this.#onPick(null),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  /** Up is the parent, down the first child, and left and right are siblings. */
  #walk(dx, dy) {
    const from = this.#scene?.byId.get(this.#selectedId);
    const siblings = from?.parent?.children ?? [from];
    let to = siblings.at((siblings.indexOf(from) + dx) % siblings.length);
    if (!from) to = this.#scene?.nodes[0];
    else if (dy !== 0) to = dy < 0 ? from.parent : from.children[0];
    if (!to) return;
    this.#onPick(to.id);
    this.#viewport.reveal(to);
  }
}

function note({ nodes, whole, summary }, mappable, { unplaced }) {
  if (nodes.length === 0) return 'The network is empty at this version.';
  return [
    !whole && `Summarised: ${count(nodes.length)} points stand for ${count(summary.networkSize)} nodes.`,
    !mappable && 'There are no coordinates, so it is drawn as a tree.',
    unplaced > 0 && `${count(unplaced)} without coordinates, drawn by a neighbour.`,
  ].filter(Boolean).join(' ');
}
