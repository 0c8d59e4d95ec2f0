// The controls that change a result, and those that say where it goes.

/** @import { Inputs, Profile, ProfileItem } from './types.js' */

import { byId, clamp, element, input, select, typed } from './dom.js';
import { address, attempt, json, newest } from './server.js';

/** The slider's stops: equal ratios, in round numbers. */
const STRENGTHS = [0.1, 0.13, 0.16, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.3, 1.6, 2, 2.5, 3, 4, 5, 6, 8, 10];

/** @type {Record<string, string>} */
const FORMATS = { tif: 'TIFF, 16 bits', png: 'PNG, 16 bits', jpg: 'JPEG', 'float-tif': 'TIFF, linear float', dng: 'DNG, from RAW' };

const LISTS = ['quality', 'background', 'format'];
const RARE_TEXTS = ['sensorWidth', 'croppedAt', 'croppedFrom'];
const FINISHES = /** @type {const} */ (['distortion', 'vignetting']);

export class Controls {
  /** @type {Profile | null} */
  profile = null;

  #strengths;
  #changed;
  #nextProfile = newest();

  /** Half a number is no setting, so these hold what was last entered. @type {Record<string, string>} */
  #entered = {};

  /**
   * @param {Inputs} inputs
   * @param {Record<string, string>} fields how the controls stand at first
   * @param {{ correction: () => void, output: () => void }} changed
   */
  constructor({ profiles, formats }, fields, changed) {
    this.#changed = changed.correction;
    this.listProfiles(profiles, Number(fields.profile || 0));
    select('aperture').append(new Option('From each photo', fields.aperture));
    select('format').append(...formats.map((word) => new Option(FORMATS[word] ?? word, word)));
    for (const id of LISTS) select(id).value = fields[id];
    for (const id of [...RARE_TEXTS, 'out']) input(id).value = fields[id];
    for (const id of [...FINISHES, 'force']) input(id).checked = fields[id] === 'true';
    typed('rare', HTMLDetailsElement).open = RARE_TEXTS.some((id) => fields[id]);
    this.#enter();
    this.#strengths = [...new Set([...STRENGTHS, Number(fields.strength)])].sort((a, b) => a - b);
    input('strength').max = String(this.#strengths.length - 1);
    this.#showStrength(this.#strengths.indexOf(Number(fields.strength)));

    byId('controls').addEventListener('change', ({ target }) => {
      this.#enter();
      if (target === byId('profile')) this.fitToProfile();
      else if (target !== byId('strength')) changed.correction();
    });
    byId('controls').addEventListener('submit', (enter) => enter.preventDefault());
    byId('output').addEventListener('input', changed.output);
    byId('output').addEventListener('change', changed.output);
    byId('strength').addEventListener('input', () => this.#slideTo(input('strength').valueAsNumber));
    byId('strength').addEventListener('dblclick', () => this.#slideTo(this.#strengths.indexOf(1)));
  }

  /** All that changes a picture. */
  get correction() {
    return {
      profile: select('profile').value,
      aperture: select('aperture').value,
      ...this.#entered,
      strength: String(this.#strengths[input('strength').valueAsNumber]),
      quality: select('quality').value,
      background: select('background').value,
      distortion: String(input('distortion').checked),
      vignetting: String(input('vignetting').checked),
    };
  }

  get output() {
    return { format: select('format').value, out: input('out').value, force: String(input('force').checked) };
  }

  /** @param {number} way */
  stepStrength(way) {
    this.#slideTo(clamp(input('strength').valueAsNumber + way, 0, this.#strengths.length - 1));
  }

  /**
   * @param {ProfileItem[]} profiles
   * @param {number} chosen
   */
  listProfiles(profiles, chosen) {
    const library = Object.assign(element('optgroup'), { label: 'Library' });
    const choice = select('profile');
    choice.replaceChildren(...(profiles.length > 0 ? [] : [new Option('None yet', '')]));
    profiles.forEach(({ name, inLibrary }, number) => (inLibrary ? library : choice).append(new Option(name, String(number))));
    if (library.children.length > 0) choice.append(library);
    if (chosen < profiles.length) choice.value = String(chosen);
    byId('report').hidden = profiles.length === 0;
  }

  /** Offers what the chosen profile holds. */
  fitToProfile() {
    const query = { profile: select('profile').value };
    const signal = this.#nextProfile();
    typed('report', HTMLAnchorElement).href = address('report', query);
    return attempt(
      async () => this.#offer(query.profile ? await json('profile', query, signal) : null),
      // The loupe tells why a profile cannot be read.
      () => this.#offer(null),
    );
  }

  /** @param {Profile | null} profile */
  #offer(profile) {
    this.profile = profile;
    const chosen = select('aperture').value;
    const stops = [{ word: '', label: 'From each photo' }, ...(profile?.apertures ?? [])];
    if (!stops.some(({ word }) => word === chosen)) stops.push({ word: chosen, label: chosen.replace('f', 'f/') });
    select('aperture').replaceChildren(...stops.map(({ word, label }) => new Option(label, word, false, word === chosen)));
    byId('profile').title = profile?.lens ?? '';
    for (const name of FINISHES) {
      input(name).disabled = profile?.[name] === false;
      input(name).checked &&= !input(name).disabled;
    }
    this.#changed();
  }

  #enter() {
    for (const id of RARE_TEXTS) this.#entered[id] = input(id).value.trim();
  }

  /** @param {number} stop */
  #slideTo(stop) {
    this.#showStrength(stop);
    this.#changed();
  }

  /** @param {number} stop */
  #showStrength(stop) {
    input('strength').valueAsNumber = stop;
    byId('amount').textContent = this.correction.strength;
    byId('strength').setAttribute('aria-valuetext', this.correction.strength);
  }
}

/**
 * Unfolds the rarely needed controls if a reason names one of them.
 * @param {string[]} reasons
 */
export function revealNamed(reasons) {
  if (reasons.some((reason) => /“(Sensor width|Cropped)/.test(reason))) typed('rare', HTMLDetailsElement).open = true;
}
