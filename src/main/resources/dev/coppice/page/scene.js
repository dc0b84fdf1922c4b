import { millionths } from './format.js';

// Drawing.java has the same bits.
const IN_PLAN = 1;
const CHANGED = 2;
const PINNED = 4;
const CUSTOMER = 8;

/** The root above several plants. It is nowhere, so a map shows the plants as roots in its place. */
export const ADDED_ROOT = '(root)';

/** Whether a node is in the plan at a corner of the frontier, or in one from {@link between}. */
export const isIn = (node, corner) => corner.drawn?.has(node.id) ?? (node.entry >= 0 && node.entry <= corner.index);

/** A plan that need not be on the frontier, in the form of a corner. `drawn` lists the ids that it holds. */
export function between(frontier, plan) {
  const { index } = frontier.findLast((corner) => millionths(corner.cost) <= millionths(plan.cost));
  return { ...plan, index, rate: null, drawn: new Set(plan.drawn) };
}

/**
 * Unpacks one version's drawing, whose nodes come parents first. A node is `planned` if it is in
 * that version's plan. It has `moved` if that changed since the scene that was on screen, which may
 * be many versions old, or else in the version's own event.
 */
export function unpack({ summary, entered, left, dots, frontier }, before) {
  const nodes = (dots?.id ?? []).map((id, i) => ({
    id,
    index: i,
    name: dots.label[i] || id,
    labelled: Boolean(dots.label[i]),
    planned: (dots.flags[i] & IN_PLAN) !== 0,
    // The first version brings in the whole plan, which is no news.
    moved: (dots.flags[i] & CHANGED) !== 0 && summary.version > 1,
    pinned: (dots.flags[i] & PINNED) !== 0,
    isCustomer: (dots.flags[i] & CUSTOMER) !== 0,
    isPlant: i === 0 || (dots.parent[i] === 0 && dots.id[0] === ADDED_ROOT),
    entry: dots.entry[i],
    weight: dots.weight[i],
    given: dots.x[i] == null || dots.y[i] == null ? null : [dots.x[i], dots.y[i]],
    street: dots.street[i],
    children: [],
    reach: dots.weight[i],
    // How it is painted, which Drawing.restyle sets.
    inPlan: false,
    changed: false,
    colour: null,
    width: null,
  }));
  const corners = (frontier?.cost ?? []).map((cost, i) => ({
    index: i,
    cost,
    profit: frontier.profit[i],
    size: frontier.size[i],
    rate: frontier.rate[i],
    earns: i === 0 || millionths(frontier.profit[i]) > millionths(frontier.profit[i - 1]),
  }));
  for (const node of nodes) {
    node.parent = nodes[dots.parent[node.index]];
    node.parent?.children.push(node);
  }
  for (let i = nodes.length - 1; i > 0; i--) nodes[i].parent.reach += nodes[i].reach;

  const scene = {
    summary,
    frontier: corners,
    plan: corners[frontier?.plan],
    wholeFrontier: frontier?.whole,
    nodes,
    byId: new Map(nodes.map((node) => [node.id, node])),
    whole: nodes.length === summary.networkSize,
    entered: summary.version > 1 ? entered : 0,
    left,
    since: summary.version - 1,
  };
  if (before?.whole && scene.whole && before.summary.version < scene.since) compare(scene, before);
  return scene;
}

function compare(scene, before) {
  for (const node of scene.nodes) node.moved = node.planned !== Boolean(before.byId.get(node.id)?.planned);
  scene.entered = scene.nodes.filter((node) => node.moved && node.planned).length;
  scene.left = before.summary.planSize + scene.entered - scene.summary.planSize;
  scene.since = before.summary.version;
}
