import { count, significant } from './format.js';

const MILLION = 1e6;

/** A report's words and numbers, in the terms that its data allow. */
export class Wording {
  #currency;

  /** Takes the report's `costing`. */
  constructor({ currency, isMap, discounting }) {
    this.#currency = currency ?? '';
    this.isYearly = discounting != null;
    // Without either, profit and cost may be homes and metres.
    this.isMoney = this.isYearly || Boolean(currency);
    this.customer = isMap ? 'building' : 'customer';
    this.customers = isMap ? 'Buildings' : 'Customers';
    this.cost = this.isMoney ? 'Capital' : 'Cost';
    this.profit = this.isYearly ? 'Yearly income' : this.isMoney ? 'Income' : 'Profit';
  }

  /** For a sentence or a tile: "€19.4 million", "EUR 221,886". */
  money(value) {
    const size = Math.abs(value);
    const [unit, word] = size >= 1000 * MILLION ? [1000 * MILLION, ' billion'] : size >= MILLION ? [MILLION, ' million'] : [1, ''];
    const digits = word ? significant(size / unit, 3) : this.#currency ? coins(size) : plain(size);
    const sign = value < 0 ? '−' : '';
    return `${sign}${this.#currency}${/\p{L}$/u.test(this.#currency) ? '\u00a0' : ''}${digits}${word}`;
  }

  /** A column's heading, with the currency. */
  heading(name) {
    return this.#currency ? `${name}, ${this.#currency}` : name;
  }
}

/** As prices are written: "478", "12.50". */
function coins(size) {
  if (size < 1) return plain(size);
  return fixed(size, size >= 100 || Number.isInteger(size) ? 0 : 2);
}

/** Whole and grouped, or to four digits where it and the total beside it are small. */
export function plain(value, total = value) {
  const size = Math.abs(value);
  const digits = Math.max(size, Math.abs(total)) < 1000 ? significant(size, 4) : count(Math.round(size));
  return value < 0 && digits !== '0' ? `−${digits}` : digits;
}

export const counted = (number, noun) => `${count(number)} ${noun}${number === 1 ? '' : 's'}`;
export const fixed = (number, places) => number.toLocaleString('en-GB', { minimumFractionDigits: places, maximumFractionDigits: places });
export const percent = (share, places = 1) => `${fixed(100 * share, places).replace('-', '−')}%`;
export const distance = (metres) => (metres < 999.5 ? `${plain(metres, metres < 10 ? 0 : 1000)} m` : `${fixed(metres / 1000, 1)} km`);
export const years = (number) => (number == null ? 'never' : number > 999 ? 'over 999 years' : `${fixed(number, 1)} years`);
