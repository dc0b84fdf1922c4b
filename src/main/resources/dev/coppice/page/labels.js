import { clip } from './format.js';
import { paintStreetNames } from './street-names.js';

const FONT = '11.5px -apple-system, "Segoe UI", Roboto, Arial, sans-serif';
const CELL = 4;
const MOST_TRIED = 200;

/** The gap between neighbours, in pixels, from which every node is worth a name. */
const CLOSE_UP = 48;

/** Names the nodes that lead to the most, wherever a name covers nothing else. */
export function paintLabels(pen, dots, links, view, colours) {
  // A junction of a street map has an id that nobody chose, and its street's name as a label.
  const hasStreets = view.inDegrees && links.some((node) => node.street || node.id.startsWith('street:'));
  const isNamed = (node) => !hasStreets || node.isCustomer;
  const worthy = dots.filter((node) => node.isPlant || (isNamed(node) && (view.gap > CLOSE_UP || isLandmark(node))));
  const space = new Space(view);
  Object.assign(pen, { textBaseline: 'middle', lineJoin: 'round' });
  pen.setLineDash([]);
  if (hasStreets) {
    for (const node of dots.filter((dot) => dot.isPlant)) space.take(view.x(node.x) - 10, view.y(node.y) - 10, 20, 20);
    paintStreetNames(pen, links, view, colours, (points) => space.claim(points));
  }
  if (worthy.length === 0) return;
  for (const node of dots) space.take(view.x(node.x) - 4, view.y(node.y) - 4, 8, 8);
  for (const node of links) {
    const corners = [[node.parent.x, node.parent.y], ...node.via, [node.x, node.y]];
    for (const [from, to] of d3.pairs(corners)) space.takeLine(from, to);
  }
  Object.assign(pen, { font: FONT, lineWidth: 3, strokeStyle: colours.paper });
  for (const node of worthy.sort((a, b) => b.reach - a.reach).slice(0, MOST_TRIED)) {
    const text = clip(node.name, 32);
    const { width } = pen.measureText(text);
    const spots = spotsAround(view.x(node.x), view.y(node.y), width);
    const spot = spots.find(([x, y]) => space.isFree(x, y - 4, width, 8));
    if (!spot) continue;
    space.take(spot[0] - 6, spot[1] - 7, width + 12, 14);
    pen.fillStyle = node.inPlan ? colours.ink : colours.muted;
    pen.strokeText(text, ...spot);
    pen.fillText(text, ...spot);
  }
}

/** From afar: labelled nodes that lead somewhere, and the ends of what just changed. */
const isLandmark = (node) => node.labelled && (node.reach > 10 || (node.changed && node.children.length === 0));

function spotsAround(x, y, width) {
  const sides = [0, -14, 14].flatMap((dy) => [[x + 13, y + dy], [x - 13 - width, y + dy]]);
  return [...sides, [x - width / 2, y - 16], [x - width / 2, y + 16]];
}

/** Which parts of the canvas have ink on them, on a coarse grid. */
class Space {
  #view;
  #columns;
  #taken;

  constructor(view) {
    this.#view = view;
    this.#columns = Math.ceil(view.width / CELL) + 1;
    this.#taken = new Uint8Array(this.#columns * (Math.ceil(view.height / CELL) + 1));
  }

  isFree(x, y, width, height) {
    const inside = x > 0 && y > 4 && x + width < this.#view.width && y + height < this.#view.height - 4;
    let free = inside;
    if (inside) this.#eachCell(x, y, width, height, (cell) => (free &&= !this.#taken[cell]));
    return free;
  }

  take(x, y, width, height) {
    this.#eachCell(x, y, width, height, (cell) => (this.#taken[cell] = 1));
  }

  /** Takes the room around some points, if it is all free. */
  claim(points) {
    const isFree = points.every(([x, y]) => this.isFree(x - 4, y - 4, 8, 8));
    if (isFree) points.forEach(([x, y]) => this.take(x - 6, y - 6, 12, 12));
    return isFree;
  }

  /** Takes layout coordinates. A line far longer than the canvas is only sampled. */
  takeLine([x0, y0], [x1, y1]) {
    const view = this.#view;
    const steps = Math.min(400, (Math.hypot(x1 - x0, y1 - y0) * view.scale) / CELL);
    for (let s = 0; s < steps; s++) {
      this.take(view.x(x0 + ((x1 - x0) * s) / steps), view.y(y0 + ((y1 - y0) * s) / steps), 0, 0);
    }
  }

  #eachCell(x, y, width, height, visit) {
    const right = Math.min(x + width, this.#view.width);
    const bottom = Math.min(y + height, this.#view.height);
    for (let row = Math.max(0, Math.floor(y / CELL)); row * CELL <= bottom; row++) {
      for (let column = Math.max(0, Math.floor(x / CELL)); column * CELL <= right; column++) {
        visit(row * this.#columns + column);
      }
    }
  }
}
