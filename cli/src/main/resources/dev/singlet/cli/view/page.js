// Puts the page together, and knows which photo is chosen.

/** @import { Inputs, PhotoSet, Pulse } from './types.js' */
/** @import { Note } from './note.js' */

import { Batch } from './batch.js';
import { Chooser } from './chooser.js';
import { Controls } from './controls.js';
import { byId, clamp, input, onClick, select, shortened, tell } from './dom.js';
import { LensDialog } from './lens.js';
import { attempt, json, post } from './server.js';
import { Strip } from './strip.js';
import { Table } from './table.js';

export class Page {
  /** @type {PhotoSet | null} */
  #set = null;

  #photo = 0;
  #way = 1;
  #inUse = true;
  #working = false;

  /** How the open profile has bare frames read, and the edition of its file. */
  #layout = '';
  #profileEdition = '';

  /** @type {LensDialog} */
  #lens;

  #strip;

  /**
   * @param {Inputs} inputs
   * @param {Note} note
   */
  constructor(inputs, note) {
    const chooser = inputs.mayBrowse ? new Chooser(inputs.fields.recursive === 'true') : null;
    this.controls = new Controls(inputs, { ...inputs.fields, ...note.fields }, {
      correction: () => this.#corrected(),
      output: () => this.#refreshResults(),
    });
    this.#strip = new Strip((photo) => this.#choose(photo), () => this.#resultQuery());
    this.table = new Table(inputs.legend, {
      query: () => ({ set: this.#set?.set ?? 0, photo: this.#photo, ...this.controls.correction, profileEdition: this.#profileEdition }),
      next: () => (this.#set?.photos[this.#photo + this.#way] === undefined ? null : this.#photo + this.#way),
      isBusy: () => this.batch.running || this.#lens.running,
    });
    this.batch = new Batch({
      query: () => (this.#set && this.controls.correction.profile ? { ...this.#resultQuery(), photo: this.#photo } : null),
      settled: () => this.#strip.refresh(),
      ended: () => {
        this.#strip.refresh();
        this.table.refresh();
      },
    });
    this.#lens = new LensDialog({
      chooser,
      set: () => this.#set,
      frame: () => this.table.loupe.glass.photo,
      added: (profile) => this.#takeLens(profile),
    });
    note.maps?.forEach((map) => this.table.toggle(map));
    if (note.glass) this.table.loupe.glass.pose = note.glass;
    document.body.classList.toggle('browsing', inputs.mayBrowse);
    for (const id of ['add-lens', 'first-lens']) onClick(id, () => this.#lens.open());
    for (const id of ['pick-photos', 'first-photos']) {
      onClick(id, () =>
        chooser?.ask({
          title: 'The folder of photos',
          kind: 'photos',
          start: this.#set?.folder,
          take: async (path, recursive) => this.show(await post('open', { path, recursive }), 0),
        }),
      );
    }
    onClick('pick-out', () =>
      chooser?.ask({
        title: 'The folder for the results',
        kind: 'results',
        take: (path) => {
          input('out').value = path;
          this.#refreshResults();
        },
      }),
    );
  }

  /** @returns {Note} */
  get note() {
    return {
      fields: { ...this.controls.correction, ...this.controls.output },
      set: this.#set?.set,
      photo: this.#photo,
      maps: this.table.maps,
      glass: this.table.loupe.glass.pose,
    };
  }

  /**
   * @param {PhotoSet} set
   * @param {number} photo
   */
  show(set, photo) {
    this.#set = set;
    document.body.classList.remove('empty');
    byId('folder').replaceChildren(shortened(set.folder));
    byId('all').textContent = `Correct all ${set.photos.length}`;
    byId('all').hidden = set.photos.length === 1;
    this.#strip.show(set.photos);
    this.#photo = 0;
    this.#choose(clamp(photo, 0, set.photos.length - 1));
    this.#strip.refresh();
  }

  /** @param {number} steps */
  leaf(steps) {
    const photo = clamp(this.#photo + steps, 0, (this.#set?.photos.length ?? 1) - 1);
    if (photo !== this.#photo) this.#choose(photo);
  }

  /** Takes up whatever is running that this window has not started. */
  join() {
    this.batch.join();
    this.#lens.join();
  }

  /** Learns of what has changed behind the page's back, and so also that Singlet has stopped. */
  async takePulse() {
    const query = () => ({ profile: this.controls.correction.profile, ...(this.#set && { set: this.#set.set, photo: this.#photo }) });
    const asked = query();
    /** @type {Pulse} */
    const pulse = await json('pulse', asked);
    if (JSON.stringify(asked) !== JSON.stringify(query())) return;
    this.table.hear(pulse);
    if (pulse.profile && pulse.profile !== this.#profileEdition) {
      this.#profileEdition = pulse.profile;
      await this.controls.fitToProfile();
    }
    if (pulse.working && !this.#working) this.join();
    // The other window has had another photo open.
    if (pulse.inUse && !this.#inUse) this.table.refresh();
    [this.#working, this.#inUse] = [pulse.working, pulse.inUse];
  }

  /** @param {number} photo */
  #choose(photo) {
    if (!this.#set) return;
    this.#way = photo === this.#photo - 1 ? -1 : 1;
    this.#photo = photo;
    this.#strip.select(photo);
    this.table.open(this.#set.photos[photo]);
    this.batch.refresh();
  }

  #resultQuery() {
    return { set: this.#set?.set ?? 0, ...this.controls.correction, ...this.controls.output };
  }

  #corrected() {
    const { layout = this.#layout, edition = this.#profileEdition } = this.controls.profile ?? {};
    const readsOtherwise = layout !== this.#layout && this.#layout !== '';
    [this.#layout, this.#profileEdition] = [layout, edition];
    tell('first-name', select('profile').value ? `✓ ${select('profile').selectedOptions[0].text}` : '');
    if (readsOtherwise && this.#set) this.show(this.#set, this.#photo);
    else this.table.refresh();
    this.#refreshResults();
  }

  #refreshResults() {
    this.batch.refresh();
    this.#strip.refresh();
  }

  /** @param {number} profile */
  async #takeLens(profile) {
    await attempt(async () => {
      /** @type {Inputs} */
      const { profiles } = await json('inputs');
      this.controls.listProfiles(profiles, profile);
      await this.controls.fitToProfile();
    });
  }
}
