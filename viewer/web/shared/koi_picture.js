// A koi seen from above, with a visitor's markings on it. Its build is that of shaders/fish/, and the grid is that of
// protocol/notes/markings.h.

export const [COLUMNS, ROWS] = [48, 32];
// In the fish's own lengths: the grid's sides, and where the body ends in the tail.
const [LENGTH, WIDTH, WRIST] = [1.05, 0.5, 0.8];
const FIN_SPREAD = 0.9; // radians
const STEPS = 40;

/** @typedef {[number, number]} Point back from the nose, and to one side */

/** @type {(low: number, high: number, x: number) => number} */
function smoothStep(low, high, x) {
  const share = Math.min(Math.max((x - low) / (high - low), 0), 1);
  return share * share * (3 - 2 * share);
}

/** @type {(at: (across: number) => Point) => Point[]} `across` runs from -1 to 1 */
const curve = (at) => Array.from({ length: 2 * STEPS + 1 }, (_, step) => at(step / STEPS - 1));

function bodyOutline() {
  return curve((across) => {
    const s = (WRIST + 0.02) * across * across;
    const head = Math.sqrt(Math.sin((Math.PI / 2) * Math.min(s / 0.3, 1)));
    return [s, Math.sign(across) * head * (0.098 - 0.079 * smoothStep(0.26, WRIST + 0.06, s))];
  });
}

/** @returns {Point[]} */
function tailOutline() {
  const edge = curve((across) => {
    const along = 0.7 + 0.36 * smoothStep(0, 0.8, Math.abs(across)) - 0.4 * Math.abs(across) ** 7;
    return [WRIST - 0.05 + 0.3 * along, across * (0.02 + 0.125 * along)];
  });
  return [[WRIST - 0.05, -0.02], ...edge, [WRIST - 0.05, 0.02]];
}

/** @type {(side: number, isPectoral: boolean) => Point[]} */
function finOutline(side, isPectoral) {
  const [s, root, length, spread] = isPectoral ? [0.215, 0.066, 0.2, FIN_SPREAD] : [0.47, 0.052, 0.125, 0.55 * FIN_SPREAD];
  const edge = curve((across) => {
    const along = 1 - 0.3 * across ** 4 - 0.1 * across ** 2;
    const [angle, reach] = [spread + 0.48 * across - 0.2 * along, along * length * (1 + 0.1 * across)];
    return [s + reach * Math.cos(angle), side * (root + reach * Math.sin(angle))];
  });
  return [[s, side * root], ...edge];
}

/** @type {(points: Point[]) => Path2D} in cells */
function toPath(points) {
  const path = new Path2D();
  points.forEach(([s, aside]) => path.lineTo((COLUMNS * s) / LENGTH, ROWS * (0.5 + aside / WIDTH)));
  path.closePath();
  return path;
}

// In the order in which they are drawn.
const PARTS = [finOutline(-1, false), finOutline(1, false), finOutline(-1, true), finOutline(1, true), tailOutline(),
  bodyOutline()].map(toPath);

/** @type {(cells: ArrayLike<number>, palette: string[]) => HTMLCanvasElement} with a pixel for each cell */
function drawCells(cells, palette) {
  const canvas = Object.assign(document.createElement("canvas"), { width: COLUMNS, height: ROWS });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  for (let i = 0; i < COLUMNS * ROWS; i++) {
    context.fillStyle = palette[cells[i]];
    context.fillRect(i % COLUMNS, Math.floor(i / COLUMNS), 1, 1);
  }
  return canvas;
}

/**
 * Fills the canvas, with the nose to the left or, if that is taller than it is wide, at the top.
 * @param {HTMLCanvasElement} canvas
 * @param {ArrayLike<number>} cells
 * @param {string[]} palette
 */
export function drawKoi(canvas, cells, palette) {
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const { width, height } = canvas;
  if (height > width) context.setTransform(0, height / COLUMNS, -width / ROWS, 0, width, 0);
  else context.setTransform(width / COLUMNS, 0, 0, height / ROWS, 0, 0);
  context.clearRect(0, 0, COLUMNS, ROWS);
  Object.assign(context, { strokeStyle: "#8fb4bc", lineWidth: 0.16, lineJoin: "round" });
  const markings = drawCells(cells, palette);
  for (const part of PARTS) {
    context.save();
    context.clip(part);
    context.drawImage(markings, 0, 0);
    context.restore();
    context.stroke(part);
  }
  for (const side of [-1, 1]) {
    context.beginPath();
    context.ellipse(3.3, ROWS / 2 + 3.3 * side, 0.55, 0.5, 0, 0, 2 * Math.PI);
    context.fillStyle = "#111";
    context.fill();
    context.stroke();
  }
}
