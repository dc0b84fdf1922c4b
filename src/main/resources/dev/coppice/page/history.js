import { axes, circle, cleared, hover } from './axes.js';
import { byId } from './dom.js';
import { brief, count, moment, ratio } from './format.js';

const MOST_POINTS_MARKED = 40;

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
