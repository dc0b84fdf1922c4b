import { showState } from './dom.js';

const POLL_MS = 1000;
const AFTER_REFUSAL_MS = 10000;
const WAITING = new Set(['BUSY', 'STILL_READING']);

/** With any proxy's path, and without any password in the address, which fetch would refuse. */
const BASE = new URL('.', location.origin + location.pathname);

class ApiError extends Error {
  constructor(status, { reason, message }) {
    super(message);
    Object.assign(this, { status, reason });
  }
}

export function url(route, parameters) {
  const given = Object.entries(parameters).filter(([, value]) => value != null);
  return `${BASE}api/${route}?${new URLSearchParams(given)}`;
}

/** The answer, or null for "nothing new". */
export const get = (route, parameters, signal) => ask(route, parameters, { signal });

export function post(route, parameters, body, signal) {
  const headers = { 'Content-Type': 'application/json' };
  return ask(route, parameters, { method: 'POST', headers, body: JSON.stringify(body), signal });
}

async function ask(route, parameters, request) {
  const response = await fetch(url(route, parameters), request).catch(() => {
    request.signal?.throwIfAborted();
    throw new ApiError(503, { message: 'The service does not answer.' });
  });
  if (response.ok) return response.status === 204 ? null : response.json();
  const fallback = { message: `The server answered with status ${response.status}.` };
  throw new ApiError(response.status, await response.json().catch(() => fallback));
}

/** Repeats a step until the signal ends it. Steps never overlap, and a hidden tab asks nothing. */
export async function poll(signal, step) {
  let first = true;
  while (!signal.aborted) {
    let pause = POLL_MS;
    try {
      if (first || !document.hidden) await step();
    } catch (error) {
      if (signal.aborted) return;
      if (WAITING.has(error.reason)) showState('Reading…', '', error.message.split('. ')[0]);
      else showState('Not updating', 'warn', error.message);
      if (error.status !== 503 && error.status !== 404) pause = AFTER_REFUSAL_MS;
    }
    first = false;
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}
