// Points on a picture that a finger, the mouse or the arrow keys can move. Places run from 0 to 1 across the picture.
import { ARROWS, make } from "./dom.js";
import { placeOn } from "./fingers.js";

/** @typedef {{at: number[], label: string, mark?: string}} Handle */

const KEY_STEP = 0.01;
const FINE_KEY_STEP = 0.001;
const STEADY_PIXELS = 3; // a press that moves less is no drag

/** @type {(event: KeyboardEvent) => number[] | null} how far an arrow key moves something. With Shift, that is less */
export function keyStep({ key, shiftKey }) {
  return key in ARROWS ? ARROWS[key].map((way) => way * (shiftKey ? FINE_KEY_STEP : KEY_STEP)) : null;
}

/** @type {(at: number[], by: number[]) => number[]} it stays on the picture */
export const shifted = (at, by) => at.map((share, axis) => Math.round(1e4 * Math.min(Math.max(share + by[axis], 0), 1)) / 1e4);

/**
 * Until the pointer that has just come down is lifted, tells how far it has gone across `picture`.
 * @type {(picture: HTMLElement, down: PointerEvent, move: (by: number[]) => void) => void}
 */
export function followDrag(picture, down, move) {
  const start = placeOn(picture, down);
  const ending = new AbortController();
  let hasMoved = false;
  /** @type {(type: string, handle: (event: PointerEvent) => void) => void} */
  const listen = (type, handle) => addEventListener(type, (event) => {
    if (event instanceof PointerEvent && event.pointerId === down.pointerId) handle(event);
  }, { signal: ending.signal });
  listen("pointermove", (event) => {
    hasMoved = hasMoved || Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) >= STEADY_PIXELS;
    if (hasMoved) move(placeOn(picture, event).map((share, axis) => share - start[axis]));
  });
  listen("pointerup", () => ending.abort());
  listen("pointercancel", () => ending.abort());
}

export class Handles {
  /**
   * @param {HTMLElement} picture
   * @param {(index: number) => (to: number[]) => void} grab is called as a move begins, and returns what carries it out
   */
  constructor(picture, grab) {
    this.picture = picture;
    this.grab = grab;
    /** @type {Handle[]} */
    this.handles = [];
    /** @type {HTMLElement[]} */
    this.buttons = [];
    this.chosen = -1;
  }

  /** @param {Handle[]} handles */
  show(handles) {
    this.handles = handles;
    this.buttons.splice(handles.length).forEach((button) => button.remove());
    handles.forEach(({ at, label, mark }, index) => {
      const button = this.buttons[index] || this.add(index);
      Object.assign(button.style, { left: `${100 * at[0]}%`, top: `${100 * at[1]}%` });
      button.setAttribute("aria-label", label);
      button.textContent = mark || "";
    });
    this.choose(this.chosen);
  }

  /** @param {number} chosen */
  choose(chosen) {
    this.chosen = chosen;
    this.buttons.forEach((button, index) => button.classList.toggle("chosen", index === chosen));
  }

  /** @type {(index: number) => (by: number[]) => void} */
  mover(index) {
    const { at } = this.handles[index];
    const move = this.grab(index);
    return (by) => move(shifted(at, by));
  }

  /** @param {number} index */
  add(index) {
    const button = make("button", { className: "handle", onfocus: () => this.choose(index) });
    button.onpointerdown = (event) => {
      event.stopPropagation();
      this.choose(index);
      followDrag(this.picture, event, this.mover(index));
    };
    button.onkeydown = (event) => {
      const step = keyStep(event);
      if (!step) return;
      event.stopPropagation();
      event.preventDefault();
      this.mover(index)(step);
    };
    this.picture.append(button);
    this.buttons.push(button);
    return button;
  }
}
