// Fills a list of photos with thumbnails. Only those that are in view are asked for, one at a time.

/** @import { Query } from './types.js' */

import { element } from './dom.js';
import { attempt, blob, newest } from './server.js';

export class Thumbnails {
  /** The photo whose neighbours come first. */
  nearest = 0;

  /** @type {HTMLElement[]} */
  #frames = [];

  /** @type {string[]} */
  #names = [];

  /** @type {Set<number>} */
  #inView = new Set();

  /** @type {Set<number>} */
  #asked = new Set();

  #query;
  #watcher;
  #loading = false;
  #nextList = newest();
  #signal = this.#nextList();

  /**
   * @param {HTMLElement} root what scrolls
   * @param {() => Query} query names the set and the profile
   */
  constructor(root, query) {
    this.#query = query;
    this.#watcher = new IntersectionObserver((changes) => this.#scrolled(changes), { root });
  }

  /**
   * Drops all thumbnails, and returns an element for each of these photos' own.
   * @param {string[]} names
   */
  framesFor(names) {
    this.#signal = this.#nextList();
    this.#watcher.disconnect();
    this.#frames.forEach((frame) => fill(frame, ''));
    this.#inView.clear();
    this.#asked.clear();
    this.#names = names;
    this.#frames = names.map(() => element('span', '', 'thumbnail'));
    this.#frames.forEach((frame) => this.#watcher.observe(frame));
    return this.#frames;
  }

  /** @param {number} number of a photo whose file has changed */
  renew(number) {
    this.#asked.delete(number);
    this.#load();
  }

  /** @param {IntersectionObserverEntry[]} changes */
  #scrolled(changes) {
    for (const { target, isIntersecting } of changes) {
      const number = this.#frames.findIndex((frame) => frame === target);
      if (isIntersecting && number >= 0) this.#inView.add(number);
      else this.#inView.delete(number);
    }
    this.#load();
  }

  async #load() {
    if (this.#loading) return;
    this.#loading = true;
    for (let photo = this.#next(); photo !== undefined; photo = this.#next()) {
      this.#asked.add(photo);
      const [frame, name] = [this.#frames[photo], this.#names[photo]];
      await attempt(
        async () => {
          const src = URL.createObjectURL(await blob('thumbnail', { ...this.#query(), photo }, this.#signal));
          fill(frame, Object.assign(element('img'), { src, alt: '', draggable: false }));
        },
        // The name stands below it already.
        (reason) => fill(frame, reason.split(`${name}: `).pop() ?? ''),
      );
    }
    this.#loading = false;
  }

  /** @returns {number | undefined} */
  #next() {
    const distance = (/** @type {number} */ number) => Math.abs(number - this.nearest);
    return [...this.#inView].filter((number) => !this.#asked.has(number)).sort((a, b) => distance(a) - distance(b))[0];
  }
}

/**
 * @param {HTMLElement} frame
 * @param {HTMLImageElement | string} content a picture, or why there is none
 */
function fill(frame, content) {
  URL.revokeObjectURL(frame.querySelector('img')?.src ?? '');
  frame.replaceChildren(content);
  if (typeof content === 'string') frame.title = content;
  else frame.removeAttribute('title');
}
