// Keyboard shortcuts, and the dialog that lists them.

import { byId, element, onClick, typed } from './dom.js';

/** Whether the focus last moved by the mouse. A control then keeps only the keys that the photo has no use for. */
let byMouse = false;

/** @param {{ shown: string[], do: string, actions: Record<string, () => unknown> }[]} groups actions by the name of their key */
export function bindKeys(groups) {
  const actions = new Map(groups.flatMap((group) => Object.entries(group.actions)));
  for (const group of groups) {
    const keys = element('dt');
    keys.append(...group.shown.flatMap((key) => [element('kbd', key), ' ']));
    byId('key-list').append(keys, element('dd', group.do));
  }
  onClick('help', () => typed('keys', HTMLDialogElement).showModal());
  addEventListener('keydown', (press) => {
    if (press.key === 'Tab') byMouse = false;
    const action = actions.get(nameOf(press));
    if (!action || press.ctrlKey || press.metaKey || press.altKey || inDialog() || belongsTo(press.target, press.key)) return;
    press.preventDefault();
    action();
  });
  addEventListener('pointerdown', () => (byMouse = true));
  // After a click, the keys belong to the photo again, and not to the control that was clicked.
  addEventListener('pointerup', ({ target }) => {
    if (target instanceof Element && target.closest('button, a, summary, .tick, [type="range"], #divider')) setTimeout(letGo);
  });
}

const inDialog = () => document.querySelector('dialog[open]') !== null;

function letGo() {
  if (!inDialog() && document.activeElement instanceof HTMLElement) document.activeElement.blur();
}

/**
 * Letters go by Shift and not by their case, which Caps Lock changes.
 * @param {KeyboardEvent} press
 */
function nameOf({ key, shiftKey }) {
  if (/^[a-z]$/i.test(key)) return (shiftKey ? 'Shift+' : '') + key.toLowerCase();
  return shiftKey && key.startsWith('Arrow') ? `Shift+${key}` : key;
}

/**
 * Whether the focused control has a use of its own for this key.
 * @param {EventTarget | null} target
 * @param {string} key
 */
function belongsTo(target, key) {
  if (key === 'Escape' || !(target instanceof Element)) return false;
  if (target.matches('[type="text"]')) return true;
  // Reached by Tab, a list is searched by typing.
  if (target.matches('select')) return !byMouse;
  if (target.matches('[type="range"]')) return /^(Arrow|Home|End)/.test(key);
  return key === ' ' && target.matches('aside button, header button, footer button, #welcome button, summary, input');
}
