/** Reads a typed number as a table's cell is read: with grouping, a decimal comma, a currency or a percent sign. */

const CURRENCY = '[A-Z]{0,2}\\p{Sc}|EUR|USD|GBP|CHF';
const WHOLE = new RegExp(
  `^(?<lead>[-+(]?) ?(?:${CURRENCY})? ?(?<sign>-?)(?<digits>[\\d.,](?:[\\d.,' ]*[\\d.,])?)(?:[eE](?<power>[-+]?\\d{1,2}))? ?(?<unit>%|${CURRENCY})?(?<tail>[-)]?)$`,
  'u',
);

/** The second form of grouping is the Indian one, 12,34,567. */
const FORMS = {
  '.': /^(\d*|[1-9]\d{0,2}([,' ]\d{3})+|[1-9]\d?(,\d{2})+,\d{3})(\.\d*)?$/,
  ',': /^(\d*|[1-9]\d{0,2}([.' ]\d{3})+)(,\d*)?$/,
};

/** The digits as plain decimal text, with so many of them behind the point. */
function plain(digits, places) {
  const padded = places < 0 ? digits + '0'.repeat(-places) : digits.padStart(places + 1, '0');
  const point = padded.length - Math.max(0, places);
  return `${padded.slice(0, point).replace(/^0+(?=\d)/, '')}.${padded.slice(point)}`.replace(/\.?0*$/, '');
}

/**
 * What a text can mean, as plain decimal text: nothing if it is no number, and two values if it
 * depends on the decimal mark, as 25.000 does.
 */
export function readings(text) {
  const ascii = text.replace(/\s/g, ' ').replace(/[−–]/g, '-').replace(/’/g, "'").trim();
  const { lead, sign, digits, power, unit, tail } = WHOLE.exec(ascii)?.groups ?? {};
  const signs = `${lead}${sign}${tail}`;
  if (!/\d/.test(digits ?? '') || !['', '+', '-', '()'].includes(signs)) return [];
  const values = Object.keys(FORMS)
    // Nobody groups the digits before an exponent.
    .filter((mark) => FORMS[mark].test(digits) && !(power && digits.includes(mark === '.' ? ',' : '.')))
    .map((mark) => {
      const places = digits.includes(mark) ? digits.length - digits.indexOf(mark) - 1 : 0;
      return plain(digits.replace(/\D/g, ''), places + (unit === '%' ? 2 : 0) - Number(power ?? 0));
    })
    .map((value) => (value !== '0' && (signs === '-' || signs === '()') ? `-${value}` : value));
  return [...new Set(values)];
}
