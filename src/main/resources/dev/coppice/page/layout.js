import { ADDED_ROOT } from './scene.js';

// Both layouts give each node x and y, with y pointing down, and `via`: the corners of the link
// from its parent. They loop over the nodes, parents first, so no depth can overflow the stack.

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const ARC_STEP = 0.05;

/** Whether enough nodes have coordinates, and different ones, for a map to mean something. */
export function hasMap(nodes) {
  const placed = nodes.filter((node) => node.given);
  const differs = ({ given }) => given[0] !== placed[0].given[0] || given[1] !== placed[0].given[1];
  return placed.length * 4 >= nodes.length && placed.some(differs);
}

/** Places nodes by their coordinates. Says how many had none, and whether the rest are degrees. */
export function asMap(nodes) {
  const placed = nodes.filter((node) => node.given);
  const [west, east] = d3.extent(placed, (node) => node.given[0]);
  const [south, north] = d3.extent(placed, (node) => node.given[1]);
  const degrees = looksGeographic(placed, west, east, south, north);
  const squeeze = degrees ? Math.cos((((south + north) / 2) * Math.PI) / 180) : 1;
  for (const node of nodes) {
    node.via = node.given && node.parent?.given ? bends(node.street ?? [], squeeze) : [];
    node.x = node.given ? node.given[0] * squeeze : null;
    node.y = node.given ? -node.given[1] : null;
  }
  const span = Math.max((east - west) * squeeze, north - south);
  placeTheRest(nodes, span / Math.sqrt(nodes.length) / 6);
  nodes[0].unseen = nodes[0].id === ADDED_ROOT;
  return { unplaced: nodes.length - placed.length - (nodes[0].unseen && !nodes[0].given), degrees };
}

/** A street's points between its two ends. It runs from the parent to the node. */
function bends(street, squeeze) {
  return d3.range(2, street.length - 2, 2).map((at) => [street[at] * squeeze, -street[at + 1]]);
}

/** Files do not name their projection. Degrees are in range, fractional and close together. */
function looksGeographic(placed, west, east, south, north) {
  return (
    west >= -180 && east <= 180 && south >= -85 && north <= 85 &&
    Math.max(east - west, north - south) < 20 &&
    placed.some(({ given }) => !Number.isInteger(given[0] * 2) || !Number.isInteger(given[1] * 2))
  );
}

function placeTheRest(nodes, step) {
  for (let i = nodes.length - 1; i >= 0; i--) {
    const node = nodes[i];
    const anchors = node.given ? [] : node.children.filter((child) => child.x != null);
    if (anchors.length > 0) {
      node.x = d3.mean(anchors, (child) => child.x) + step / 2;
      node.y = d3.mean(anchors, (child) => child.y) - step / 2;
    }
  }
  for (const node of nodes) {
    node.children
      .filter((child) => child.x == null)
      .forEach((child, i) => {
        const angle = (node.index + i) * GOLDEN_ANGLE;
        child.x = node.x + step * Math.sqrt(i + 1) * Math.cos(angle);
        child.y = node.y + step * Math.sqrt(i + 1) * Math.sin(angle);
      });
  }
}

/** Rings by depth around the root, with a sector for each branch in proportion to its leaves. */
export function asTree(nodes) {
  nodes[0].unseen = false;
  const leaves = new Float64Array(nodes.length);
  for (let i = nodes.length - 1; i >= 0; i--) {
    leaves[i] ||= nodes[i].weight;
    if (i > 0) leaves[nodes[i].parent.index] += leaves[i];
  }
  const depth = new Int32Array(nodes.length);
  const start = new Float64Array(nodes.length);
  for (const node of nodes) {
    let at = start[node.index];
    for (const { index } of node.children) {
      depth[index] = depth[node.index] + 1;
      start[index] = at;
      at += leaves[index];
    }
  }
  const radius = ringRadii(depth);
  const angle = (i) => (2 * Math.PI * (start[i] + leaves[i] / 2)) / leaves[0] + Math.PI;
  const point = (r, a) => [r * Math.cos(a), r * Math.sin(a)];
  for (const node of nodes) {
    const own = angle(node.index);
    [node.x, node.y] = point(radius[depth[node.index]], own);
    node.via = [];
    if (!node.parent?.parent) continue;
    const from = angle(node.parent.index);
    const steps = Math.min(Math.ceil(Math.abs(own - from) / ARC_STEP), 32);
    for (let s = 1; s <= steps; s++) {
      node.via.push(point(radius[depth[node.parent.index]], from + ((own - from) * s) / steps));
    }
  }
}

/** Crowded rings get more room, so that one long spur does not squash everything else. */
function ringRadii(depth) {
  const crowd = new Float64Array(d3.max(depth) + 1);
  for (const ring of depth) crowd[ring]++;
  const radius = d3.cumsum(crowd, (nodes, ring) => (ring === 0 ? 0 : Math.sqrt(nodes)));
  const outer = radius.at(-1) || 1;
  return radius.map((r, ring) => (ring === 0 ? 0 : 0.1 + (0.9 * r) / outer));
}
