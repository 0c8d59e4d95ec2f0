// Which key does what.

import { byId } from './dom.js';
import { bindKeys } from './keys.js';

/** @param {import('./page.js').Page} page */
export function bindShortcuts(page) {
  const { table, controls, batch } = page;
  const glass = table.loupe.glass;
  /** @type {(across: number, down: number) => () => void} */
  const jump = (across, down) => () => glass.moveTo(across, down);
  /** @type {(right: number, down: number) => () => void} */
  const step = (right, down) => () => glass.step(right, down);
  bindKeys([
    { shown: ['←', '→'], do: 'The previous or the next photo', actions: { ArrowLeft: () => page.leaf(-1), ArrowRight: () => page.leaf(1) } },
    { shown: ['Home', 'End'], do: 'The first or the last photo', actions: { Home: () => page.leaf(-Infinity), End: () => page.leaf(Infinity) } },
    {
      shown: ['Shift', '←', '↑', '↓', '→'],
      do: 'Move the loupe',
      actions: { 'Shift+ArrowLeft': step(-1, 0), 'Shift+ArrowUp': step(0, -1), 'Shift+ArrowDown': step(0, 1), 'Shift+ArrowRight': step(1, 0) },
    },
    {
      shown: ['1', '2', '3', '4', '5'],
      do: 'The loupe to each corner, and to the middle',
      actions: { 1: jump(0, 0), 2: jump(1, 0), 3: jump(0, 1), 4: jump(1, 1), 5: jump(0.5, 0.5) },
    },
    { shown: ['Space', 'B'], do: 'Flip between before and after', actions: { ' ': () => glass.flip(), b: () => glass.flip() } },
    { shown: ['D'], do: 'Both, with the divider', actions: { d: () => glass.show('split') } },
    { shown: [',', '.'], do: 'Move the divider', actions: { ',': () => glass.stepDivider(-1), '.': () => glass.stepDivider(1) } },
    { shown: ['Z'], do: '100% or 200%', actions: { z: () => glass.toggleZoom() } },
    {
      shown: ['−', '+'],
      do: 'Less or more strength',
      actions: { '-': () => controls.stepStrength(-1), '+': () => controls.stepStrength(1), '=': () => controls.stepStrength(1) },
    },
    { shown: ['F', 'H'], do: 'The focus map, and the places held back', actions: { f: () => table.toggle('focus'), h: () => table.toggle('held') } },
    { shown: ['R'], do: "The lens's report", actions: { r: () => byId('report').hidden || byId('report').click() } },
    { shown: ['C'], do: 'Correct this photo', actions: { c: () => batch.start('one') } },
    { shown: ['Shift', 'C'], do: 'Correct all', actions: { 'Shift+c': () => batch.start('all') } },
    { shown: ['Esc'], do: 'Cancel the correcting, or finding the focus', actions: { Escape: () => (batch.running ? batch.cancel() : table.stop()) } },
    { shown: ['?'], do: 'This list', actions: { '?': () => byId('help').click() } },
  ]);
}
