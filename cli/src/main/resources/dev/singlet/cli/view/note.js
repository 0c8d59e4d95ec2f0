// The note of how the page stands. A reload finds it in this window; a new window gets the last one from the command.

import { attempt, post, postLast } from './server.js';

/**
 * @typedef {object} Note
 * @property {Record<string, string>} [fields]
 * @property {number} [set]
 * @property {number} [photo]
 * @property {string[]} [maps]
 * @property {import('./glass.js').Pose} [glass]
 */

/**
 * @param {string} remembered the command's copy
 * @returns {Note}
 */
export function lastNote(remembered) {
  let own = null;
  try {
    own = sessionStorage.getItem(location.pathname);
  } catch {
    // The browser is set to store nothing.
  }
  return JSON.parse(own || remembered || '{}');
}

/**
 * Keeps the note when the page goes, and returns a function that keeps it now.
 * @param {() => Note} current
 */
export function keepNote(current) {
  let sent = JSON.stringify(current());
  addEventListener('pagehide', () => {
    const note = JSON.stringify(current());
    if (note !== sent) postLast('remember', { note });
    try {
      sessionStorage.setItem(location.pathname, note);
    } catch {
      // The command's copy serves.
    }
  });
  return () => {
    const note = JSON.stringify(current());
    if (note !== sent) attempt(() => post('remember', { note }));
    sent = note;
  };
}
