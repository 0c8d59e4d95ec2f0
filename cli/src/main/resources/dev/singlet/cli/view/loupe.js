// Fetches what the glass shows: the photo's own pixels at once; a glimpse while the focus is sought; at rest, a draft and then the result.

/** @import { Query, Region } from './types.js' */

import { byId, tell } from './dom.js';
import { Glass } from './glass.js';
import { attempt, newest, pause, picture } from './server.js';

const REST_MS = 60;

/** A loupe of more than twice this is corrected in its middle first, so that the wait is the same on any screen. */
const MIDDLE = { width: 600, height: 400 };

/** @type {Record<string, string>} */
const TAGS = { working: 'Correcting…', draft: 'After, refining…', ready: 'After' };

/** @typedef {'read' | 'surveyed' | 'solved' | 'refused'} Stage how far the command is with a photo and its controls */

/** @type {(outer: Region, inner: Region) => boolean} */
const covers = (outer, inner) =>
  outer.x <= inner.x && outer.y <= inner.y &&
  outer.x + outer.width >= inner.x + inner.width && outer.y + outer.height >= inner.y + inner.height;

export class Loupe {
  glass = new Glass(() => this.#fetch());

  /** The photo and the controls. @type {Query | null} */
  #query = null;

  /** @type {Stage} */
  #stage = 'read';

  #rested;
  #following = false;
  #nextPhoto = newest();
  #photoSignal = this.#nextPhoto();
  #nextCorrection = newest();

  /** @param {() => void} rested called each time that the loupe is complete */
  constructor(rested) {
    this.#rested = rested;
    this.close();
  }

  close() {
    this.#photoSignal = this.#nextPhoto();
    this.#nextCorrection();
    this.#query = null;
    Object.assign(this.glass, { photo: null, before: null, after: null });
    this.#state('empty');
  }

  /**
   * Shows the open photo with these controls. The last correction stays meanwhile, for the eye to compare.
   * @param {Query} query
   * @param {Stage} stage
   */
  show(query, stage) {
    this.#query = query;
    this.#stage = stage;
    this.#fetch();
  }

  /** @param {string} reason why there is no correction; empty if the user knows */
  refuse(reason) {
    this.#nextCorrection();
    this.#stage = 'refused';
    this.glass.after = null;
    this.#state('refused', reason);
  }

  /** @param {string} state */
  #state(state, reason = '') {
    byId('loupe').dataset.state = state;
    byId('after').textContent = TAGS[state] ?? 'Not corrected';
    tell('refusal', reason);
    this.glass.draw();
  }

  #fetch() {
    if (!this.#query) return;
    if (this.#stage !== 'refused') this.#state('working');
    this.#nextCorrection();
    if (this.#following) return;
    this.#following = true;
    attempt(() => this.#follow(), (reason) => this.refuse(reason));
  }

  /** Keeps up with a drag, with one request under way at a time. */
  async #follow() {
    try {
      while (this.#query) {
        const side = !this.#has('before') ? 'before' : this.#stage === 'solved' && !this.#has('after') ? 'after' : null;
        if (!side) break;
        const signal = this.#photoSignal;
        // If another photo has been opened, this goes on with that.
        await this.#load(side, this.glass.region, signal).catch((failure) => {
          if (!signal.aborted) throw failure;
        });
      }
    } finally {
      this.#following = false;
    }
    if (this.#query && ['surveyed', 'solved'].includes(this.#stage)) await this.#correct(this.#nextCorrection());
    else if (this.#query && this.#stage === 'read') await this.#glimpse(this.#nextCorrection());
  }

  /**
   * Something to look at until the focus has been found.
   * @param {AbortSignal} signal
   */
  async #glimpse(signal) {
    const region = this.glass.region;
    if (this.glass.after && covers(this.glass.after, region)) return;
    // Whatever is wrong, the survey says it.
    await this.#load('after', region, signal, true, 'glimpse').then(
      () => this.#state('draft'),
      () => undefined,
    );
  }

  /** @param {AbortSignal} signal */
  async #correct(signal) {
    if (!this.#has('after')) {
      await pause(REST_MS, signal);
      const region = this.glass.region;
      const drafted = this.#query?.quality !== 'fast';
      if (region.width * region.height > 2 * MIDDLE.width * MIDDLE.height) await this.#load('after', middleOf(region), signal, drafted);
      if (drafted) {
        await this.#load('after', region, signal, true);
        this.#state('draft');
      }
      await this.#load('after', region, signal);
    }
    this.#state('ready');
    this.#rested();
  }

  /** Straightening moves the uncorrected crop, which takes the survey; until there is one, the crop stays where it is. */
  #isMoved() {
    return this.#query?.distortion === 'true' && ['surveyed', 'solved'].includes(this.#stage);
  }

  /**
   * What a side's pixels depend on.
   * @param {'before' | 'after'} side
   */
  #recipe(side) {
    if (side === 'after') return JSON.stringify([this.#query, this.#stage]);
    return this.#isMoved() ? JSON.stringify([this.#query, this.glass.region]) : '';
  }

  /** @param {'before' | 'after'} side */
  #has(side) {
    const crop = this.glass[side];
    return crop !== null && crop.recipe === this.#recipe(side) && covers(crop, this.glass.region);
  }

  /**
   * @param {'before' | 'after'} side
   * @param {Region} region
   * @param {AbortSignal} signal
   * @param {string} route
   */
  async #load(side, region, signal, draft = false, route = side) {
    const recipe = draft ? 'draft' : this.#recipe(side);
    const crop = [region.x, region.y, region.width, region.height].join();
    const query = { ...this.#query, crop, ...(side === 'before' ? { distortion: this.#isMoved() } : { draft }) };
    const loaded = { ...region, recipe, picture: await picture(route, query, signal) };
    this.glass[side]?.picture.close();
    this.glass[side] = loaded;
    this.glass.draw();
  }
}

/** @param {Region} region */
function middleOf(region) {
  const [width, height] = [Math.min(region.width, MIDDLE.width), Math.min(region.height, MIDDLE.height)];
  return { x: region.x + Math.floor((region.width - width) / 2), y: region.y + Math.floor((region.height - height) / 2), width, height };
}
