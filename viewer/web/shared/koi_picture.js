// A koi seen from above, with a visitor's markings on it. Its build is that of shaders/fish/, and the grid is that of
// protocol/notes/markings.h.

export const [COLUMNS, ROWS] = [48, 32];
// In the fish's own lengths: the grid's sides, and where the body ends in the tail.
const [LENGTH, WIDTH, WRIST] = [1.05, 0.5, 0.8];
const FIN_SPREAD = 0.9; // radians
const STEPS = 40; // along half an outline
const PIXELS = 5; // to a cell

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
    const along = 0.7 + 0.34 * smoothStep(0, 0.8, Math.abs(across)) - 0.4 * Math.abs(across) ** 7;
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
  return [[s, side * root], ...edge, [s, side * root]];
}

/** @type {(points: Point[]) => Path2D} in cells */
function toPath(points) {
  const path = new Path2D();
  points.forEach(([s, aside]) => path.lineTo((COLUMNS * s) / LENGTH, ROWS * (0.5 + aside / WIDTH)));
  return path;
}

// In the order in which they are drawn.
const PARTS = [finOutline(-1, false), finOutline(1, false), finOutline(-1, true), finOutline(1, true), tailOutline(),
  bodyOutline()].map(toPath);

/** @type {(pixel: number, cells: number) => [number, number][]} the three cells round a pixel, with a spline's weights */
function nearCells(pixel, cells) {
  const [own, off] = [Math.floor(pixel / PIXELS), ((pixel % PIXELS) + 0.5) / PIXELS - 0.5];
  return [[Math.max(own - 1, 0), (0.5 - off) ** 2 / 2], [own, 0.75 - off ** 2],
    [Math.min(own + 1, cells - 1), (0.5 + off) ** 2 / 2]];
}

const NEAR_COLUMNS = Array.from({ length: PIXELS * COLUMNS }, (_, pixel) => nearCells(pixel, COLUMNS));
const NEAR_ROWS = Array.from({ length: PIXELS * ROWS }, (_, pixel) => nearCells(pixel, ROWS));

/**
 * Each pixel takes the colour that most of the cells round it have, which rounds off their corners.
 * @type {(cells: ArrayLike<number>, palette: string[]) => HTMLCanvasElement}
 */
function drawCells(cells, palette) {
  const colours = palette.map((text) => [1, 3, 5].map((start) => parseInt(text.slice(start, start + 2), 16)).concat(255));
  const image = new ImageData(PIXELS * COLUMNS, PIXELS * ROWS);
  const votes = new Float32Array(palette.length);
  NEAR_ROWS.forEach((rows, y) => NEAR_COLUMNS.forEach((columns, x) => {
    let best = 0;
    votes.fill(0);
    for (const row of rows) {
      for (const column of columns) {
        const colour = cells[row[0] * COLUMNS + column[0]];
        votes[colour] += row[1] * column[1];
        if (votes[colour] > votes[best]) best = colour;
      }
    }
    image.data.set(colours[best], 4 * (y * image.width + x));
  }));
  const canvas = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
  /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d")).putImageData(image, 0, 0);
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
    context.drawImage(markings, 0, 0, COLUMNS, ROWS);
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
