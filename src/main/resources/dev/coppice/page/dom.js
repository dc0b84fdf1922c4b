import { readings } from './numeral.js';

export const byId = (id) => document.getElementById(id);

/** Makes an element. Strings among the children become text, never markup. */
export function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children.filter((child) => child != null));
  return made;
}

/** A user's text, kept from reordering what surrounds it. */
export const isolated = (text) => element('bdi', {}, text);

/**
 * The amount in a field, as plain decimal text, or null if an optional field is empty. Anything else
 * gives undefined, and marks the field, whose title then says what to type. `shown` is the text
 * that the page itself put there, in which a dot is decimal. A budget takes no percent sign, since
 * 50% would be 0.5 and not half of the cost.
 */
export function readAmount(input, { optional = false, positive = false, budget = false, shown = null }) {
  const text = input.value.trim();
  const values = text === shown ? [text] : readings(text).filter(() => !(budget && text.includes('%')));
  const [value] = values;
  const valid = text === '' ? optional : values.length === 1 && !/\.\d{7}/.test(value) && (!positive || Number(value) > 0);
  input.setAttribute('aria-invalid', !valid);
  input.title = valid ? '' : advice(text, values, positive, budget);
  if (!valid) return undefined;
  return text === '' ? null : value;
}

function advice(text, values, positive, budget) {
  const examples = budget ? '1250.5 or 2,000,000' : '1250.5, 2,000,000 or 8%';
  if (values.length < 2) return `Type a number${positive ? ' above zero' : ''} such as ${examples}, with at most six places.`;
  const [small, large] = [...values].sort((a, b) => Math.abs(a) - Math.abs(b));
  const unmistakable = readings(small).length === 1 ? small : `${small}0`;
  return `${text} could be ${large} or ${small}. Type ${large} with no commas or dots, or ${unmistakable}.`;
}

const rendered = new WeakMap();

/** Refills a container only if its data changed, so that polling keeps focus and selections. */
export function fill(container, data, children) {
  const key = JSON.stringify(data);
  if (rendered.get(container) === key) return;
  rendered.set(container, key);
  const focused = container.contains(document.activeElement) && document.activeElement.href;
  container.replaceChildren(...children().filter((child) => child != null));
  if (focused) [...container.querySelectorAll('a')].find((link) => link.href === focused)?.focus();
}

/** Shows the state of the connection, and a message if something is wrong. */
export function showState(label, tone, message = '') {
  byId('mode').textContent = label;
  byId('mode').className = `pill ${tone}`;
  if (byId('notice').textContent !== message) byId('notice').textContent = message;
}
