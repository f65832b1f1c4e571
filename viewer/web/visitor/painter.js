// The sheet on which a visitor paints a koi. The page fetches it only when it is wanted.
import { byId, make, say } from "./dom.js";
import { COLUMNS, ROWS, drawKoi } from "./koi_picture.js";
import { word } from "./words.js";

const [THIN, THICK] = [1.3, 3.4]; // the brushes' radii, in cells
const MOST_UNDOS = 50;
const TABLE_IDLE_MS = 90000; // after which a public table forgets an unfinished koi

export class Painter {
  /**
   * @param {string[]} palette
   * @param {boolean} isTable
   * @param {(markings: string) => Promise<boolean>} release says whether the pond took it
   */
  constructor(palette, isTable, release) {
    this.palette = palette;
    this.isTable = isTable;
    this.cells = new Uint8Array(COLUMNS * ROWS);
    /** @type {Uint8Array[]} */
    this.history = [];
    this.colour = 1;
    this.radius = THICK;
    this.idleTimer = 0;
    /** @type {Map<number, [number, number]>} where each finger last was, in cells */
    this.fingers = new Map();
    this.canvas = make("canvas", {});
    this.easel = make("div", { className: "easel" }, this.canvas);
    this.trouble = make("p", { className: "panel" });
    this.trouble.setAttribute("role", "alert");
    this.swatches = palette.map((colour, index) => this.makeSwatch(colour, index));
    this.brush = make("button", { id: "brush", onclick: () => this.choose(this.colour, this.radius === THIN ? THICK : THIN) });
    this.brush.setAttribute("aria-label", word("thick"));
    const releaser = make("button", { id: "release", className: "main" }, word("release"));
    releaser.onclick = async () => {
      releaser.disabled = true;
      if (await release(this.cells.join(""))) this.close(true);
      else say(this.trouble, word("later"));
      releaser.disabled = false;
    };
    this.sheet = make("div", { id: "painter", hidden: true }, this.easel, make("div", { className: "tools" },
      make("div", { className: "swatches" }, ...this.swatches, this.brush),
      make("div", { className: "buttons" },
        make("button", { id: "close", onclick: () => this.close(isTable) }, word("close")),
        make("button", { id: "undo", onclick: () => this.undo() }, word("undo")), releaser)));
    this.easel.append(this.trouble);
    this.sheet.setAttribute("role", "dialog");
    this.sheet.setAttribute("aria-label", word("paint"));
    this.listen();
    byId("stage").append(this.sheet);
  }

  /** @type {(colour: string, index: number) => HTMLElement} */
  makeSwatch(colour, index) {
    const swatch = make("button", { onclick: () => this.choose(index, this.radius) });
    swatch.style.background = colour;
    swatch.setAttribute("aria-label", word("colour", index + 1));
    return swatch;
  }

  listen() {
    this.canvas.onpointerdown = (event) => {
      this.canvas.setPointerCapture(event.pointerId);
      this.history = [...this.history.slice(1 - MOST_UNDOS), this.cells.slice()];
      this.fingers.set(event.pointerId, this.cellUnder(event));
      this.stroke(event);
    };
    this.canvas.onpointermove = (event) => this.stroke(event);
    this.canvas.onpointerup = this.canvas.onpointercancel = (event) => this.fingers.delete(event.pointerId);
    for (const type of ["contextmenu", "touchstart", "gesturestart"]) {
      this.canvas.addEventListener(type, (event) => event.preventDefault(), { passive: false });
    }
    this.sheet.onpointerdown = () => this.keepOpen();
    this.sheet.onkeydown = (event) => {
      event.stopPropagation();
      if (event.key === "Escape") this.close(this.isTable);
    };
    addEventListener("resize", () => this.fit());
  }

  open() {
    this.sheet.hidden = false;
    byId("stage").classList.add("painting");
    this.choose(this.colour, this.radius);
    this.fit();
    this.keepOpen();
    this.swatches[this.colour].focus();
  }

  keepOpen() {
    say(this.trouble, "");
    clearTimeout(this.idleTimer);
    if (this.isTable) this.idleTimer = setTimeout(() => this.close(true), TABLE_IDLE_MS);
  }

  /** @param {boolean} startsAfresh */
  close(startsAfresh) {
    clearTimeout(this.idleTimer);
    this.sheet.hidden = true;
    byId("stage").classList.remove("painting");
    if (startsAfresh) {
      this.cells.fill(0);
      this.history = [];
    }
  }

  /** @type {(colour: number, radius: number) => void} */
  choose(colour, radius) {
    this.colour = colour;
    this.radius = radius;
    this.swatches.forEach((swatch, index) => swatch.setAttribute("aria-pressed", String(index === colour)));
    this.brush.setAttribute("aria-pressed", String(radius === THICK));
    this.brush.style.color = this.palette[colour];
  }

  undo() {
    this.cells = this.history.pop() || this.cells;
    drawKoi(this.canvas, this.cells, this.palette);
  }

  // The koi lies along the easel's longer side.
  fit() {
    const { clientWidth: width, clientHeight: height } = this.easel;
    const sides = height > width ? [ROWS, COLUMNS] : [COLUMNS, ROWS];
    const cell = Math.min(width / sides[0], height / sides[1]);
    Object.assign(this.canvas.style, { width: `${cell * sides[0]}px`, height: `${cell * sides[1]}px` });
    [this.canvas.width, this.canvas.height] = sides.map((side) => Math.max(Math.round(cell * side * devicePixelRatio), side));
    drawKoi(this.canvas, this.cells, this.palette);
  }

  /** @type {(event: PointerEvent) => [number, number]} */
  cellUnder(event) {
    const box = this.canvas.getBoundingClientRect();
    const [x, y] = [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height];
    return box.height > box.width ? [COLUMNS * y, ROWS * (1 - x)] : [COLUMNS * x, ROWS * y];
  }

  /** @param {PointerEvent} event */
  stroke(event) {
    const from = this.fingers.get(event.pointerId);
    if (!from) return;
    const to = this.cellUnder(event);
    const steps = Math.ceil(2 * Math.hypot(to[0] - from[0], to[1] - from[1])) + 1;
    for (let step = 1; step <= steps; step++) {
      this.dab(from[0] + ((to[0] - from[0]) * step) / steps, from[1] + ((to[1] - from[1]) * step) / steps);
    }
    this.fingers.set(event.pointerId, to);
    drawKoi(this.canvas, this.cells, this.palette);
  }

  /** @type {(column: number, row: number) => void} */
  dab(column, row) {
    this.cells.forEach((_, i) => {
      const distance = Math.hypot((i % COLUMNS) + 0.5 - column, Math.floor(i / COLUMNS) + 0.5 - row);
      if (distance < this.radius) this.cells[i] = this.colour;
    });
  }
}

/**
 * A picture of a koi by itself, for a phone that cannot draw the pond.
 * @type {(markings: string, palette: string[]) => HTMLCanvasElement}
 */
export function portrait(markings, palette) {
  const canvas = make("canvas", { width: 20 * COLUMNS, height: 20 * ROWS });
  drawKoi(canvas, Array.from(markings, Number), palette);
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  Object.assign(context, { globalCompositeOperation: "destination-over", fillStyle: "#123c44" });
  context.fillRect(0, 0, COLUMNS, ROWS);
  return canvas;
}
