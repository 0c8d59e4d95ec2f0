// The chosen photo: fitted to the window, with its maps and its warnings. It is read, then surveyed. Once the loupe has
// come to rest, the next photo is made ready and this one is solved whole.

/** @import { Findings, LegendItem, PhotoFacts, Pulse, Query } from './types.js' */

import { revealNamed } from './controls.js';
import { byId, element, list, onClick, onDrag, penOf, shareOf, shortened, showProgress, tell, typed } from './dom.js';
import { Loupe } from './loupe.js';
import { attempt, json, newest, news, pause, picture, post } from './server.js';

/** A key that is held down opens no photo until it is let go. */
const SETTLE_MS = 100;

/** Someone who only leafs through the photos starts no long work. */
const BEFORE_WHOLE_MS = 800;

const MAPS = ['focus', 'held'];
const HELD_BACK = ': left as it was, since correcting might have made it worse. Wider stripes hold back more.';

/** What the footer says of the work, and its button. @type {Record<string, [string, string]>} */
const WORK = {
  reading: ['Reading…', ''],
  surveying: ['Finding the focus…', 'Cancel'],
  solving: ['Checking all of it…', 'Cancel'],
  stopped: ['Cancelled.', 'Carry on'],
  '': ['', ''],
};

/**
 * @typedef {object} Page
 * @property {() => Query} query the photo and the controls that change it
 * @property {() => number | null} next the photo that will probably be chosen next
 * @property {() => boolean} isBusy whether a batch or a calibration runs
 */

export class Table {
  loupe = new Loupe(() => this.#workAhead());

  /** @type {(PhotoFacts & { picture: ImageBitmap }) | null} */
  #photo = null;

  /** @type {ImageBitmap | null} */
  #shown = null;

  /** @type {import('./loupe.js').Stage} */
  #stage = 'read';

  /** The file's edition when it was last read, or found unreadable. @type {string | undefined} */
  #edition;

  #page;
  #name = '';
  #work = '';
  #workingAhead = false;
  #nextPhoto = newest();
  #nextControls = newest();
  #nextAhead = newest();
  #nextOverlay = newest();

  /**
   * @param {LegendItem[]} legend
   * @param {Page} page
   */
  constructor(legend, page) {
    this.#page = page;
    for (const { key, label, colour } of legend) {
      const item = byId('legend').appendChild(element('li', label + (key === 'held-back' ? HELD_BACK : '')));
      item.hidden = true;
      item.dataset.key = key;
      item.style.setProperty('--colour', colour);
    }
    for (const id of MAPS) onClick(id, () => this.toggle(id));
    onClick('stop', () => (this.#work === 'stopped' ? this.refresh() : this.stop()));
    news.addEventListener('saved-again', () => this.open(this.#name));
    new ResizeObserver(() => this.#fit()).observe(byId('print'));
    onDrag(byId('print'), (press) => {
      const point = (/** @type {PointerEvent} */ pointer) => this.loupe.glass.moveTo(...shareOf(byId('print'), pointer));
      point(press);
      return point;
    });
  }

  /** The maps that are switched on. */
  get maps() {
    return MAPS.filter(isOn);
  }

  /** Whether there is progress to show. */
  get isWorking() {
    return ['surveying', 'solving'].includes(this.#work);
  }

  /** @param {string} name of the photo that the page has chosen */
  open(name) {
    const signal = this.#nextPhoto();
    this.#abort();
    this.loupe.close();
    this.#photo?.picture.close();
    this.#photo = null;
    this.#edition = undefined;
    this.#name = name;
    byId('name').replaceChildren(shortened(name));
    document.title = `${name} – Singlet`;
    byId('print').classList.add('stale');
    byId('facts').textContent = '';
    this.#showLegend([]);
    tell('problem', '');
    this.#describe('');
    this.#showWork('reading');
    attempt(
      async () => {
        await pause(SETTLE_MS, signal);
        const { set, photo, profile } = this.#page.query();
        /** @type {Pulse} */
        const pulse = await json('pulse', { set, photo }, signal);
        const query = { set, photo, profile, edition: (this.#edition = pulse.photo ?? '') };
        /** @type {PhotoFacts} */
        const facts = await json('photo', query, signal);
        this.#photo = { ...facts, picture: await picture('overview', query, signal) };
        byId('facts').textContent = facts.facts.join('  ·  ');
        this.#paint(this.#photo.picture);
        this.loupe.glass.photo = this.#photo;
        this.refresh();
      },
      (reason) => {
        byId('print').hidden = true;
        tell('problem', reason);
        this.#showWork('');
      },
    );
  }

  /** Takes up the controls as they now are. */
  refresh() {
    const photo = this.#photo;
    if (!photo) {
      if (this.#name && this.#work !== 'reading') this.open(this.#name);
      return;
    }
    this.#abort();
    const signal = this.#nextControls();
    const query = this.#query();
    this.#stage = 'read';
    this.loupe.show(query, 'read');
    attempt(
      async () => {
        // A survey that is there already is answered at once, and should not make the footer flicker.
        const slow = setTimeout(() => {
          this.#describe('');
          this.#showWork('surveying');
        }, SETTLE_MS);
        this.#found(query, await json('findings', query, signal).finally(() => clearTimeout(slow)));
      },
      (reason) => this.#giveUp(reason, ''),
    );
  }

  /** Cancels finding the focus, or solving the whole photo. */
  stop() {
    if (!this.isWorking) return;
    if (this.#work === 'surveying') this.#giveUp('', 'stopped');
    else this.#showWork('stopped');
    this.#nextAhead();
    attempt(() => post('stop'));
  }

  /** @param {Pulse} pulse of the photo that was open when it was asked for */
  hear({ photo, surveyed, solved }) {
    showProgress('advance', this.#work === 'surveying' ? surveyed : solved);
    if (this.#edition !== undefined && photo !== this.#edition) this.open(this.#name);
  }

  /** @param {string} id */
  toggle(id) {
    byId(id).setAttribute('aria-pressed', String(!isOn(id)));
    if (!this.#photo || !['surveyed', 'solved'].includes(this.#stage)) {
      if (id === 'held') this.#showPending(false);
      return;
    }
    this.#overlay();
    if (id === 'held' && isOn(id) && this.#work !== 'solving') {
      this.#workingAhead = false;
      this.#workAhead();
    }
  }

  #query() {
    return { ...this.#page.query(), edition: this.#edition ?? '' };
  }

  #abort() {
    this.#nextControls();
    this.#nextAhead();
    this.#nextOverlay();
    this.#workingAhead = false;
  }

  /**
   * @param {string} reason
   * @param {string} work
   */
  #giveUp(reason, work) {
    this.#abort();
    this.#stage = 'refused';
    this.loupe.refuse(reason.replace(/^it /, 'This photo '));
    revealNamed([reason]);
    this.#describe('');
    this.#showWork(work);
    if (this.#photo) this.#paint(this.#photo.picture);
  }

  #workAhead() {
    if (!this.#photo || !['surveyed', 'solved'].includes(this.#stage) || this.#workingAhead || this.#page.isBusy()) return;
    this.#workingAhead = true;
    const [query, signal, next] = [this.#query(), this.#nextAhead(), this.#page.next()];
    const prepare = async () => next === null || json('prepare', { ...query, photo: next }, signal);
    attempt(
      async () => {
        // The stripes wait for the whole photo, and the user for them.
        const hurry = isOn('held');
        if (!hurry) await Promise.all([prepare(), pause(BEFORE_WHOLE_MS, signal)]);
        if (this.#stage === 'surveyed' && !this.#page.isBusy()) {
          this.#showWork('solving');
          this.#found(query, await json('whole', query, signal));
        }
        if (hurry) await prepare();
      },
      (reason) => {
        this.#showWork('');
        // After a batch, it is tried again.
        if (!this.#page.isBusy()) byId('notes').append(element('li', reason));
      },
    );
  }

  /**
   * @param {Query} query
   * @param {Findings} findings
   */
  #found(query, { summary, notes, solved }) {
    this.#stage = solved ? 'solved' : 'surveyed';
    this.#describe(summary, notes);
    this.#showWork('');
    revealNamed(notes);
    this.loupe.show(query, this.#stage);
    this.#overlay();
  }

  /**
   * @param {string} summary
   * @param {string[]} notes
   */
  #describe(summary, notes = []) {
    byId('summary').textContent = summary;
    list('notes', [...new Set([...(this.#photo?.notes ?? []), ...notes])]);
  }

  /** @param {string} work */
  #showWork(work) {
    this.#work = work;
    byId('doing').textContent = WORK[work][0];
    tell('stop', WORK[work][1]);
    showProgress('advance', 0);
    byId('advance').hidden = !this.isWorking;
  }

  #overlay() {
    const signal = this.#nextOverlay();
    const maps = this.maps.filter((map) => map !== 'held' || this.#stage === 'solved');
    /** @type {Query} */
    const query = { ...this.#query(), focus: maps.includes('focus'), held: maps.includes('held') };
    if (maps.length > 0 || query.distortion === 'true' || query.vignetting === 'true') {
      attempt(async () => this.#paint(await picture('overlay', query, signal), maps), (reason) => this.loupe.refuse(reason));
    } else if (this.#photo) {
      this.#paint(this.#photo.picture);
    }
  }

  /**
   * @param {ImageBitmap} shown
   * @param {string[]} maps those that are on it
   */
  #paint(shown, maps = []) {
    if (!this.#photo) return;
    if (this.#shown !== this.#photo.picture) this.#shown?.close();
    this.#shown = shown;
    this.#showLegend(maps);
    byId('print').style.setProperty('--shape', String(this.#photo.width / this.#photo.height));
    byId('print').classList.remove('stale');
    byId('print').hidden = false;
    this.#fit();
  }

  /** Scaled here, since the browser's own scaling of a canvas lets fine detail flicker. */
  #fit() {
    if (!this.#photo || !this.#shown) return;
    const box = byId('print').getBoundingClientRect();
    const [width, height] = [box.width, box.height].map((side) => Math.round(side * devicePixelRatio));
    const pen = penOf(Object.assign(typed('overview', HTMLCanvasElement), { width, height }));
    pen.imageSmoothingQuality = 'high';
    pen.drawImage(this.#shown, 0, 0, width, height);
  }

  /** @param {string[]} maps */
  #showLegend(maps) {
    for (const item of byId('legend').querySelectorAll('li')) item.hidden = !maps.includes(item.dataset.key === 'held-back' ? 'held' : 'focus');
    this.#showPending(maps.includes('held'));
  }

  /** @param {boolean} striped */
  #showPending(striped) {
    byId('pending').hidden = !isOn('held') || striped || this.#stage === 'refused';
  }
}

/** @param {string} id */
const isOn = (id) => byId(id).getAttribute('aria-pressed') === 'true';
