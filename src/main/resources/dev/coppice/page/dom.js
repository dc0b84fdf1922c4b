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

const AMOUNT = /^-?(\d+\.?|\d*\.\d{1,6})$/;

/**
 * The amount in a field, as plain decimal text, or null if an optional field is empty. Anything else
 * gives undefined, and marks the field, whose title then says what to type. A comma is refused,
 * since it groups thousands for some people and starts the decimals for others.
 */
export function readAmount(input, { optional = false, positive = false }) {
  const text = input.value.trim();
  const valid = text === '' ? optional : AMOUNT.test(text) && (!positive || Number(text) > 0);
  input.setAttribute('aria-invalid', !valid);
  input.title = valid ? '' : `Type a number${positive ? ' above zero' : ''} such as 1250.5, with no commas and at most six places.`;
  if (!valid) return undefined;
  return text === '' ? null : text.replace(/\.$/, '').replace(/^(-?)\./, (_, sign) => `${sign}0.`);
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
