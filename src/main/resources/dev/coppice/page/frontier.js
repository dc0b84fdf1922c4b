import { axes, circle, cleared, hover } from './axes.js';
import { byId } from './dom.js';
import { brief } from './format.js';

/**
 * The frontier: solid up to the plan that is shown, and dashed beyond it.
 *
 * @param slider says which plan is shown, and moves when the chart is clicked
 */
export function showFrontier(scene, slider) {
  const svg = cleared('frontier');
  const note = byId('frontier-note');
  note.textContent = 'Best plans by cost';
  if (!scene?.plan) return;
  const corners = scene.frontier;
  const shown = slider.corner ?? scene.plan;
  const profits = d3.extent([0, ...d3.extent(corners, (corner) => Number(corner.profit))]);
  const { x, y } = axes(svg, [0, Number(corners.at(-1).cost)], profits, brief, brief);
  const place = ({ cost, profit }) => [x(cost), y(profit)];
  const built = corners.slice(0, shown.index + 1).map(place);
  svg.append('path').attr('class', 'wash').attr('d', d3.area().y0(y(0))(built));
  svg.append('path').attr('class', 'beyond').attr('d', d3.line()(corners.slice(shown.index).map(place)));
  svg.append('path').attr('class', 'curve').attr('d', d3.line()(built));
  const [px, py] = place(scene.plan);
  circle(svg, 'current', [px, py], 6);
  if (slider.corner) circle(svg, 'chosen', place(shown), 6);
  const flipped = px > x.range()[1] - 60;
  svg.append('text').attr('class', 'callout').attr('text-anchor', flipped ? 'end' : 'start')
    .attr('x', px + (flipped ? -10 : 10)).attr('y', flipped ? Math.max(py - 7, 10) : Math.min(py + 16, y.range()[0] - 4)).text('This plan');
  const nearest = hover(svg, corners, place, note, ({ cost, profit }) => `Cost ${brief(cost)} earns ${brief(profit)}`);
  svg.on('click', (event) => slider.moveTo(nearest(event)));
}
