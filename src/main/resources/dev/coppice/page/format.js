const LOCALE = 'en-GB';
const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 4 });

/** Groups the digits of an exact decimal, which never passes through a double. */
export function amount(text) {
  const [whole, fraction] = text.split('.');
  return whole.replace(/\B(?=(\d{3})+$)/g, ',') + (fraction ? `.${fraction}` : '');
}

/** An amount for reading: to two places, if it or the total that it stands beside is 100 or more. */
export function rounded(text, total = text) {
  const value = millionths(text);
  const size = value < 0n ? -value : value;
  if (Math.max(Math.abs(text), Math.abs(total)) < 100 || size % 1_000_000n === 0n) return amount(text);
  const cents = String((size + 5000n) / 10_000n).padStart(3, '0');
  return amount(`${value < 0n ? '-' : ''}${cents.slice(0, -2)}.${cents.slice(-2)}`);
}

/** The size of a threshold, to four digits or to a whole number. It is rounded up, so that it is still enough. */
export function threshold(text) {
  const size = millionths(text.replace('-', ''));
  const step = 10n ** BigInt(Math.min(6, Math.max(0, String(size).length - 4)));
  const digits = String(((size + step - 1n) / step) * step).padStart(7, '0');
  return amount(`${digits.slice(0, -6)}.${digits.slice(-6)}`.replace(/\.?0*$/, ''));
}

/** A plain decimal of up to six places as a BigInt, so that amounts compare exactly. */
export function millionths(text) {
  const [whole, fraction = ''] = text.split('.');
  return BigInt(whole + fraction.padEnd(6, '0'));
}

/** The inverse of {@link millionths}, with no trailing zeros. */
export function decimal(value) {
  const digits = String(value < 0n ? -value : value).padStart(7, '0');
  return `${value < 0n ? '-' : ''}${digits.slice(0, -6)}.${digits.slice(-6)}`.replace(/\.?0*$/, '');
}

export const count = (number) => amount(String(number));
export const significant = (number, digits) => Number(number).toLocaleString(LOCALE, { maximumSignificantDigits: digits });
export const ratio = (number) => (number == null ? '–' : significant(number, 6));
export const roughRatio = (number) => (number == null ? '–' : significant(number, 4));
export const brief = (number) => compact.format(number);
export const clip = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);

/** The time, with the date unless that is today. */
export function moment(timestamp) {
  const date = new Date(timestamp);
  const today = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(LOCALE, today ? { timeStyle: 'medium' } : { dateStyle: 'medium', timeStyle: 'short' });
}
