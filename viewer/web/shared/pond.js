// The pond on a canvas: it joins the connection to the C viewer, and keeps both going.
import { compile, instantiate } from "./engine.js";
import { Link } from "./link.js";
import { pictureFetcher, setName } from "./pictures.js";
import { RefreshMeter } from "./refresh.js";

const QUALITIES = ["auto", "lowest", "low", "medium", "high", "best"];
const CAMERAS = ["scene", "top", "perspective"];
const NOTICE_DELAY = 1; // seconds; shorter outages pass without a word
// Asking for animation frames costs power even if nothing is drawn, so a still page only looks now and then.
const DOZE_AFTER = 1; // seconds
const DOZE_MS = 250;

/**
 * @typedef {object} Options
 * @property {string} [quality]
 * @property {string} [camera]
 * @property {string} [name]
 * @property {string} [screen]
 * @property {string} [overview] "0" takes the whole stream, however large
 * @property {string} [kiosk]
 * @property {string} [sleep] lets the screen of a kiosk sleep
 * @property {string} [turn] "0" never turns the pond to suit the screen, and "1" does so even on a kiosk
 */

const seconds = () => performance.now() / 1000;

/** @type {(name: string, value: string | undefined, choices: string[]) => number} */
function choose(name, value, choices) {
  if (value && !choices.includes(value)) throw new Error(`"${name}" must be one of ${choices.join(", ")}`);
  return value ? choices.indexOf(value) : 0;
}

export class Pond {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Options} options
   * @param {(text: string) => void} notify shows a notice, or with "" takes it away
   */
  constructor(canvas, options, notify) {
    this.canvas = canvas;
    this.options = options;
    this.notify = notify;
    /** @type {import("./engine.js").Engine | null} */
    this.engine = null;
    this.fetchPictures = () => {};
    this.refusal = "";
    this.lastLive = seconds();
    this.lastDrawn = 0;
    this.lastMoved = seconds();
    this.dozing = 0; // its timer
    this.refresh = new RefreshMeter();
    const gl = canvas.getContext("webgl2", { antialias: false, powerPreference: "high-performance" });
    if (!gl || typeof WebAssembly !== "object") {
      throw new Error(`it needs ${gl ? "WebAssembly" : "WebGL 2"}, which this browser lacks or has switched off`);
    }
    this.gl = gl;
    this.module = compile();
    this.link = new Link({
      change: () => this.follow(),
      frame: (bytes) => this.receive(bytes),
      reply: (reply) => this.takeReply(reply),
    });
    document.addEventListener("visibilitychange", () => this.follow());
    for (const type of ["pointerdown", "pointermove", "wheel", "keydown", "resize"]) addEventListener(type, () => this.wake());
    canvas.addEventListener("webglcontextlost", (event) => {
      event.preventDefault(); // which asks for it back
      this.halt("The picture was interrupted. It will be back shortly.");
    });
    canvas.addEventListener("webglcontextrestored", () => this.start());
    this.start();
    this.frame(performance.now());
  }

  // A new context gets a new instance, so nothing can refer to the old one.
  async start() {
    try {
      const engine = await instantiate(await this.module, this.gl, (json) => this.link.ask(json));
      const { quality, camera, name, screen, overview, turn } = this.options;
      const subscription = { op: "subscribe", name, screen, overview: overview !== "0" };
      engine.memory.put(`${JSON.stringify(subscription)}\0${screen || ""}`);
      const turns = !screen && (turn ? turn !== "0" : !("kiosk" in this.options));
      engine.call.start(choose("quality", quality, QUALITIES), choose("camera", camera, CAMERAS), Number(turns));
      if (screen) setName(engine, screen);
      this.engine = engine;
      this.fetchPictures = pictureFetcher(engine, this.link);
      this.follow();
    } catch (error) {
      this.fail(error);
    }
  }

  /** @param {unknown} error */
  fail(error) {
    if (!this.gl.isContextLost()) this.halt(`The pond cannot be shown: ${error instanceof Error ? error.message : error}.`);
  }

  /** @param {string} notice */
  halt(notice) {
    this.engine = null;
    this.notify(notice);
    this.follow();
  }

  // The stream runs only while someone can see it.
  follow() {
    const wanted = this.link.isOpen() && !document.hidden && this.engine !== null;
    this.refusal = "";
    this.lastDrawn = 0;
    if (!wanted) this.link.ask({ op: "subscribe", frames: false });
    if (this.engine) this.engine.call.set_connected(Number(wanted));
  }

  /** @param {Uint8Array} bytes */
  receive(bytes) {
    if (!this.engine || document.hidden) return;
    this.engine.memory.put(bytes);
    this.engine.call.receive(seconds());
    this.wake();
  }

  wake() {
    this.lastMoved = seconds();
    if (!this.dozing) return;
    clearInterval(this.dozing);
    this.dozing = 0;
    requestAnimationFrame((time) => this.frame(time));
  }

  /** @param {import("./link.js").Reply} reply */
  takeReply({ error, req, time }) {
    if (error) {
      if (this.engine) {
        this.engine.memory.put(error.message);
        if (!this.engine.call.refused(seconds())) return;
      }
      this.refusal = error.message;
      console.info(`the server refused a command: ${error.message}`);
    } else if (this.engine && time !== undefined) {
      this.engine.call.pong(req, time, seconds());
    }
  }

  /** @param {number} time in milliseconds */
  frame(time) {
    if (this.engine && seconds() > this.lastMoved + DOZE_AFTER) this.dozing = setInterval(() => this.update(), DOZE_MS);
    else requestAnimationFrame((next) => this.frame(next));
    if (this.refresh.count(time / 1000)) this.update();
    else this.lastDrawn = 0;
  }

  update() {
    try {
      if (this.engine) this.show(this.engine, seconds());
    } catch (error) {
      this.fail(error);
    }
  }

  /**
   * @param {import("./engine.js").Engine} engine
   * @param {number} now
   */
  show({ call, memory }, now) {
    if (this.lastDrawn) call.count_frame(now - this.lastDrawn, this.refresh.period);
    const changed = Number(this.fit()) | call.update(now);
    this.lastDrawn = changed ? now : 0;
    this.fetchPictures();
    const failure = changed && call.draw(this.gl.drawingBufferWidth, this.gl.drawingBufferHeight);
    if (failure) throw new Error(memory.text(failure));
    if (changed || call.is_moving()) this.wake();
    if (call.is_live()) this.lastLive = now;
    this.notify(now > this.lastLive + NOTICE_DELAY ? this.refusal || "Waiting for the pond" : "");
  }

  // Returns whether the canvas has changed its size.
  fit() {
    const { canvas } = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) =>
      Math.max(Math.round(side * devicePixelRatio), 1));
    if (width === canvas.width && height === canvas.height) return false;
    Object.assign(canvas, { width, height });
    return true;
  }

  /** The name of the quality in force, or null while nothing is drawn. */
  quality() {
    return this.engine && QUALITIES[this.engine.call.quality()];
  }

  /** The ripple layer as last decoded, in metres, row by row; or null while there is none. */
  ripples() {
    if (!this.engine || !this.engine.call.is_live()) return null;
    const { call, memory } = this.engine;
    const at = call.ripples();
    const [columns, rows] = memory.ints(at + 8, 2);
    const tick = new Float64Array(memory.buffer(), at, 1)[0];
    return { tick, columns, rows, heights: memory.floats(at + 16, columns * rows).slice() };
  }
}
