// What the loupe shows, and where. It counts in the screen's own pixels, so that 100% is 100% on any display.

/** @import { Region } from './types.js' */

import { byId, clamp, onDrag, penOf, placeAt, shareOf, typed } from './dom.js';

/** A press that moves less than this many pixels is a click. */
const CLICK_SLACK = 4;

/** A key moves the loupe by this share of its size, and the divider by the next. */
const LOUPE_STEP = 0.25;
const DIVIDER_STEP = 0.05;

/** A tag keeps this many pixels from the edge, and as many from the divider. */
const TAG_MARGIN = 8;

/**
 * @typedef {Region & { picture: ImageBitmap, recipe: string }} Crop
 * @typedef {{ zoom: number, view: string, divider: number, centre: number[] }} Pose
 */

export class Glass {
  /** The open photo with its overview. @type {{ width: number, height: number, picture: ImageBitmap } | null} */
  photo = null;

  /** The newest crops, which stay where they belong while the loupe moves on. @type {Crop | null} */
  before = null;

  /** @type {Crop | null} */
  after = null;

  #canvas = typed('glass', HTMLCanvasElement);
  #moved;
  #zoom = 1;
  #view = 'split';
  #divider = 0.5;

  /** As shares of the frame, so that the next photo opens at the same place. */
  #centre = [0.5, 0.5];

  /** @param {() => void} moved */
  constructor(moved) {
    this.#moved = moved;
    const watcher = new ResizeObserver(([entry]) => this.#resize(entry));
    try {
      watcher.observe(byId('loupe'), { box: 'device-pixel-content-box' });
    } catch {
      // Safari has no such box.
      watcher.observe(byId('loupe'));
    }
    onDrag(this.#canvas, (press) => this.#grab(press));
    onDrag(byId('divider'), () => (move) => this.#divide(shareOf(this.#canvas, move)[0]));
    byId('divider').addEventListener('keydown', (press) => {
      const way = Number(press.key === 'ArrowRight') - Number(press.key === 'ArrowLeft');
      if (way && !press.shiftKey) {
        press.stopPropagation();
        this.stepDivider(way);
      }
    });
    for (const button of choices('views')) button.addEventListener('click', () => this.show(button.value));
    for (const button of choices('zooms')) button.addEventListener('click', () => this.#magnify(Number(button.value)));
    this.draw();
  }

  /** @returns {Pose} */
  get pose() {
    return { zoom: this.#zoom, view: this.#view, divider: this.#divider, centre: this.#centre };
  }

  set pose({ zoom, view, divider, centre }) {
    [this.#zoom, this.#view, this.#divider, this.#centre] = [zoom, view, divider, centre];
    this.#changed();
  }

  /** The pixels of the upright photo that are in view. */
  get region() {
    const [x, width] = span(this.#centre[0], this.#canvas.width / this.#zoom, this.photo?.width ?? 0);
    const [y, height] = span(this.#centre[1], this.#canvas.height / this.#zoom, this.photo?.height ?? 0);
    return { x, y, width, height };
  }

  /** @type {(across: number, down: number) => void} */
  moveTo(across, down) {
    this.#centre = [clamp(across, 0, 1), clamp(down, 0, 1)];
    this.#changed();
  }

  /** @type {(right: number, down: number) => void} */
  step(right, down) {
    const region = this.region;
    this.#moveFrom(region, right * LOUPE_STEP * region.width, down * LOUPE_STEP * region.height);
  }

  /** @param {string} view */
  show(view) {
    this.#view = view;
    this.draw();
  }

  flip() {
    this.show(this.#view === 'after' ? 'before' : 'after');
  }

  toggleZoom() {
    this.#magnify(3 - this.#zoom);
  }

  /** @param {number} way */
  stepDivider(way) {
    this.#view = 'split';
    this.#divide(this.#divider + way * DIVIDER_STEP);
  }

  draw() {
    this.#label();
    const pen = penOf(this.#canvas);
    const { width, height } = this.#canvas;
    pen.clearRect(0, 0, width, height);
    if (!this.photo) return;
    const region = this.region;
    const zoom = this.#zoom;
    const left = Math.max(0, Math.floor((width - region.width * zoom) / 2)) - region.x * zoom;
    const top = Math.max(0, Math.floor((height - region.height * zoom) / 2)) - region.y * zoom;
    /** @param {(Region & { picture: ImageBitmap }) | null} crop */
    const lay = (crop) => crop && pen.drawImage(crop.picture, left + crop.x * zoom, top + crop.y * zoom, crop.width * zoom, crop.height * zoom);
    pen.save();
    lay({ x: 0, y: 0, ...this.photo });
    pen.imageSmoothingEnabled = false;
    lay(this.before);
    pen.beginPath();
    pen.rect(Math.round(width * this.#beforeShare()), 0, width, height);
    pen.clip();
    lay(this.after);
    pen.restore();
  }

  /** How much of the width shows the photo as it was. */
  #beforeShare() {
    return this.#view === 'split' ? this.#divider : Number(this.#view === 'before');
  }

  #label() {
    for (const [id, share] of Object.entries({ before: this.#beforeShare(), after: 1 - this.#beforeShare() })) {
      const fits = share * byId('loupe').clientWidth >= byId(id).offsetWidth + 2 * TAG_MARGIN;
      byId(id).style.visibility = fits ? '' : 'hidden';
    }
    byId('loupe').dataset.view = this.#view;
    byId('divider').style.left = `${100 * this.#divider}%`;
    byId('divider').setAttribute('aria-valuenow', String(Math.round(100 * this.#divider)));
    for (const button of choices('views')) button.setAttribute('aria-pressed', String(button.value === this.#view));
    for (const button of choices('zooms')) button.setAttribute('aria-pressed', String(Number(button.value) === this.#zoom));
    if (!this.photo) {
      byId('place').textContent = '';
      return;
    }
    const { x, y, width, height } = this.region;
    byId('place').textContent = `${width} × ${height} at ${x}, ${y}`;
    placeAt(byId('marker'), this.region, this.photo.width, this.photo.height);
  }

  /** @param {ResizeObserverEntry} entry */
  #resize({ contentRect, devicePixelContentBoxSize }) {
    /** @type {(css: number, exact: number) => number} */
    const size = (css, exact) => {
      const scaled = css * devicePixelRatio;
      // An emulated screen reports the real one's pixels.
      return Math.max(1, Math.abs(exact - scaled) <= 1 ? exact : Math.round(scaled));
    };
    this.#canvas.width = size(contentRect.width, devicePixelContentBoxSize?.[0].inlineSize);
    this.#canvas.height = size(contentRect.height, devicePixelContentBoxSize?.[0].blockSize);
    this.#changed();
  }

  /**
   * A drag takes the photo along; a click brings its place to the middle.
   * @param {PointerEvent} press
   * @returns {(move: PointerEvent) => void}
   */
  #grab(press) {
    const start = this.region;
    const scale = devicePixelRatio / this.#zoom;
    let dragged = false;
    const release = () => {
      const [across, down] = shareOf(this.#canvas, press);
      if (!dragged) this.#moveFrom(start, (across - 0.5) * start.width, (down - 0.5) * start.height);
    };
    this.#canvas.addEventListener('pointerup', release, { once: true });
    return (move) => {
      const [right, down] = [press.clientX - move.clientX, press.clientY - move.clientY];
      dragged ||= Math.hypot(right, down) > CLICK_SLACK;
      if (dragged) this.#moveFrom(start, right * scale, down * scale);
    };
  }

  /** @type {(region: Region, right: number, down: number) => void} */
  #moveFrom({ x, y, width, height }, right, down) {
    if (this.photo) this.moveTo((x + width / 2 + right) / this.photo.width, (y + height / 2 + down) / this.photo.height);
  }

  /** @param {number} share */
  #divide(share) {
    this.#divider = clamp(share, 0, 1);
    this.draw();
  }

  /** @param {number} zoom */
  #magnify(zoom) {
    this.#zoom = zoom;
    this.#changed();
  }

  #changed() {
    this.draw();
    this.#moved();
  }
}

/** @param {string} id */
const choices = (id) => byId(id).querySelectorAll('button');

/**
 * The start and length of a stretch round a centre that stays within the photo.
 * @type {(centre: number, wanted: number, all: number) => [number, number]}
 */
function span(centre, wanted, all) {
  const length = Math.min(all, Math.ceil(wanted));
  return [clamp(Math.round(centre * all - length / 2), 0, all - length), length];
}
