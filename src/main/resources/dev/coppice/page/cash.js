import { axes, circle, cleared, hover } from './axes.js';
import { byId } from './dom.js';
import { brief } from './format.js';
import { years } from './wording.js';

/** The balance at the end of each year: as bars, and discounted as a line that ends at the net present value. */
export function showCash({ profit, cost, investment }, words) {
  const svg = cleared('cash');
  const note = byId('cash-note');
  note.textContent = '';
  const balances = d3.range(investment.years + 1).map((year) => {
    const worth = investment.discount === 0 ? year : (1 - (1 + investment.discount) ** -year) / investment.discount;
    return { year, cash: year * profit - cost, discounted: worth * profit - cost };
  });
  const { x, y } = axes(svg, [-0.6, investment.years + 0.6], d3.extent([0, ...balances.map(({ cash }) => cash)]), (year) => (Number.isInteger(year) ? (year === 0 ? 'Year 0' : year) : ''), brief);
  const width = 0.78 * (x(1) - x(0));
  for (const { year, cash } of balances) {
    svg.append('rect').attr('class', cash < 0 ? 'owed' : 'earned').attr('x', x(year) - width / 2).attr('width', width)
      .attr('y', Math.min(y(0), y(cash))).attr('height', Math.abs(y(cash) - y(0)));
  }
  svg.append('path').attr('class', 'zero').attr('d', `M${x.range()[0]},${y(0)}H${x.range()[1]}`);
  const place = ({ year, discounted }) => [x(year), y(discounted)];
  svg.append('path').attr('class', 'discounted').attr('d', d3.line()(balances.map(place)));
  const callout = ([left, top], anchor, text) =>
    svg.append('text').attr('class', 'callout').attr('text-anchor', anchor).attr('x', left).attr('y', Math.max(10, top)).text(text);
  const [endX, endY] = place(balances.at(-1));
  circle(svg, 'hover', [endX, endY], 3.5);
  // The room beneath the axis is free once the bars have risen above it.
  const isClear = balances.at(-1).cash > 0 && y.range()[0] - Math.max(endY, y(0)) > 18;
  callout([endX + 4, isClear ? Math.max(endY, y(0)) + 16 : endY - 9], 'end', `Worth ${words.money(investment.npv)} today`);
  if (investment.payback != null && investment.payback <= investment.years) {
    const isLate = investment.payback > investment.years / 2;
    circle(svg, 'current', [x(investment.payback), y(0)], 5);
    callout([x(investment.payback) + (isLate ? -8 : -14), y(0) - (isLate ? 8 : 26)], isLate ? 'end' : 'middle', `Paid back in ${years(investment.payback)}`)
      .attr('dx', isLate ? 0 : Math.max(0, x.range()[0] + 84 - x(investment.payback)));
  }
  hover(svg, balances, place, note, ({ year, cash }) => `Year ${year}: ${words.money(cash)}`);
}
