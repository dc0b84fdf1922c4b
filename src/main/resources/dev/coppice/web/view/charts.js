import { byId } from './dom.js';
import { brief, count, moment, ratio } from './format.js';

const MARGIN = { top: 10, right: 24, bottom: 24, left: 58 };
const MOST_POINTS_MARKED = 40;

/** The frontier: solid up to the plan, and dashed beyond it. */
export function showFrontier(scene) {
  const svg = cleared('frontier');
  const note = byId('frontier-note');
  note.textContent = 'Best plans by cost';
  if (!scene?.frontier.length) return;
  const numeric = ({ cost, profit }) => [Number(cost), Number(profit)];
  const plan = numeric(scene.summary);
  const corners = scene.frontier.map(numeric);
  const built = [...corners.filter(([cost]) => cost < plan[0]), plan];
  const beyond = [plan, ...corners.filter(([cost]) => cost > plan[0])];
  const [low, high] = d3.extent([0, plan[1], ...corners.map(([, profit]) => profit)]);
  const { x, y } = axes(svg, [0, corners.at(-1)[0]], [low, high], brief, brief);
  const place = ([cost, profit]) => [x(cost), y(profit)];
  svg.append('path').attr('class', 'wash').attr('d', d3.area().y0(y(0))(built.map(place)));
  svg.append('path').attr('class', 'beyond').attr('d', d3.line()(beyond.map(place)));
  svg.append('path').attr('class', 'curve').attr('d', d3.line()(built.map(place)));
  const [px, py] = place(plan);
  circle(svg, 'current', [px, py], 6);
  const flipped = px > x.range()[1] - 60;
  svg.append('text').attr('class', 'callout').attr('text-anchor', flipped ? 'end' : 'start')
    .attr('x', px + (flipped ? -10 : 10)).attr('y', flipped ? Math.max(py - 7, 10) : Math.min(py + 16, y.range()[0] - 4)).text('This plan');
  hover(svg, corners, place, note, ([cost, profit]) => `Cost ${brief(cost)} earns ${brief(profit)}`);
}

/**
 * The ratio by version, so that a burst of changes stays readable next to a quiet week.
 *
 * @param shown the summary of the version on screen, if any
 * @param onPick told the version that the user clicked
 */
export function showHistory(history, shown, onPick) {
  const svg = cleared('history');
  const note = byId('history-note');
  note.textContent = history.length > 1 ? 'Click the chart to see the network as it was.' : 'Each accepted event adds a version.';
  const known = [...history, shown].filter((point) => point?.ratio != null);
  if (known.length === 0) return;
  const [low, high] = d3.extent(known, (point) => point.ratio);
  const room = (high - low) / 8 || Math.abs(high) / 20 || 1;
  const last = d3.max([...history, ...known], (point) => point.version);
  const versionTick = (version) => (Number.isInteger(version) ? `v${brief(version)}` : '');
  const { x, y } = axes(svg, [1, last], [low - room, high + room], versionTick, ratio);
  const place = (point) => [x(point.version), point.ratio == null ? y.range()[0] : y(point.ratio)];
  const line = d3.line((point) => place(point)[0], (point) => place(point)[1])
    .defined((point) => point.ratio != null)
    .curve(d3.curveStepAfter);
  svg.append('path').attr('class', 'curve').attr('d', line(history));
  if (history.length <= MOST_POINTS_MARKED) history.forEach((point) => circle(svg, 'point', place(point), 3));
  if (shown) circle(svg, 'current', place(shown), 6);
  const describe = (point) => `v${count(point.version)} · ${ratio(point.ratio)} · ${moment(point.timestamp)}`;
  const nearest = hover(svg, history, place, note, describe);
  svg.on('click', (event) => onPick(nearest(event).version));
}

function cleared(id) {
  byId(id).replaceChildren();
  return d3.select(byId(id)).on('click pointermove pointerleave', null);
}

function axes(svg, across, up, formatX, formatY) {
  const { clientWidth: width, clientHeight: height } = svg.node();
  const x = d3.scaleLinear(across, [MARGIN.left, width - MARGIN.right]);
  const ticks = height / 45;
  const y = d3.scaleLinear(up, [height - MARGIN.bottom, MARGIN.top]).nice(ticks);
  for (const tick of y.ticks(ticks)) {
    svg.append('path').attr('class', 'grid').attr('d', `M${MARGIN.left},${Math.round(y(tick)) + 0.5}H${width - MARGIN.right}`);
    svg.append('text').attr('x', MARGIN.left - 9).attr('y', y(tick) + 4).attr('text-anchor', 'end').text(formatY(tick));
  }
  for (const tick of x.ticks(Math.max(2, width / 90))) {
    svg.append('text').attr('x', x(tick)).attr('y', height - 7).attr('text-anchor', 'middle').text(formatX(tick));
  }
  return { x, y };
}

function circle(svg, kind, [x, y], radius) {
  return svg.append('circle').attr('class', kind).attr('cx', x).attr('cy', y).attr('r', radius);
}

/** Describes the point nearest the pointer in the note. Returns the function that finds it. */
function hover(svg, points, place, note, describe) {
  const resting = note.textContent;
  const marker = circle(svg, 'hover', [0, 0], 0);
  const nearest = (event) => {
    const [at] = d3.pointer(event, svg.node());
    return d3.least(points, (point) => Math.abs(place(point)[0] - at));
  };
  svg.on('pointermove', (event) => {
    const point = nearest(event);
    marker.attr('cx', place(point)[0]).attr('cy', place(point)[1]).attr('r', 3.5);
    note.textContent = describe(point);
  });
  svg.on('pointerleave', () => {
    marker.attr('r', 0);
    note.textContent = resting;
  });
  return nearest;
}
