import { paintFurniture } from './furniture.js';
import { paintNetwork, paintSelection, palette } from './paint.js';

const PADDING = 24;
const MOST_ZOOM = 2000;
const REACH_PIXELS = 14;
const LEGIBLE_GAP = 20;

/** With more links in sight than this, a gesture moves the last picture, and painting waits for a pause. */
const PAINTED_LIVE = 800;
const PAUSE_MS = 140;

/** A canvas that shows placed nodes, with pan and zoom. */
export class Viewport {
  #canvas;
  #picture = document.createElement('canvas');
  #zoom = d3.zoom().scaleExtent([0.02, MOST_ZOOM]);
  #colours = palette();
  #nodes = [];
  #layout = { isMap: false, inDegrees: false };
  #framesPlan = false;
  #size = null;
  #finder = null;
  #bounds = { x: 0, y: 0, width: 1, height: 1 };
  #gap = 1;
  #selected = null;
  #painted = null;
  #frame = 0;
  #pause = 0;
  #density = 1;

  constructor(canvas) {
    this.#canvas = canvas;
    this.#zoom.on('zoom', () => this.#moved());
    d3.select(canvas).call(this.#zoom);
    new ResizeObserver(() => {
      this.#keepCentre();
      this.repaint();
    }).observe(canvas);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => {
      this.#colours = palette();
      this.repaint();
    });
  }

  /** Shows other nodes. Someone who has zoomed in stays where they are, unless told to refit. A map opens on its plan. */
  show(nodes, refit, layout) {
    this.#layout = layout;
    this.#nodes = nodes;
    this.#finder = null;
    const lengths = nodes.slice(1).map((node) => Math.hypot(node.x - node.parent.x, node.y - node.parent.y));
    if (!this.#framesPlan && this.#transform.k === 1) this.#bounds = this.#measure(false);
    const whole = this.#measure(false);
    const evenSpread = Math.max(whole.width, whole.height) / Math.sqrt(nodes.length || 1);
    this.#gap = Math.min(d3.median(lengths.filter(Boolean)) ?? evenSpread, evenSpread / 2);
    if (refit) this.fit(layout.inDegrees);
    this.repaint();
  }

  select(node) {
    this.#selected = node;
    this.#requestFrame();
  }

  /** Frames the plan, or else the whole network. */
  fit(plan) {
    this.#framesPlan = plan && this.#nodes.filter((node) => node.planned).length > 2;
    this.#bounds = this.#measure(this.#framesPlan);
    this.#painted = null;
    d3.select(this.#canvas).call(this.#zoom.transform, d3.zoomIdentity);
  }

  zoomBy(factor) {
    d3.select(this.#canvas).call(this.#zoom.scaleBy, factor);
  }

  panBy(dx, dy) {
    const { k } = this.#transform;
    d3.select(this.#canvas).call(this.#zoom.translateBy, dx / k, dy / k);
  }

  /** Centres a node, close enough to tell it from its neighbours. */
  reveal(node) {
    this.zoomBy(Math.max(1, LEGIBLE_GAP / this.#view.gap));
    const view = this.#view;
    this.panBy(view.width / 2 - view.x(node.x), view.height / 2 - view.y(node.y));
  }

  /** The node under a pointer event, if any. */
  nodeAt(event) {
    const [x, y] = d3.pointer(event, this.#canvas);
    const { scale, left, top } = this.#view;
    this.#finder ??= d3.quadtree(this.#nodes, (node) => node.x, (node) => node.y);
    return this.#finder.find((x - left) / scale, (y - top) / scale, REACH_PIXELS / scale);
  }

  get #transform() {
    return d3.zoomTransform(this.#canvas);
  }

  get #view() {
    const { clientWidth: width, clientHeight: height } = this.#canvas;
    const { k, x, y } = this.#transform;
    const bounds = this.#bounds;
    const fitted = this.#fitted(width, height);
    const scale = k * fitted;
    const left = x + k * (width / 2 - fitted * bounds.x);
    const top = y + k * (height / 2 - fitted * bounds.y);
    return { width, height, scale, left, top, ...this.#layout, gap: this.#gap * scale, x: (at) => left + scale * at, y: (at) => top + scale * at };
  }

  #fitted(width, height) {
    return Math.min((width - 2 * PADDING) / this.#bounds.width, (height - 2 * PADDING) / this.#bounds.height);
  }

  /** The pan is in pixels, so on a canvas of another size it would show another place, or none. */
  #keepCentre() {
    const { clientWidth: width, clientHeight: height } = this.#canvas;
    if (this.#fitted(width, height) <= 0) return;
    const before = this.#size ?? [width, height];
    this.#size = [width, height];
    const { k, x, y } = this.#transform;
    const grown = this.#fitted(width, height) / this.#fitted(...before);
    const kept = (pan, then, now) => ((1 - k) * now) / 2 + grown * (pan - ((1 - k) * then) / 2);
    const transform = d3.zoomIdentity.translate(kept(x, before[0], width), kept(y, before[1], height)).scale(k);
    d3.select(this.#canvas).call(this.#zoom.transform, transform);
  }

  #measure(plan) {
    // Roads that leave a town may run off the edge.
    const framed = this.#nodes.filter((node) => node.planned || (!plan && (!this.#layout.isMap || !node.street || node.isCustomer)));
    const [west = 0, east = 0] = d3.extent(framed, (node) => node.x);
    const [top = 0, bottom = 0] = d3.extent(framed, (node) => node.y);
    const least = Math.max(east - west, bottom - top) / 100 || 1;
    return {
      x: (west + east) / 2,
      y: (top + bottom) / 2,
      width: Math.max(east - west, least),
      height: Math.max(bottom - top, least),
    };
  }

  #moved() {
    clearTimeout(this.#pause);
    if (this.#painted?.links > PAINTED_LIVE) {
      this.#pause = setTimeout(() => this.repaint(), PAUSE_MS);
      this.#requestFrame();
    } else {
      this.repaint();
    }
  }

  repaint() {
    this.#painted = null;
    this.#requestFrame();
  }

  /** From now on, paints at least so many pixels for each CSS pixel. */
  paintNow(density) {
    this.#density = density;
    this.#keepCentre();
    this.#painted = null;
    if (this.#view.scale > 0) this.#compose(this.#view);
  }

  #requestFrame() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      const view = this.#view;
      if (view.scale > 0) this.#compose(view);
    });
  }

  #compose(view) {
    const density = Math.max(this.#density, devicePixelRatio);
    this.#painted ??= { view, links: paintNetwork(blank(this.#picture, view, density), this.#nodes, view, this.#colours) };
    const then = this.#painted.view;
    const grown = view.scale / then.scale;
    const pen = blank(this.#canvas, view, density);
    pen.drawImage(this.#picture, view.left - grown * then.left, view.top - grown * then.top, grown * then.width, grown * then.height);
    if (this.#selected) paintSelection(pen, this.#selected, view, this.#colours);
    if (view.inDegrees) paintFurniture(pen, view, this.#colours);
  }
}

/** Clears a canvas, and returns a pen that works in CSS pixels. */
function blank(canvas, view, density) {
  const [width, height] = [view.width, view.height].map((size) => Math.round(size * density));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = canvas.getContext('2d');
  pen.setTransform(width / view.width, 0, 0, height / view.height, 0, 0);
  pen.clearRect(0, 0, view.width, view.height);
  return pen;
}
