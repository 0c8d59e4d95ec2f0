// Requests to the command that serves this page. Addresses are relative, and so carry its token.

/** @import { Query } from './types.js' */

import { tell } from './dom.js';

const OVERTAKEN = 409;
const SAVED_AGAIN = 410;
const OTHER_WINDOW = 423;
const RETRY_MS = 150;
const STOPPED = 'Singlet has stopped. Start it again; that opens a new page.';

/** The reason why the command could not do something, in words for the user. */
export class Refusal extends Error {}

/** Sends 'touched' when the user does anything here, and 'saved-again' when the open photo's file has changed. */
export const news = new EventTarget();

/** Of two windows, the command serves the one whose count of touches has risen last. */
const sender = { window: Math.random().toString(36).slice(2), touches: 0 };
for (const type of ['pointerdown', 'keydown', 'focus']) {
  addEventListener(
    type,
    ({ target }) => {
      if (type === 'focus' && target !== window) return;
      sender.touches++;
      news.dispatchEvent(new Event('touched'));
    },
    { capture: true },
  );
}

/** Gives out abort signals, of which each aborts the one before. */
export function newest() {
  let controller = new AbortController();
  return () => {
    controller.abort();
    controller = new AbortController();
    return controller.signal;
  };
}

/**
 * @param {number} milliseconds
 * @param {AbortSignal} [signal]
 */
export async function pause(milliseconds, signal) {
  await new Promise((resolve) => setTimeout(resolve, milliseconds));
  signal?.throwIfAborted();
}

/**
 * Runs some steps. A refusal goes to `refused`, and being aborted is no failure.
 * @param {() => Promise<unknown>} steps
 * @param {(reason: string) => unknown} [refused]
 */
export async function attempt(steps, refused) {
  try {
    await steps();
  } catch (failure) {
    if (failure instanceof Refusal) refused?.(failure.message);
    else if (!(failure instanceof DOMException && failure.name === 'AbortError')) throw failure;
  }
}

/** @type {(name: string, query: Query) => string} */
export const address = (name, query) =>
  `${name}?${new URLSearchParams(Object.entries(query).map(([key, value]) => [key, String(value)]))}`;

/**
 * @param {string} name
 * @param {Query} query
 * @param {AbortSignal} [signal]
 */
export async function blob(name, query, signal, method = 'GET') {
  for (;;) {
    const touches = sender.touches;
    let response, body;
    try {
      response = await fetch(address(name, { ...query, ...sender }), { signal, method });
      body = await response.blob();
    } catch {
      signal?.throwIfAborted();
      tell('stopped', STOPPED);
      throw new Refusal(STOPPED);
    }
    // Started again on the same port, it has another token.
    tell('stopped', response.status === 403 ? STOPPED : '');
    if (response.ok) return body;
    signal?.throwIfAborted();
    if (response.status === SAVED_AGAIN) {
      news.dispatchEvent(new Event('saved-again'));
      throw new DOMException('the photo has been saved again', 'AbortError');
    } else if (response.status === OTHER_WINDOW) {
      if (touches === sender.touches) await touched();
    } else if (response.status !== OVERTAKEN) {
      throw new Refusal(await unlessAborted(body.text(), signal));
    }
    // Still wanted, so it was overtaken by a straggler.
    await pause(RETRY_MS, signal);
  }
}

async function touched() {
  tell('elsewhere', 'The page is in use in another window. Click here to carry on in this one.');
  await new Promise((resolve) => news.addEventListener('touched', resolve, { once: true }));
  tell('elsewhere', '');
}

/**
 * @template T
 * @param {Promise<T>} promise
 * @param {AbortSignal} [signal]
 */
async function unlessAborted(promise, signal) {
  const value = await promise;
  signal?.throwIfAborted();
  return value;
}

/**
 * @template T what the caller knows the answer to hold
 * @param {string} name
 * @param {Query} query
 * @param {AbortSignal} [signal]
 * @returns {Promise<T>}
 */
export async function json(name, query = {}, signal, method = 'GET') {
  return JSON.parse(await unlessAborted((await blob(name, query, signal, method)).text(), signal));
}

/** @type {<T>(name: string, query?: Query) => Promise<T>} */
export const post = (name, query) => json(name, query, undefined, 'POST');

/**
 * A POST that outlives the page.
 * @param {string} name
 * @param {Query} query
 */
export function postLast(name, query) {
  navigator.sendBeacon(address(name, { ...query, ...sender }));
}

/** @type {(name: string, query: Query, signal: AbortSignal) => Promise<ImageBitmap>} */
export const picture = async (name, query, signal) => unlessAborted(createImageBitmap(await blob(name, query, signal)), signal);
