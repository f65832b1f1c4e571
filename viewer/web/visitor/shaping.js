// On a kiosk or a wall's screen, has the page's words and buttons dimmed, turned, keystoned and masked as the picture is.
// Phones never fetch this.
import { byId } from "./dom.js";

/**
 * The CSS transform that takes a box of `size` to these four corners, in pixels.
 * @type {(size: number[], corners: number[]) => string}
 */
function transformFor([width, height], [x0, y0, x1, y1, x2, y2, x3, y3]) {
  const [bendX, bendY] = [x0 - x1 + x2 - x3, y0 - y1 + y2 - y3];
  const area = (x1 - x2) * (y3 - y2) - (x3 - x2) * (y1 - y2);
  const across = (bendX * (y3 - y2) - (x3 - x2) * bendY) / area;
  const down = ((x1 - x2) * bendY - bendX * (y1 - y2)) / area;
  const first = [x1 - x0 + across * x1, y1 - y0 + across * y1, 0, across].map((number) => number / width);
  const second = [x3 - x0 + down * x3, y3 - y0 + down * y3, 0, down].map((number) => number / height);
  return `matrix3d(${[...first, ...second, 0, 0, 1, 0, x0, y0, 0, 1]})`;
}

/** @param {import("./pond.js").Pond} pond */
export function attachShaping(pond) {
  const { style } = byId("over");
  let shown = "";
  const follow = () => {
    if (!pond.engine) return;
    const { clientWidth, clientHeight } = pond.canvas;
    const [brightness, ...places] = pond.engine.memory.floats(pond.engine.call.shaping(), 9);
    const corners = places.map((share, i) => share * (i % 2 ? clientHeight : clientWidth));
    if (String([brightness, corners]) === shown) return;
    shown = String([brightness, corners]);
    const size = [2, 6].map((i) => Math.hypot(corners[i] - corners[0], corners[i + 1] - corners[1]));
    Object.assign(style, { width: `${size[0]}px`, height: `${size[1]}px`, transform: transformFor(size, corners),
      filter: brightness < 1 ? `brightness(${brightness})` : "" });
  };
  pond.addEventListener("draw", follow);
  follow();
}
