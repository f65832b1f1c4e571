// Turns pointer events on the pond's canvas into touches, and shows each finger at once.

const [DOWN, MOVE, UP] = [0, 1, 2];
const WHEEL_NOTCH = [100, 3, 1]; // in pixels, lines and pages

/**
 * Where an event is on an element, from 0 to 1.
 * @type {(element: Element, event: MouseEvent) => [number, number]}
 */
export function placeOn(element, event) {
  const box = element.getBoundingClientRect();
  return [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height];
}

/** @param {import("./pond.js").Pond} pond */
export function attachFingers(pond) {
  const { canvas } = pond;
  const kiosk = "kiosk" in pond.options;
  /** @type {Map<number, HTMLElement>} each finger's ring */
  const rings = new Map();
  /** @type {[number, number] | null} */
  let orbiting = null;

  /** @type {(event: PointerEvent, phase: number) => void} */
  const touch = (event, phase) => {
    const ring = rings.get(event.pointerId);
    if (!ring) return;
    // A cancelled pointer has no position, so its finger is lifted where it was.
    const [x, y] = event.type === "pointercancel" ? [NaN, NaN] : placeOn(canvas, event);
    if (pond.engine) pond.engine.call.touch(event.pointerId, phase, x, y);
    if (phase === UP) {
      rings.delete(event.pointerId);
      ring.classList.add("lifted");
      setTimeout(() => ring.remove(), 500);
    } else {
      ring.style.left = `${100 * x}%`;
      ring.style.top = `${100 * y}%`;
    }
  };

  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    if (event.pointerType === "mouse" && (event.button || event.shiftKey)) {
      orbiting = kiosk ? null : placeOn(canvas, event);
    } else if (!rings.has(event.pointerId)) {
      const ring = Object.assign(document.createElement("div"), { className: "ring" });
      canvas.after(ring);
      rings.set(event.pointerId, ring);
      touch(event, DOWN);
    }
  });
  canvas.addEventListener("pointermove", (event) => {
    touch(event, MOVE);
    if (orbiting && pond.engine && event.pointerType === "mouse") {
      const place = placeOn(canvas, event);
      pond.engine.call.orbit(place[0] - orbiting[0], place[1] - orbiting[1]);
      orbiting = place;
    }
  });
  for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
    canvas.addEventListener(type, (event) => {
      orbiting = null;
      touch(event, UP);
    });
  }
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    if (pond.engine && !kiosk) pond.engine.call.zoom(...placeOn(canvas, event), -event.deltaY / WHEEL_NOTCH[event.deltaMode]);
  }, { passive: false });
  // Safari zooms and shows its magnifier in spite of touch-action.
  for (const type of ["contextmenu", "touchstart", "gesturestart"]) {
    canvas.addEventListener(type, (event) => event.preventDefault(), { passive: false });
  }
}
