// A camera's picture on the operator's page, for aiming it. Dragging on it adds a box to the tracker's mask.
import { make } from "./dom.js";
import { placeOn } from "./fingers.js";

/** @typedef {import("./controls.js").Values} Values */

const SCALE = 3; // canvas pixels to one of the camera's cells
const SMALLEST_BOX = 0.02; // of the picture: less is a click
const FOUND = [60, 255, 120];

/**
 * The picture in grey, tinted where the camera has found somebody.
 * @param {Values} preview
 */
function decode({ width, pixels }) {
  const bytes = atob(pixels);
  const image = new ImageData(width, bytes.length / width);
  for (let i = 0; i < bytes.length; i++) {
    const grey = bytes.charCodeAt(i);
    const colour = FOUND.map((tint) => (grey % 2 ? (grey + tint) / 2 : grey));
    image.data.set([...colour, 255], 4 * i);
  }
  return image;
}

export class CameraPreview {
  /** @param {(mask: number[][]) => void} setMask */
  constructor(setMask) {
    this.small = make("canvas", {});
    this.canvas = make("canvas", {});
    this.canvas.setAttribute("role", "img");
    this.canvas.setAttribute("aria-label", "What the camera sees");
    this.clear = make("button", { onclick: () => setMask([]) }, "Clear the mask");
    const hint = make("small", {}, "People are green. Drag over doors and screens to mask them. Nothing is recorded. ");
    this.element = make("div", { className: "camera", hidden: true }, this.canvas, hint, this.clear);
    /** @type {number[][]} */
    this.mask = [];
    /** @type {number[][]} the corners of the box being dragged, if any */
    this.drag = [];
    /** @type {Values[]} */
    this.contacts = [];
    this.canvas.onpointerdown = (event) => {
      this.canvas.setPointerCapture(event.pointerId);
      this.drag = [this.placeOf(event), this.placeOf(event)];
    };
    this.canvas.onpointermove = (event) => {
      if (!this.drag.length) return;
      this.drag[1] = this.placeOf(event);
      this.draw();
    };
    this.canvas.onpointercancel = () => {
      this.drag = [];
    };
    this.canvas.onpointerup = () => {
      const [from, to] = this.drag.splice(0);
      if (from && from.every((start, axis) => Math.abs(to[axis] - start) > SMALLEST_BOX)) setMask([...this.mask, from, to]);
    };
  }

  /** @param {PointerEvent} event */
  placeOf(event) {
    return placeOn(this.canvas, event).map((share) => Math.round(1000 * Math.min(Math.max(share, 0), 1)) / 1000);
  }

  /** @param {Values} input */
  show({ preview, calibration, contacts }) {
    this.element.hidden = !preview;
    if (!preview) return;
    const image = decode(preview);
    Object.assign(this.small, { width: image.width, height: image.height });
    /** @type {CanvasRenderingContext2D} */ (this.small.getContext("2d")).putImageData(image, 0, 0);
    this.mask = calibration.mask;
    this.contacts = contacts;
    this.clear.hidden = !this.mask.length;
    this.draw();
  }

  draw() {
    const [width, height] = [SCALE * this.small.width, SCALE * this.small.height];
    Object.assign(this.canvas, { width, height });
    const context = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    context.drawImage(this.small, 0, 0, width, height);
    context.fillStyle = "#c8281e80";
    const corners = [...this.mask, ...this.drag];
    for (let i = 0; i < corners.length; i += 2) {
      const [[x, y], [farX, farY]] = corners.slice(i, i + 2);
      context.fillRect(x * width, y * height, (farX - x) * width, (farY - y) * height);
    }
    context.fillStyle = "#ffd24d";
    for (const { sent: [x, y] } of this.contacts) {
      context.beginPath();
      context.arc(x * width, y * height, 2 * SCALE, 0, 2 * Math.PI);
      context.fill();
      context.stroke();
    }
  }
}
