// Looking closer on a touch screen. Fingers play with the water, so moving the view is a mode of its own.
import { byId } from "./dom.js";
import { placeOn } from "./fingers.js";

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
    closer.textContent = moving ? "Done" : zoomed ? "Move view" : "Look closer";
    fingers.clear();
  };

  byId("view-buttons").hidden = false;
  closer.onclick = () => {
    if (whole.hidden && pond.engine) pond.engine.call.zoom(0.5, 0.5, Math.log(FIRST_ZOOM) / NOTCH);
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
    if (before.spread && now.spread) pond.engine.call.zoom(now.x, now.y, Math.log(now.spread / before.spread) / NOTCH);
  };
  cover.addEventListener("gesturestart", (event) => event.preventDefault());
}
