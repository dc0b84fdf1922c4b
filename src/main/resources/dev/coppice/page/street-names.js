import { clip } from './format.js';

const FONT = 'italic 11px -apple-system, "Segoe UI", Roboto, Arial, sans-serif';
const MAX_NAMES = 60;

/** A street may stray this many pixels from the line that its name is written along. */
const STRAY = 6;

/** The name stands this far beside the street, so that the line still shows. */
const OFFSET = 8;

/** On a map, the label of a junction lists the streets that meet there. */
const namesAt = (node) => (node.labelled && !node.isCustomer && !node.isPlant ? node.name.split(' / ') : []);

/** The street that a link runs along is the one that both its ends are on. */
const streetOf = (node) => namesAt(node).find((name) => namesAt(node.parent).includes(name));

/**
 * Writes each street's name once, along its longest straight stretch in sight. The plan's streets go first.
 *
 * @param claim takes the points that a name would cover, and says whether they were free
 */
export function paintStreetNames(pen, links, view, colours, claim) {
  const streets = d3.group(links, (node) => (node.streetName ??= streetOf(node) ?? ''));
  streets.delete('');
  const order = d3.sort(streets, ([, nodes]) => -d3.sum(nodes, (node) => (node.inPlan ? 10 : 1)));
  Object.assign(pen, { font: FONT, lineWidth: 3, strokeStyle: colours.paper, fillStyle: colours.ink });
  for (const [name, nodes] of order.slice(0, MAX_NAMES)) {
    const text = clip(name, 32);
    const { width } = pen.measureText(text);
    for (const { x, y, angle } of stretches(nodes, width, view)) {
      const along = (at) => [x + at * Math.cos(angle) + OFFSET * Math.sin(angle), y + at * Math.sin(angle) - OFFSET * Math.cos(angle)];
      if (!claim(d3.range(-width / 2, width / 2 + 4, 4).map(along))) continue;
      pen.save();
      pen.translate(...along(0));
      pen.rotate(angle);
      pen.strokeText(text, -width / 2, 0);
      pen.fillText(text, -width / 2, 0);
      pen.restore();
      break;
    }
  }
}

/** The middles of the stretches that are nearly straight and nearly as long as a name, straightest first. */
function stretches(nodes, width, view) {
  const own = new Set(nodes);
  const found = [];
  for (const start of nodes) {
    const points = [[view.x(start.x), view.y(start.y)]];
    const span = () => Math.hypot(points.at(-1)[0] - points[0][0], points.at(-1)[1] - points[0][1]);
    for (let node = start; own.has(node) && span() < width && points.length < 200; node = node.parent) {
      for (const [x, y] of [...node.via.toReversed(), [node.parent.x, node.parent.y]]) {
        if (span() < width) points.push([view.x(x), view.y(y)]);
      }
    }
    const [[x0, y0], [x1, y1]] = [points[0], points.at(-1)];
    const stray = d3.max(points, ([x, y]) => Math.abs((x - x0) * (y1 - y0) - (y - y0) * (x1 - x0))) / span();
    if (span() >= 0.55 * width && stray < STRAY) {
      found.push({ x: (x0 + x1) / 2, y: (y0 + y1) / 2, angle: Math.atan((y1 - y0) / (x1 - x0)), rank: stray - Math.min(span(), width) / 4 });
    }
  }
  return d3.sort(found, (stretch) => stretch.rank).slice(0, 12);
}
