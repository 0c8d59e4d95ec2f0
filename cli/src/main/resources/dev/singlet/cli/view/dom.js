// Names come from files that others made. They reach the page only as text, through these.

/** The end of a name holds the camera's number and the kind of file, so it is the middle that is left out. */
const TELLING_END = 9;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 */
export function typed(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new TypeError(`#${id} is no ${kind.name}`);
  return found;
}

/** @param {string} id */
export const byId = (id) => typed(id, HTMLElement);

/** @param {string} id */
export const input = (id) => typed(id, HTMLInputElement);

/** @param {string} id */
export const select = (id) => typed(id, HTMLSelectElement);

/** @param {string} id */
export const button = (id) => typed(id, HTMLButtonElement);

/**
 * @param {string} id
 * @param {() => unknown} action
 */
export function onClick(id, action) {
  byId(id).addEventListener('click', () => action());
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 */
export function element(tag, text = '', className = '') {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/**
 * A name that loses its middle where there is no room for it.
 * @param {string} name
 */
export function shortened(name) {
  const letters = [...name];
  const whole = Object.assign(element('span', '', 'name'), { title: name });
  whole.append(element('span', letters.slice(0, -TELLING_END).join('')), element('span', letters.slice(-TELLING_END).join('')));
  return whole;
}

/**
 * Shows a text, or hides its element if there is none.
 * @param {string} id
 * @param {string} text
 */
export function tell(id, text) {
  Object.assign(byId(id), { textContent: text, hidden: !text });
}

/**
 * @param {string} id
 * @param {string[]} lines
 */
export function list(id, lines) {
  byId(id).replaceChildren(...lines.map((line) => element('li', line)));
}

/**
 * @param {string} id
 * @param {number} share from 0 to 1
 */
export function showProgress(id, share) {
  typed(id, HTMLProgressElement).value = share;
}

/** @type {(number: number, thing: string) => string} */
export const counted = (number, thing) => `${number} ${thing}${number === 1 ? '' : 's'}`;

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/**
 * Calls `start` at a press on the target, and what that returns at each move until the release.
 * @param {HTMLElement} target
 * @param {(press: PointerEvent) => (move: PointerEvent) => void} start
 */
export function onDrag(target, start) {
  target.addEventListener('pointerdown', (press) => {
    if (press.button !== 0) return;
    const move = start(press);
    target.setPointerCapture(press.pointerId);
    target.addEventListener('pointermove', move);
    target.addEventListener('lostpointercapture', () => target.removeEventListener('pointermove', move), { once: true });
  });
}

/**
 * Where a pointer is in an element, as shares of its width and height.
 * @param {HTMLElement} target
 * @param {PointerEvent} pointer
 * @returns {[number, number]}
 */
export function shareOf(target, pointer) {
  const box = target.getBoundingClientRect();
  return [(pointer.clientX - box.left) / box.width, (pointer.clientY - box.top) / box.height];
}

/**
 * Lays an element over a part of its parent.
 * @param {HTMLElement} target
 * @param {import('./types.js').Region} region in a frame of this width and height
 */
export function placeAt(target, { x, y, width, height }, frameWidth = 1, frameHeight = 1) {
  Object.assign(target.style, {
    left: `${(100 * x) / frameWidth}%`,
    top: `${(100 * y) / frameHeight}%`,
    width: `${(100 * width) / frameWidth}%`,
    height: `${(100 * height) / frameHeight}%`,
  });
}

/** @param {HTMLCanvasElement} canvas */
export function penOf(canvas) {
  const pen = canvas.getContext('2d');
  if (!pen) throw new TypeError('this browser cannot draw');
  return pen;
}
