// The dialog that walks through the folders of the machine that Singlet runs on. A browser's own would hide their paths.

/** @import { Entry, Listing } from './types.js' */

import { button, byId, counted, element, input, onClick, shortened, tell, typed } from './dom.js';
import { attempt, json, newest } from './server.js';

/** Enough to know a folder by. */
const PHOTOS_NAMED = 60;

/**
 * @typedef {object} Wish
 * @property {string} title
 * @property {'photos' | 'shots' | 'results' | 'profile'} kind
 * @property {(path: string, recursive: boolean) => Promise<unknown> | void} take may refuse, which leaves the dialog open
 * @property {string} [start] the folder to begin in, if it is not the last one
 */

export class Chooser {
  /** @type {Wish | null} */
  #wish = null;

  /** @type {Listing | null} */
  #listing = null;

  #dialog = typed('chooser', HTMLDialogElement);
  #nextFolder = newest();

  /** @param {boolean} recursive */
  constructor(recursive) {
    input('recursive').checked = recursive;
    onClick('up', () => this.#enter(this.#listing?.parent ?? ''));
    onClick('take', () => this.#take(input('path').value));
    byId('where').addEventListener('submit', (enter) => {
      enter.preventDefault();
      this.#enter(input('path').value);
    });
  }

  /** @param {Wish} wish */
  ask(wish) {
    this.#wish = wish;
    byId('wish').textContent = wish.title;
    this.#dialog.dataset.kind = wish.kind;
    this.#dialog.showModal();
    this.#enter(wish.start || (this.#listing?.path ?? ''));
  }

  /** @param {string} path */
  #enter(path) {
    const signal = this.#nextFolder();
    attempt(async () => this.#show(await json('folder', { path }, signal)), (reason) => tell('misstep', reason));
  }

  /** @param {Listing} listing */
  #show(listing) {
    const { path, parent, folders, profiles, photos, places } = listing;
    const forProfile = this.#wish?.kind === 'profile';
    const enter = (/** @type {Entry} */ entry) => row(entry, 'folder', () => this.#enter(entry.path));
    const hadFocus = byId('entries').contains(document.activeElement);
    this.#listing = listing;
    input('path').value = path;
    button('up').disabled = !parent;
    tell('misstep', '');
    byId('places').replaceChildren(...places.map(enter));
    byId('entries').replaceChildren(
      ...folders.map(enter),
      ...(forProfile
        ? profiles.map((entry) => row(entry, 'profile', () => this.#take(entry.path)))
        : photos.slice(0, PHOTOS_NAMED).map(shortened)),
    );
    byId('entries').scrollTop = 0;
    byId('holds').textContent = `${forProfile ? counted(profiles.length, 'profile') : counted(photos.length, 'photo')} here`;
    if (hadFocus) (byId('entries').querySelector('button') ?? byId('take')).focus();
  }

  /** @param {string} path */
  #take(path) {
    attempt(
      async () => {
        await this.#wish?.take(path, this.#wish.kind === 'photos' && input('recursive').checked);
        this.#dialog.close();
      },
      (reason) => tell('misstep', reason),
    );
  }
}

/**
 * @param {Entry} entry
 * @param {string} kind
 * @param {() => void} action
 */
function row({ name, path }, kind, action) {
  const made = Object.assign(element('button', '', kind), { type: 'button', value: path });
  made.append(shortened(name));
  // After the first half of a double click, another folder lies under the pointer.
  made.addEventListener('click', ({ detail }) => detail > 1 || action());
  return made;
}
