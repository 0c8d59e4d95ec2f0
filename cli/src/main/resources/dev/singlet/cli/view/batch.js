// Corrects this photo or all, follows the work, and shows the command line that does the same.

/** @import { BatchStatus, Query, Result } from './types.js' */

import { revealNamed } from './controls.js';
import { button, byId, element, list, onClick, select, showProgress, typed } from './dom.js';
import { attempt, json, newest, pause, post } from './server.js';

const POLL_MS = 300;
const COPIED_MS = 1500;
const SCOPES = ['one', 'all'];

/**
 * @typedef {object} Page
 * @property {() => Query | null} query the set, the photo and all controls; null while there is nothing to correct
 * @property {() => void} settled some photos have a new result
 * @property {() => void} ended
 */

export class Batch {
  running = false;

  #page;
  #nextCommand = newest();

  /** @param {Page} page */
  constructor(page) {
    this.#page = page;
    byId('output').addEventListener('submit', (enter) => {
      enter.preventDefault();
      byId('one').focus();
    });
    // The second half of a double click is no second wish.
    for (const scope of SCOPES) byId(scope).addEventListener('click', ({ detail }) => detail > 1 || this.start(scope));
    onClick('cancel', () => this.cancel());
    onClick('copy', copyCommand);
  }

  /** Takes up a batch that began before the page was opened, or in another window. */
  join() {
    if (!this.running) this.#follow(() => json('batch'));
  }

  /** @param {string} scope 'one' or 'all' */
  start(scope) {
    if (this.running || !this.#page.query() || !typed('output', HTMLFormElement).reportValidity()) return;
    select('scope').value = scope;
    this.#setRunning(true);
    byId('outcome').textContent = 'Starting…';
    showProgress('progress', 0);
    this.#follow(() => post('batch', this.#query()));
  }

  cancel() {
    if (this.running) attempt(() => post('cancel'), (reason) => list('troubles', [reason]));
  }

  /** Takes up the photos and the controls as they now are. */
  refresh() {
    const signal = this.#nextCommand();
    const possible = this.#page.query() !== null;
    for (const scope of SCOPES) button(scope).disabled = this.running || !possible;
    byId('equivalent').hidden = !possible;
    if (!possible) return;
    attempt(
      async () => {
        /** @type {{ line: string }} */
        const { line } = await json('command', this.#query(), signal);
        // A line may break between words, but not after an option's dashes.
        byId('command').replaceChildren(...line.split(/( )/).map((part) => (part === ' ' ? part : element('span', part))));
      },
      (reason) => (byId('command').textContent = reason),
    );
  }

  #query() {
    const { photo, ...all } = this.#page.query() ?? {};
    return select('scope').value === 'all' ? all : { ...all, photo };
  }

  /** @param {() => Promise<BatchStatus>} first */
  #follow(first) {
    /** @type {Result[]} */
    const results = [];
    attempt(
      async () => {
        for (let status = await first(); status.results; status = await json('batch', { known: results.length })) {
          results.push(...status.results);
          this.#show(status, results);
          if (!status.running) break;
          if (status.results.length > 0) this.#page.settled();
          await pause(POLL_MS);
        }
      },
      (reason) => {
        byId('outcome').textContent = '';
        list('troubles', [reason]);
        this.#setRunning(false);
      },
    );
  }

  /**
   * @param {BatchStatus} status
   * @param {Result[]} results
   */
  #show(status, results) {
    const { running, cancelled, error, name, index, count, share } = status;
    showProgress('progress', share);
    if (!running) byId('outcome').textContent = summary(results, status);
    else if (cancelled) byId('outcome').textContent = 'Cancelling…';
    else if (count > 0) byId('outcome').textContent = `${name}, ${index + 1} of ${count}`;
    const lines = [...(error ? [error] : []), ...troubles(results)];
    list('troubles', lines);
    revealNamed(lines);
    this.#setRunning(running);
  }

  /** @param {boolean} running */
  #setRunning(running) {
    if (running === this.running) return;
    const focused = byId(running ? 'actions' : 'running').querySelector(':focus-visible');
    this.running = running;
    byId('running').hidden = !running;
    this.refresh();
    if (focused) byId(running ? 'cancel' : select('scope').value).focus();
    if (running) return;
    for (const id of ['troubles', 'outcome']) byId(id).scrollIntoView({ block: 'nearest' });
    this.#page.ended();
  }
}

/**
 * @param {Result[]} results
 * @param {BatchStatus} status
 */
function summary(results, { cancelled, remaining }) {
  const kinds = results.map(({ status, unchanged }) => (unchanged ? 'unchanged' : status));
  if (remaining === 0 && kinds.join() === 'done') return `Wrote ${results[0].output}`;
  const counts = Object.entries({ done: 'done', skipped: 'up to date', unchanged: 'left uncorrected', ignored: 'left out', failed: 'failed' })
    .filter(([kind]) => kinds.includes(kind))
    .map(([kind, words]) => `${kinds.filter((other) => other === kind).length} ${words}`);
  if (remaining > 0) counts.push(`${remaining} ${remaining === 1 ? 'remains' : 'remain'}`);
  return (cancelled && remaining > 0 ? 'Cancelled: ' : '') + counts.join(', ');
}

/**
 * Failures, then warnings. One that holds for many photos is told once.
 * @param {Result[]} results
 */
function troubles(results) {
  /** @type {Map<string, string[]>} */
  const files = new Map();
  for (const { input, notes = [], reason } of results) {
    const name = input.replace(/^.*[/\\]/s, '');
    for (const note of reason ? [`left out: ${reason}`] : notes) files.set(note, [...(files.get(note) ?? []), name]);
  }
  return [
    ...results.flatMap(({ error }) => error ?? []),
    ...[...files].map(([note, [first, ...rest]]) => `${first}${rest.length > 0 ? ` and ${rest.length} more` : ''}: ${note}`),
  ];
}

async function copyCommand() {
  try {
    await navigator.clipboard.writeText(byId('command').textContent ?? '');
  } catch {
    // Not allowed: the user can copy the selection.
    getSelection()?.selectAllChildren(byId('command'));
    return;
  }
  byId('copy').textContent = 'Copied';
  await pause(COPIED_MS);
  byId('copy').textContent = 'Copy';
}
