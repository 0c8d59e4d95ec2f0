// The target of "Add a lens": a PDF to print, or a picture that fills this screen.

import { byId, element, input, onClick, select, tell, typed } from './dom.js';
import { attempt, blob, json, newest, pause } from './server.js';

/** A window passes through other sizes on its way to filling the screen. */
const SETTLE_MS = 300;

export function offerTarget() {
  const screen = byId('screen');
  const shown = typed('pattern', HTMLImageElement);
  const nextPattern = newest();
  const refused = (/** @type {string} */ reason) => tell('misprint', reason);

  onClick('pdf', () => attempt(download, refused));
  onClick('fill', () => screen.requestFullscreen().catch(() => refused('This browser will not fill the screen; print the PDF.')));
  onClick('screen', () => document.exitFullscreen());
  new ResizeObserver(() => {
    const signal = nextPattern();
    shown.hidden = true;
    if (document.fullscreenElement !== screen) return;
    attempt(
      async () => {
        await pause(SETTLE_MS, signal);
        const box = screen.getBoundingClientRect();
        const [width, height] = [box.width, box.height].map((side) => Math.round(side * devicePixelRatio));
        const pattern = await blob('target.png', { sensor: input('sensor').value, screen: `${width}x${height}` }, signal);
        URL.revokeObjectURL(shown.src);
        Object.assign(shown, { src: URL.createObjectURL(pattern), hidden: false });
        // One pixel of the picture to each of the screen.
        shown.style.width = `${width / devicePixelRatio}px`;
        refused('');
      },
      (reason) => {
        refused(reason);
        document.exitFullscreen();
      },
    );
  }).observe(screen);
}

async function download() {
  const query = { sensor: input('sensor').value, paper: select('paper').value };
  /** @type {{ tooFine: boolean }} */
  const { tooFine } = await json('sheet', query);
  const href = URL.createObjectURL(await blob('target.pdf', query));
  Object.assign(element('a'), { href, download: 'singlet-target.pdf' }).click();
  tell('misprint', tooFine ? 'Most printers smear a pattern this fine; choose larger paper.' : '');
}
