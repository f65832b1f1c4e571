// Looking closer on a touch screen. Fingers play with the water, so moving the view is a mode of its own.
import { byId, say } from "./dom.js";
import { placeOn } from "./fingers.js";
import { word } from "./words.js";

const NOTCH = Math.log(1.12); // of the wheel, as in viewer/view/pointer.c
const FIRST_ZOOM = 2;

/**
 * The middle of some fingers, and how far apart they are.
 * @param {[number, number][]} places
 * @param {number} aspect
 */
function grip(places, aspect) {
  const [x, y] = [0, 1].map((axis) => places.reduce((sum, place) => sum + place[axis], 0) / places.length);
  return { x, y, spread: places.reduce((sum, place) => sum + Math.hypot((place[0] - x) * aspect, place[1] - y), 0) };
}

/** @type {(pond: import("./pond.js").Pond, x: number, y: number, factor: number) => void} toward a point of the screen */
export function zoomBy({ engine }, x, y, factor) {
  if (engine) engine.call.zoom(x, y, Math.log(factor) / NOTCH);
}

/** @param {import("./pond.js").Pond} pond */
export function attachCloser(pond) {
  const [cover, closer, whole] = ["moving", "closer", "whole"].map(byId);
  /** @type {Map<number, [number, number]>} */
  const fingers = new Map();
  const hold = () => grip([...fingers.values()], cover.clientWidth / cover.clientHeight);
  /** @type {(moving: boolean, zoomed: boolean) => void} */
  const show = (moving, zoomed) => {
    cover.hidden = !moving;
    whole.hidden = !zoomed;
    const invitation = zoomed ? "moveView" : "closer";
    say(closer, word(moving ? "done" : invitation));
    byId("stage").classList.toggle("moving", moving);
    byId("stage").classList.toggle("zoomed", zoomed);
    fingers.clear();
  };

  say(whole, word("whole"));
  say(byId("drag"), word("drag"));
  show(false, false);
  byId("view-buttons").hidden = false;
  closer.onclick = () => {
    if (whole.hidden) zoomBy(pond, 0.5, 0.5, FIRST_ZOOM);
    show(cover.hidden, true);
  };
  whole.onclick = () => {
    if (pond.engine) pond.engine.call.reset_camera();
    show(false, false);
  };
  cover.onpointerdown = (event) => {
    cover.setPointerCapture(event.pointerId);
    fingers.set(event.pointerId, placeOn(cover, event));
  };
  cover.onpointerup = cover.onpointercancel = (event) => fingers.delete(event.pointerId);
  cover.onpointermove = (event) => {
    if (!fingers.has(event.pointerId) || !pond.engine) return;
    const before = hold();
    fingers.set(event.pointerId, placeOn(cover, event));
    const now = hold();
    pond.engine.call.pan(now.x - before.x, now.y - before.y);
    if (before.spread && now.spread) zoomBy(pond, now.x, now.y, now.spread / before.spread);
  };
  cover.addEventListener("gesturestart", (event) => event.preventDefault());
}
