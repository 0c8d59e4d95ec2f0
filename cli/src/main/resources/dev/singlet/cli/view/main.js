// Starts the page, and keeps it in touch with the command.

/** @import { Inputs } from './types.js' */

import { tell } from './dom.js';
import { keepNote, lastNote } from './note.js';
import { Page } from './page.js';
import { attempt, json, pause, postLast } from './server.js';
import { bindShortcuts } from './shortcuts.js';

/** Often enough for a bar of progress. An idle page asks at every few of these. */
const BEAT_MS = 250;
const IDLE_BEATS = 4;

async function start() {
  /** @type {Inputs} */
  const inputs = await json('inputs');
  const note = lastNote(inputs.remembered);
  const page = new Page(inputs, note);
  bindShortcuts(page);
  await page.controls.fitToProfile();
  if (note.set !== undefined || !inputs.mayBrowse) page.show(await json('photos', { set: note.set ?? 0 }), note.photo ?? 0);
  else document.body.classList.add('empty');
  page.join();

  const keep = keepNote(() => page.note);
  for (let beat = 1; ; beat++) {
    await pause(BEAT_MS);
    if (page.table.isWorking || beat % IDLE_BEATS === 0) {
      keep();
      await attempt(() => page.takePulse());
    }
  }
}

addEventListener('pagehide', () => postLast('close', {}));
// The command has been told that this window is closed, so it starts afresh.
addEventListener('pageshow', ({ persisted }) => persisted && location.reload());
attempt(start, (reason) => tell('problem', reason));
