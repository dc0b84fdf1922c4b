const METRES_A_DEGREE = 111_195;
const MAX_BAR_PIXELS = 110;
const INSET = 14;
const FONT = '600 11px -apple-system, "Segoe UI", Roboto, Arial, sans-serif';

/** Paints a scale bar and a north arrow on a map that is laid out in degrees of latitude. */
export function paintFurniture(pen, view, colours) {
  const pixelsAMetre = view.scale / METRES_A_DEGREE;
  const most = MAX_BAR_PIXELS / pixelsAMetre;
  const power = 10 ** Math.floor(Math.log10(most));
  const metres = power * [5, 2, 1].find((step) => step * power <= most || step === 1);
  const bottom = view.height - INSET;
  const right = view.width - INSET - 6;
  const bar = new Path2D(`M${INSET},${bottom - 6}v6h${metres * pixelsAMetre}v-6`);
  const arrow = new Path2D(`M${right},${INSET + 12}l6,20l-6,-5l-6,5z`);
  const texts = [[metres < 1000 ? `${Number(metres.toPrecision(1))} m` : `${metres / 1000} km`, INSET + (metres * pixelsAMetre) / 2, bottom - 10], ['N', right, INSET + 4]];
  pen.save();
  pen.setLineDash([]);
  Object.assign(pen, { font: FONT, textAlign: 'center', textBaseline: 'middle', lineJoin: 'round', lineWidth: 5, strokeStyle: colours.paper, fillStyle: colours.ink });
  for (const path of [bar, arrow]) pen.stroke(path);
  for (const text of texts) pen.strokeText(...text);
  for (const text of texts) pen.fillText(...text);
  pen.fill(arrow);
  Object.assign(pen, { lineWidth: 1.5, strokeStyle: colours.ink }).stroke(bar);
  pen.restore();
}
