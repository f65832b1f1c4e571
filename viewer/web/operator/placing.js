// Puts things into the pond on the operator's preview, by pointer or by keyboard.
import { ARROWS } from "./dom.js";
import { placeOn } from "./fingers.js";

const CLICK = 0.02; // a shorter drag, in widths of the pond, is a click
const KEY_STEP = 0.02;

/**
 * The command for a drag with a tool. `size` is the pond's, in metres.
 * @type {(tool: string, from: number[], to: number[], size: number[]) => object}
 */
function commandFor(tool, [x, y], [x2, y2], size) {
  const [width, height] = [Math.abs(x2 - x) * size[0], Math.abs(y2 - y) * size[1]];
  const least = CLICK * size[0];
  const dragged = Math.hypot(width, height) > least;
  const radius = dragged ? Math.hypot(width, height) : 2 * least;
  const seed = Math.round(1e6 * x + 1e3 * y);
  switch (tool) {
  case "rock":
    return { op: "obstacle", shape: "stone", x, y, radius, seed };
  case "shallows":
    return { op: "obstacle", x, y, radius, speed_factor: 0.6 };
  case "wall":
    return { op: "obstacle", x: (x + x2) / 2, y: (y + y2) / 2,
      width: dragged ? Math.max(width, least) : 4 * least, height: Math.max(height, least) };
  case "source":
    return dragged ? { op: "source", x, y, x2, y2 } : { op: "source", x, y };
  case "lure":
    return { op: "lure", x, y };
  case "lily":
  case "leaf":
  case "ball":
    return { op: "floaters", kind: tool, x, y, seed, ...((dragged || tool !== "ball") && { count: 6, spread: radius }) };
  default:
    return dragged ? { op: "stroke", points: [[x, y], [x2, y2]], duration: 0.5 } : { op: "drop", x, y };
  }
}

/**
 * @param {HTMLElement} preview
 * @param {HTMLElement} marker shows where the keyboard is, and the extent of a drag
 * @param {() => {tool: string, size: number[]}} choice with no tool, it does nothing
 * @param {(command: import("./controls.js").Values) => void} send
 */
export function attachPlacing(preview, marker, choice, send) {
  let at = [0.5, 0.5];
  /** @type {number[] | null} */
  let from = null;
  const move = (/** @type {number[]} */ to) => {
    at = to.map((value) => Math.round(1000 * Math.min(Math.max(value, 0), 1)) / 1000);
    const start = from || at;
    const [left, top, width, height] = [Math.min(start[0], at[0]), Math.min(start[1], at[1]),
      Math.abs(start[0] - at[0]), Math.abs(start[1] - at[1])].map((share) => `${100 * share}%`);
    Object.assign(marker.style, { left, top, width, height });
    preview.classList.toggle("dragging", from !== null);
  };
  const finish = () => {
    const { tool, size } = choice();
    send(commandFor(tool, from || at, at, size));
    from = null;
    move(at);
  };
  preview.onpointerdown = (event) => {
    if (!choice().tool) return;
    preview.setPointerCapture(event.pointerId);
    move(placeOn(preview, event));
    from = at;
  };
  preview.onpointermove = (event) => {
    if (from && event.buttons) move(placeOn(preview, event));
  };
  preview.onpointerup = () => {
    if (from) finish();
  };
  preview.onpointercancel = () => {
    from = null;
  };
  preview.onkeydown = (event) => {
    const arrow = ARROWS[event.key];
    if (!choice().tool) return;
    if (arrow) {
      from = event.shiftKey ? from || at : null;
      move(at.map((value, axis) => value + KEY_STEP * arrow[axis]));
    } else if (event.key === "Enter" || event.key === " ") {
      finish();
    } else {
      return;
    }
    event.preventDefault();
  };
  move(at);
}
