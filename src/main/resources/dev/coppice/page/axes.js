import { byId } from './dom.js';

const MARGIN = { top: 10, right: 24, bottom: 24, left: 58 };

/** An emptied chart, as a d3 selection. */
export function cleared(id) {
  byId(id).replaceChildren();
  return d3.select(byId(id)).on('click pointermove pointerleave', null);
}

export function axes(svg, across, up, formatX, formatY) {
  const { clientWidth: width, clientHeight: height } = svg.node();
  // With a view box, the chart scales to a sheet of paper.
  svg.attr('viewBox', [0, 0, width, height]);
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

export function circle(svg, kind, [x, y], radius) {
  return svg.append('circle').attr('class', kind).attr('cx', x).attr('cy', y).attr('r', radius);
}

/** Describes the point nearest the pointer in the note. Returns the function that finds it. */
export function hover(svg, points, place, note, describe) {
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
