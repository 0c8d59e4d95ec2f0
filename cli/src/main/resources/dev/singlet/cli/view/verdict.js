// Shows how a calibration went, with the places to reshoot drawn over one of its shots.

/** @import { Measured } from './types.js' */

import { byId, counted, element, list, placeAt, typed } from './dom.js';
import { blob } from './server.js';

/** @type {Record<string, string>} */
const GRADES = {
  good: 'Good. The lens is well measured.',
  fair: 'Fair. It will help, and better shots would help more.',
  poor: 'Poor. Photos may look worse in places, so shoot again.',
};

/** They stay apart for eyes that confuse red and green. */
const COLOURS = ['#ff8a1f', '#4aa8ff', '#ff4fd8', '#f0e442', '#35d6a0', '#ffffff'];

/** @param {Measured} measured */
export async function showVerdict({ summary, remarks, nextShot, gaps }) {
  const shot = typed('shot', HTMLImageElement);
  URL.revokeObjectURL(shot.src);
  shot.src = URL.createObjectURL(await blob('calibration.jpg', {}));
  byId('grade').textContent = GRADES[summary.verdict] ?? summary.verdict;
  byId('grade').dataset.grade = summary.verdict;
  byId('figures').textContent =
    `“${summary.lens}” at f/${summary.aperture} is in your library, from ${counted(summary.wideOpenShots.length, 'shot')} at that ` +
    `aperture and ${summary.stoppedDownShots.length} stopped down. It blurs a point to ${summary.centreBlurPixels.toFixed(1)} pixels ` +
    `at the centre, and ${summary.cornerBlurPixels.toFixed(1)} in the corners. ` +
    (summary.followsFocus ? 'The profile also serves' : 'The profile cannot predict') + ' other apertures, and what is out of focus.';
  list('advice', remarks);
  byId('next-shot').textContent = nextShot ? `To do better: ${nextShot}` : '';

  const causes = [...new Set(gaps.map(({ cause }) => cause))];
  /** @type {(made: HTMLElement, cause: string) => HTMLElement} */
  const coloured = (made, cause) => {
    made.style.setProperty('--colour', COLOURS[causes.indexOf(cause) % COLOURS.length]);
    return made;
  };
  byId('gaps').replaceChildren(
    ...gaps.map((gap) => {
      const box = coloured(Object.assign(element('span'), { title: gap.cause }), gap.cause);
      placeAt(box, gap);
      return box;
    }),
  );
  byId('reshoot').textContent = gaps.length > 0 ? 'The marked places were not measured:' : 'Every part of the frame was measured.';
  byId('causes').replaceChildren(...causes.map((cause) => coloured(element('li', cause), cause)));
}
