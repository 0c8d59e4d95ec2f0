// "Add a lens": how to shoot, the choice of shots, the calibration's progress, and its verdict.

/** @import { CalibrationStatus, PhotoSet } from './types.js' */

import { byId, counted, element, input, onClick, select, shortened, showProgress, tell, typed } from './dom.js';
import { attempt, json, pause, post } from './server.js';
import { offerTarget } from './target.js';
import { Thumbnails } from './thumbnails.js';
import { showVerdict } from './verdict.js';

const POLL_MS = 300;

/** A folder of no more photos than this was probably made for one lens, so they are all ticked. */
const MOST_TICKED = 12;

/**
 * @typedef {object} Page
 * @property {import('./chooser.js').Chooser | null} chooser null if the command allows no browsing
 * @property {() => PhotoSet | null} set the photos that are open
 * @property {() => { width: number, height: number } | null} frame the open photo's size
 * @property {(profile: number) => Promise<void>} added
 */

export class LensDialog {
  running = false;

  /** @type {PhotoSet | null} */
  #shots = null;

  #page;
  #dialog = typed('lens', HTMLDialogElement);
  #form = typed('measure', HTMLFormElement);
  #thumbnails = new Thumbnails(byId('shots'), () => ({ set: this.#shots?.set ?? 0, profile: '' }));

  /** @param {Page} page */
  constructor(page) {
    this.#page = page;
    offerTarget();
    for (const way of byId('ways').querySelectorAll('button')) way.addEventListener('click', () => this.#chooseWay(way.value));
    this.#chooseWay('sheet');
    onClick('pick-shots', () =>
      page.chooser?.ask({ title: 'The folder of the shots', kind: 'shots', take: async (path) => this.#list(await post('open', { path, recursive: false })) }),
    );
    onClick('pick-profile', () => page.chooser?.ask({ title: 'A profile', kind: 'profile', take: (path) => this.#addFile(path) }));
    onClick('abandon', () => attempt(() => post('cancel')));
    onClick('again', () => this.#reshoot());
    onClick('use', () => this.#dialog.close());
    byId('shots').addEventListener('change', () => this.#count());
    this.#form.addEventListener('submit', (submit) => {
      submit.preventDefault();
      this.#calibrate();
    });
  }

  open() {
    const [frame, set] = [this.#page.frame(), this.#page.set()];
    if (frame && !input('sensor').value) input('sensor').value = `${Math.max(frame.width, frame.height)}x${Math.min(frame.width, frame.height)}`;
    if (!this.#page.chooser && set && !this.#shots) this.#list(set);
    if (!this.running) this.#step('form');
    this.#dialog.showModal();
  }

  /** Takes up a calibration that began before the page was opened, or in another window. */
  join() {
    attempt(async () => {
      /** @type {CalibrationStatus} */
      const status = await json('calibration');
      if (status.running && !this.running) this.#follow(async () => status);
    });
  }

  /** @param {string} way */
  #chooseWay(way) {
    this.#dialog.dataset.way = way;
    for (const choice of byId('ways').querySelectorAll('button')) choice.setAttribute('aria-pressed', String(choice.value === way));
  }

  /** @param {'form' | 'progress' | 'verdict'} step */
  #step(step) {
    this.#dialog.dataset.step = step;
    this.#dialog.scrollTop = 0;
  }

  /** @param {PhotoSet} shots */
  #list(shots) {
    this.#shots = shots;
    const ticked = shots.photos.length <= MOST_TICKED;
    byId('shots').replaceChildren(
      ...this.#thumbnails.framesFor(shots.photos).map((frame, number) => {
        const label = element('label');
        label.append(Object.assign(element('input'), { type: 'checkbox', value: number, checked: ticked }), frame, shortened(shots.photos[number]));
        return label;
      }),
    );
    select('flat').replaceChildren(new Option('None', ''), ...shots.photos.map((name, number) => new Option(name, String(number))));
    this.#count();
  }

  #ticked() {
    return [...byId('shots').querySelectorAll('input')].filter(({ checked }) => checked).map(({ value }) => value);
  }

  #count() {
    byId('ticked').textContent = `${this.#ticked().length} of ${counted(this.#shots?.photos.length ?? 0, 'shot')} ticked`;
  }

  /** The new shots are probably in the same folder, and their result is to take the place of this one. */
  #reshoot() {
    input('overwrite').checked = true;
    this.#step('form');
    const path = this.#shots?.folder;
    if (path) attempt(async () => this.#list(await post('open', { path, recursive: false })), (reason) => tell('setback', reason));
  }

  /** @param {string} path */
  async #addFile(path) {
    /** @type {{ profile: number }} */
    const { profile } = await post('library', { path, replace: input('overwrite').checked });
    await this.#page.added(profile);
    this.#dialog.close();
  }

  #calibrate() {
    if (this.running) return;
    if (!this.#shots) {
      tell('setback', 'Choose the folder of the shots first.');
      return;
    }
    const query = {
      set: this.#shots.set,
      shots: this.#ticked().join(),
      flat: select('flat').value,
      name: input('lens-name').value,
      aperture: input('lens-aperture').value,
      sensorWidth: input('lens-sensor').value,
      focalLength: input('focal-length').value,
      distance: input('distance').value,
      replace: input('overwrite').checked,
    };
    this.#follow(() => post('calibration', query));
  }

  /** @param {() => Promise<CalibrationStatus>} first */
  async #follow(first) {
    const fail = (/** @type {string} */ reason) => {
      this.#step('form');
      tell('setback', reason);
      byId('setback').scrollIntoView({ block: 'nearest' });
    };
    this.running = true;
    tell('setback', '');
    await attempt(async () => {
      let status = await first();
      this.#step('progress');
      if (!this.#dialog.open) this.#dialog.showModal();
      for (; status.running; status = await json('calibration')) {
        showProgress('measured', status.share ?? 0);
        byId('measuring').textContent = status.cancelled ? 'Cancelling…' : `Measuring the lens: ${Math.floor(100 * (status.share ?? 0))}%`;
        await pause(POLL_MS);
      }
      if (status.result) {
        await showVerdict(status.result);
        this.running = false;
        await this.#page.added(status.result.profile);
        input('overwrite').checked = false;
        this.#step('verdict');
      } else {
        fail(status.error ?? '');
      }
      if (!this.#dialog.open && !status.cancelled) this.#dialog.showModal();
    }, fail);
    this.running = false;
  }
}
