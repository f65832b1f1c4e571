// Between the size of a pond, in metres, and that of each screen in a wall's grid, in millimetres.

/** @typedef {import("./controls.js").Values} Values */

/** @type {(wall: Values) => {count: number, gaps: number}[]} across and down: how many screens, and all the room between them */
function sidesOf({ columns, rows, bezel, overlap, bezel_y: bezelDown, overlap_y: overlapDown }) {
  const across = bezel - overlap;
  const down = bezelDown || overlapDown ? (bezelDown || 0) - (overlapDown || 0) : across;
  return [[columns || 1, across], [rows || 1, down]].map(([count, gap]) => ({ count, gaps: (count - 1) * gap }));
}

/** @param {Values} wall */
export function gridSize(wall) {
  return sidesOf(wall).map(({ count, gaps }, axis) => (count * (axis ? wall.screen_height : wall.screen_width) + gaps) / 1000);
}

/** @type {(wall: Values, size: number[]) => Values} the keys with which the grid has that size */
export function fitGrid(wall, size) {
  const [width, height] = sidesOf(wall).map(({ count, gaps }, axis) => Math.round((10000 * size[axis] - 10 * gaps) / count) / 10);
  return { screen_width: width, screen_height: height };
}
