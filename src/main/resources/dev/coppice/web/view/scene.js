// Scene.java has the same bits.
const IN_PLAN = 1;
const CHANGED = 2;
const PINNED = 4;

/**
 * Unpacks one version's drawing, whose nodes come parents first. Its changes are those since the
 * scene that was on screen, which may be many versions old, or else those of its own event.
 */
export function unpack({ summary, entered, left, dots, frontier }, before) {
  const nodes = dots.id.map((id, i) => ({
    id,
    index: i,
    name: dots.label[i] || id,
    labelled: Boolean(dots.label[i]),
    inPlan: (dots.flags[i] & IN_PLAN) !== 0,
    // The first version brings in the whole plan, which is no news.
    changed: (dots.flags[i] & CHANGED) !== 0 && summary.version > 1,
    pinned: (dots.flags[i] & PINNED) !== 0,
    weight: dots.weight[i],
    given: dots.x[i] == null || dots.y[i] == null ? null : [dots.x[i], dots.y[i]],
    children: [],
    reach: dots.weight[i],
  }));
  for (const node of nodes) {
    node.parent = nodes[dots.parent[node.index]];
    node.parent?.children.push(node);
  }
  for (let i = nodes.length - 1; i > 0; i--) nodes[i].parent.reach += nodes[i].reach;

  const scene = {
    summary,
    frontier,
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
  for (const node of scene.nodes) node.changed = node.inPlan !== Boolean(before.byId.get(node.id)?.inPlan);
  scene.entered = scene.nodes.filter((node) => node.changed && node.inPlan).length;
  scene.left = before.summary.planSize + scene.entered - scene.summary.planSize;
  scene.since = before.summary.version;
}
