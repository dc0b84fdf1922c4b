import { paintLabels } from './labels.js';

const MARGIN = 20;

/** Pixels of link for each pixel of a square as high as the canvas. */
const CROWDED = 0.12;

/** Rasterising a path takes more than linear time in its length, so long ones go in pieces. */
const BATCH = 64;

export function palette() {
  const style = getComputedStyle(document.documentElement);
  const names = ['paper', 'ink', 'muted', 'plan', 'pruned', 'unbuilt', 'entered', 'left', 'way'];
  return Object.fromEntries(names.map((name) => [name, style.getPropertyValue(`--${name}`)]));
}

/**
 * Paints the network. The plan is thick and solid, and the rest thin and grey. Customers are
 * squares, and plants are rings.
 *
 * @param view the size in CSS pixels, functions x and y from layout to pixels, and `gap`: the
 *     typical distance between neighbours in pixels
 * @returns how many links were in sight
 */
export function paintNetwork(pen, nodes, view, colours) {
  const links = nodes.filter((node) => node.parent && !node.parent.unseen && linkInSight(node, view));
  const dots = nodes.filter((node) => !node.unseen && inSight(node, view));
  // Where links run side by side in their hundreds, thick ones would merge and hide the pruned.
  const crowded = d3.sum(links, (node) => length(node, view)) > CROWDED * view.height ** 2;
  const radius = crowded ? Math.min(2.4, view.gap / 8) : Math.min(4.5, view.gap / 4.5);
  const room = view.isMap ? Math.max(1.1, Math.min(1.9, view.gap * 0.8)) : 1.1;
  const width = crowded ? room : Math.max(1.9, Math.min(3, view.gap / 5));
  const link = (node) => traceLink(pen, node, view);
  const dot = (size) => (node) => traceCircle(pen, view.x(node.x), view.y(node.y), size);
  const byColour = (items) => d3.group(items, (node) => node.colour ?? colours.plan);
  const square = (dx, dy) => (node) => traceSquare(pen, view.x(node.x), view.y(node.y), dx, dy);

  pen.lineJoin = 'round';
  for (const [inPlan, colour] of [[true, colours.entered], [false, colours.left]]) {
    const changed = links.filter((node) => node.changed && node.inPlan === inPlan);
    const glow = d3.interpolateRgb(colours.paper, colour)(0.22);
    draw(pen, changed, link, { stroke: glow, width: width * 4, cap: 'round' });
  }
  // Dashes are lost on links of a few pixels, where the width alone tells the two apart.
  const dash = view.gap > 6 && !crowded ? [3, 3] : [];
  const thin = crowded ? 0.55 : view.gap > 6 ? 1 : 0.8;
  draw(pen, links.filter(is(false, false)), link, { stroke: colours.pruned, width: thin, dash });
  draw(pen, links.filter(is(false, true)), link, { stroke: colours.left, width: 1, dash });
  // On a map the way to a building is thinner than the street, unless it has a size.
  const widthOf = (node) => (node.width ? node.width * Math.min(1, width / 2.2) : view.isMap && node.isCustomer && node.children.length === 0 ? width / 2 : width);
  for (const [lineWidth, same] of d3.sort(d3.group(links.filter(is(true, false)), widthOf), ([each]) => each)) {
    for (const [stroke, built] of byColour(same)) draw(pen, built, link, { stroke, width: lineWidth, cap: 'round' });
  }
  draw(pen, links.filter(is(true, true)), link, { stroke: colours.entered, width, cap: 'round' });

  if (radius >= 1.6) {
    // On a street map, the junctions show as such anyway.
    const junctions = dots.filter((node) => !node.isCustomer && !node.street);
    draw(pen, junctions.filter(is(false, false)), dot(radius * 0.55), { fill: colours.paper, stroke: colours.pruned });
    for (const [fill, built] of byColour(junctions.filter(is(true, false)))) draw(pen, built, dot(radius * 0.65), { fill });
  }
  if (radius >= 1.6 || view.isMap) {
    const half = Math.max(1.3, Math.min(4.5, view.gap / 3.5));
    const customers = dots.filter((node) => node.isCustomer);
    draw(pen, customers.filter(is(false, false)), square(half, half), { fill: colours.unbuilt });
    for (const [fill, built] of byColour(customers.filter(is(true, false)))) draw(pen, built, square(half, half), { fill });
  }
  const arm = Math.max(2.5, radius * 1.3);
  const sign = (dx, dy) => (node) => traceCross(pen, view.x(node.x), view.y(node.y), dx, dy);
  const roomy = (changed) => (radius >= 1.6 || changed.length < 200 ? changed : []);
  const entered = roomy(dots.filter(is(true, true)));
  draw(pen, entered, dot(arm + 1), { fill: colours.entered });
  draw(pen, entered, sign(arm * 0.65, 0), { stroke: colours.paper, width: 1.4 });
  draw(pen, roomy(dots.filter(is(false, true))), sign(arm * 0.75, arm * 0.75), { stroke: colours.left, width: 1.6 });

  draw(pen, dots.filter((node) => node.pinned), square(arm + 4, 0), { stroke: colours.ink, width: 1.4 });
  const plants = nodes[0]?.unseen ? nodes[0].children : nodes.slice(0, 1);
  draw(pen, plants, dot(9), { fill: colours.paper });
  for (const plant of plants) draw(pen, [plant], dot(5.5), { stroke: plant.inPlan ? colours.ink : colours.pruned, width: 4 });
  paintLabels(pen, dots, links, view, colours);
  return links.length;
}

/** Paints the way from the root to a node, and a ring around the node. */
export function paintSelection(pen, selected, view, colours) {
  const way = [];
  for (let node = selected; node.parent && !node.parent.unseen; node = node.parent) {
    if (linkInSight(node, view)) way.push(node);
  }
  // From behind, so that the links still show whether they are in the plan.
  pen.globalCompositeOperation = 'destination-over';
  pen.lineJoin = 'round';
  draw(pen, way, (node) => traceLink(pen, node, view), { stroke: colours.way, width: 9, cap: 'round' });
  pen.globalCompositeOperation = 'source-over';
  const ring = (node) => traceCircle(pen, view.x(node.x), view.y(node.y), 9);
  draw(pen, [selected], ring, { stroke: colours.paper, width: 5 });
  draw(pen, [selected], ring, { stroke: colours.ink, width: 2 });
}

const is = (inPlan, changed) => (node) => node.inPlan === inPlan && node.changed === changed;

function draw(pen, items, trace, { stroke, fill, width = 1, dash = [], cap = 'butt' }) {
  Object.assign(pen, { lineWidth: width, lineCap: cap, strokeStyle: stroke, fillStyle: fill });
  pen.setLineDash(dash);
  for (let from = 0; from < items.length; from += BATCH) {
    pen.beginPath();
    items.slice(from, from + BATCH).forEach(trace);
    if (fill) pen.fill();
    if (stroke) pen.stroke();
  }
}

function length({ x, y, parent }, view) {
  return Math.min(view.height, Math.hypot(x - parent.x, y - parent.y) * view.scale);
}

function inSight(node, view) {
  const [x, y] = [view.x(node.x), view.y(node.y)];
  return x > -MARGIN && y > -MARGIN && x < view.width + MARGIN && y < view.height + MARGIN;
}

function linkInSight(node, view) {
  let left = Math.min(node.x, node.parent.x);
  let right = Math.max(node.x, node.parent.x);
  let top = Math.min(node.y, node.parent.y);
  let bottom = Math.max(node.y, node.parent.y);
  for (const [x, y] of node.via) {
    left = Math.min(left, x);
    right = Math.max(right, x);
    top = Math.min(top, y);
    bottom = Math.max(bottom, y);
  }
  return view.x(right) > 0 && view.y(bottom) > 0 && view.x(left) < view.width && view.y(top) < view.height;
}

function traceLink(pen, node, view) {
  pen.moveTo(view.x(node.parent.x), view.y(node.parent.y));
  for (const [x, y] of node.via) pen.lineTo(view.x(x), view.y(y));
  pen.lineTo(view.x(node.x), view.y(node.y));
}

function traceCircle(pen, x, y, radius) {
  pen.moveTo(x + radius, y);
  pen.arc(x, y, radius, 0, 2 * Math.PI);
}

function traceCross(pen, x, y, dx, dy) {
  pen.moveTo(x - dx, y - dy);
  pen.lineTo(x + dx, y + dy);
  pen.moveTo(x + dy, y - dx);
  pen.lineTo(x - dy, y + dx);
}

function traceSquare(pen, x, y, dx, dy) {
  pen.moveTo(x + dx, y + dy);
  pen.lineTo(x - dy, y + dx);
  pen.lineTo(x - dx, y - dy);
  pen.lineTo(x + dy, y - dx);
  pen.closePath();
}
