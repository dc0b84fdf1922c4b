const LOCALE = 'en-GB';
const significant = new Intl.NumberFormat(LOCALE, { maximumSignificantDigits: 6 });
const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 4 });

/** Groups the digits of an exact decimal, which never passes through a double. */
export function amount(text) {
  const [whole, fraction] = text.split('.');
  return whole.replace(/\B(?=(\d{3})+$)/g, ',') + (fraction ? `.${fraction}` : '');
}

export const count = (number) => amount(String(number));
export const ratio = (number) => (number == null ? '–' : significant.format(number));
export const brief = (number) => compact.format(number);
export const clip = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);

/** The time, with the date unless that is today. */
export function moment(timestamp) {
  const date = new Date(timestamp);
  const today = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(LOCALE, today ? { timeStyle: 'medium' } : { dateStyle: 'medium', timeStyle: 'short' });
}
