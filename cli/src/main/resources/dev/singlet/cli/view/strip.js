// The strip of photos, with a mark on each that has a result. The marks come from the files, and from no memory of the page.

/** @import { Mark, Query } from './types.js' */

import { byId, element, shortened } from './dom.js';
import { attempt, json, newest, pause } from './server.js';
import { Thumbnails } from './thumbnails.js';

/** A slider that is being dragged asks for no marks. */
const SETTLE_MS = 150;

/** Other programs change files too. Looking for that takes at most one part of the time in this many. */
const LOOK_AGAIN_MS = 3000;
const IDLE_PARTS = 20;

export class Strip {
  /** @type {string[]} */
  #names = [];

  /** @type {HTMLButtonElement[]} */
  #buttons = [];

  /** @type {string[]} */
  #editions = [];

  #choose;
  #query;
  #thumbnails;
  #chosen = 0;
  #marked = '';
  #asking = false;
  #outdated = false;
  #nextMarks = newest();

  /**
   * @param {(photo: number) => void} choose
   * @param {() => Query} query the set and all controls
   */
  constructor(choose, query) {
    this.#choose = choose;
    this.#query = query;
    this.#thumbnails = new Thumbnails(byId('strip'), () => ({ set: query().set, profile: query().profile }));
    byId('strip').addEventListener('wheel', (turn) => byId('strip').scrollBy(turn.deltaY, 0), { passive: true });
    document.addEventListener('visibilitychange', () => this.refresh());
  }

  /** @param {string[]} names */
  show(names) {
    this.#names = names;
    this.#editions = [];
    this.#chosen = 0;
    this.#marked = '';
    this.#buttons = this.#thumbnails.framesFor(names).map((frame, number) => {
      const button = Object.assign(element('button'), { title: names[number], tabIndex: -1 });
      const name = shortened(names[number]);
      name.removeAttribute('title');
      button.append(frame, name);
      button.addEventListener('click', () => this.#choose(number));
      return button;
    });
    byId('strip').replaceChildren(...this.#buttons);
  }

  /** @param {number} number */
  select(number) {
    const [old, button] = [this.#buttons[this.#chosen], this.#buttons[number]];
    old.removeAttribute('aria-current');
    old.tabIndex = -1;
    button.setAttribute('aria-current', 'true');
    button.tabIndex = 0;
    if (document.activeElement === old) button.focus();
    button.scrollIntoView({ inline: 'nearest', block: 'nearest' });
    this.#chosen = this.#thumbnails.nearest = number;
  }

  /** Asks for the marks again, and goes on doing so. Those of other controls go at once. */
  refresh() {
    if (this.#buttons.length === 0) return;
    const query = this.#query();
    if (JSON.stringify(query) !== this.#marked) {
      this.#buttons.forEach((_, number) => this.#mark(number, '', []));
    } else if (this.#asking) {
      // Starting again at each result of a quick batch would never give an answer.
      this.#outdated = true;
      return;
    }
    this.#marked = JSON.stringify(query);
    this.#asking = true;
    const signal = this.#nextMarks();
    attempt(async () => {
      await pause(SETTLE_MS, signal);
      const start = performance.now();
      this.#outdated = false;
      /** @type {Mark[]} */
      const marks = await json('marks', query, signal);
      this.#asking = false;
      marks.forEach(({ edition, status, words }, number) => {
        this.#mark(number, status, words);
        if ((this.#editions[number] ?? edition) !== edition) this.#thumbnails.renew(number);
        this.#editions[number] = edition;
      });
      if (!this.#outdated) {
        if (document.hidden) return;
        await pause(Math.max(LOOK_AGAIN_MS, IDLE_PARTS * (performance.now() - start)), signal);
      }
      this.refresh();
    }, () => (this.#asking = false));
  }

  /**
   * @param {number} number
   * @param {string} status
   * @param {string[]} words
   */
  #mark(number, status, words) {
    this.#buttons[number].dataset.status = status;
    this.#buttons[number].title = [this.#names[number], ...words].join('\n');
  }
}
