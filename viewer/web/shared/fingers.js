// Turns pointer events on the pond's canvas into touches, and shows each finger at once.

export const [DOWN, MOVE, UP] = [0, 1, 2];
const WHEEL_NOTCH = [100, 3, 1]; // in pixels, lines and pages
const STILL = 0.04; // of the screen: how far a finger that is held may wander
const WATCH_MS = 250;

/**
 * Where an event is on an element, from 0 to 1.
 * @type {(element: Element, event: MouseEvent) => [number, number]}
 */
export function placeOn(element, event) {
  const box = element.getBoundingClientRect();
  return [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height];
}

export class Fingers {
  /** @param {import("./pond.js").Pond} pond */
  constructor(pond) {
    this.pond = pond;
    /** @type {Map<number, {ring: HTMLElement, x: number, y: number, since: number, timer: number}>} and where each rests */
    this.down = new Map();
    this.onTouch = () => {};
    /** @type {(seconds: number) => void} while a finger rests */
    this.onStill = () => {};
    /** @type {((x: number, y: number) => void) | null} takes the next tap, which is then no touch */
    this.onTap = null;
    this.listen(pond.canvas, "kiosk" in pond.options);
  }

  /** @type {(id: number, x: number, y: number) => void} */
  land(id, x, y) {
    const ring = Object.assign(document.createElement("div"), { className: "ring" });
    this.pond.canvas.after(ring);
    const finger = { ring, x, y, since: performance.now(), timer: 0 };
    finger.timer = setInterval(() => this.onStill((performance.now() - finger.since) / 1000), WATCH_MS);
    this.down.set(id, finger);
    this.onTouch();
  }

  /** @type {(id: number, phase: number, x: number, y: number) => void} */
  touch(id, phase, x, y) {
    if (phase === DOWN && this.down.has(id)) return;
    if (phase === DOWN && this.onTap) this.onTap(x, y);
    else if (phase === DOWN) this.land(id, x, y);
    const finger = this.down.get(id);
    if (!finger) return;
    this.pond.touch(id, phase, x, y);
    if (phase === UP) {
      this.down.delete(id);
      clearInterval(finger.timer);
      finger.ring.classList.add("lifted");
      setTimeout(() => finger.ring.remove(), 500);
      return;
    }
    Object.assign(finger.ring.style, { left: `${100 * x}%`, top: `${100 * y}%` });
    if (Math.hypot(x - finger.x, y - finger.y) > STILL) Object.assign(finger, { x, y, since: performance.now() });
  }

  /** @type {(canvas: HTMLCanvasElement, isKiosk: boolean) => void} */
  listen(canvas, isKiosk) {
    const { pond } = this;
    /** @type {[number, number] | null} */
    let orbiting = null;
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      if (event.pointerType === "mouse" && (event.button || event.shiftKey)) orbiting = isKiosk ? null : placeOn(canvas, event);
      else this.touch(event.pointerId, DOWN, ...placeOn(canvas, event));
    });
    canvas.addEventListener("pointermove", (event) => {
      const place = placeOn(canvas, event);
      this.touch(event.pointerId, MOVE, ...place);
      if (orbiting && pond.engine && event.pointerType === "mouse") {
        pond.engine.call.orbit(place[0] - orbiting[0], place[1] - orbiting[1]);
        orbiting = place;
      }
    });
    canvas.addEventListener("pointerup", (event) => {
      orbiting = null;
      this.touch(event.pointerId, UP, ...placeOn(canvas, event));
    });
    // A cancelled pointer has no position, so its finger is lifted where it was.
    canvas.addEventListener("pointercancel", (event) => {
      orbiting = null;
      this.touch(event.pointerId, UP, NaN, NaN);
    });
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      if (pond.engine && !isKiosk) pond.engine.call.zoom(...placeOn(canvas, event), -event.deltaY / WHEEL_NOTCH[event.deltaMode]);
    }, { passive: false });
    // Safari zooms and shows its magnifier in spite of touch-action.
    for (const type of ["contextmenu", "touchstart", "gesturestart"]) {
      canvas.addEventListener(type, (event) => event.preventDefault(), { passive: false });
    }
  }
}
