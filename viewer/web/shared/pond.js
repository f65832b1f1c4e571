// The pond on a canvas: it joins the connection to the C viewer, and keeps both going.
import { compile, instantiate } from "./engine.js";
import { Link } from "./link.js";
import { pictureFetcher, setName } from "./pictures.js";
import { RefreshMeter } from "./refresh.js";
import { word } from "./words.js";

const QUALITIES = ["auto", "lowest", "low", "medium", "high", "best"];
const CAMERAS = ["scene", "top", "perspective"];
const PHASES = ["down", "move", "up"];
const NOTICE_DELAY = 1; // seconds; shorter outages pass without a word
const FIRST_NOTICE_DELAY = 5; // likewise, for the first picture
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
 * @property {boolean} [staysBright] whatever the pond's brightness and hours
 * @property {string} [turn] "0" never turns the pond to suit the screen, and "1" does so even on a kiosk
 */

const seconds = () => performance.now() / 1000;

/** @type {(name: string, value: string | undefined, choices: string[]) => number} */
function choose(name, value, choices) {
  if (value && !choices.includes(value)) throw new Error(`"${name}" must be one of ${choices.join(", ")}`);
  return value ? choices.indexOf(value) : 0;
}

// Its events are "open", for each connection; "update", before a picture or the choice to draw none; "draw" and "live",
// after any picture and one of the server's water; and "feed", when it sends that.
export class Pond extends EventTarget {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Options} options
   * @param {(text: string) => void} notify shows a notice, or with "" takes it away
   */
  constructor(canvas, options, notify) {
    super();
    this.canvas = canvas;
    this.options = options;
    this.notify = notify;
    /** @type {import("./engine.js").Engine | null} */
    this.engine = null;
    this.fetchPictures = () => {};
    this.refusal = "";
    this.size = [16, 9]; // the pond's, for touches that come before the viewer has that
    this.lastLive = seconds() + FIRST_NOTICE_DELAY;
    this.lastDrawn = 0;
    this.lastMoved = seconds();
    this.dozing = 0; // its timer
    this.refresh = new RefreshMeter();
    /** @type {WebGL2RenderingContext | null} */
    this.gl = null;
    this.module = typeof WebAssembly === "object" ? compile() : null;
    this.link = new Link({
      change: (open) => {
        if (open) this.dispatchEvent(new Event("open"));
        this.follow();
      },
      frame: (bytes) => this.receive(bytes),
      reply: (reply) => this.takeReply(reply),
    });
    document.addEventListener("visibilitychange", () => this.follow());
    for (const type of ["pointerdown", "pointermove", "wheel", "keydown", "resize"]) addEventListener(type, () => this.wake());
    canvas.addEventListener("webglcontextlost", (event) => {
      event.preventDefault(); // which asks for it back
      this.halt(word("interrupted"));
    });
    canvas.addEventListener("webglcontextrestored", () => this.start());
    // Making a context can take a while, so the page is painted first.
    requestAnimationFrame(() => setTimeout(() => this.begin()));
  }

  begin() {
    this.gl = this.module && this.canvas.getContext("webgl2", { antialias: false, powerPreference: "high-performance" });
    if (!this.gl) {
      this.notify(word("lacks", this.module ? "WebGL 2" : "WebAssembly"));
      return;
    }
    this.start();
    this.frame(performance.now());
  }

  // A new context gets a new instance, so nothing can refer to the old one.
  async start() {
    if (!this.module || !this.gl) return;
    try {
      const engine = await instantiate(await this.module, this.gl, (json) => this.send(json));
      const { quality, camera, name, screen, overview } = this.options;
      const subscription = { op: "subscribe", name, screen, overview: overview !== "0" };
      engine.memory.put(`${JSON.stringify(subscription)}\0${screen || ""}`);
      engine.call.start(choose("quality", quality, QUALITIES), choose("camera", camera, CAMERAS), Number(this.turns()),
        Number(Boolean(this.options.staysBright)));
      if (screen) setName(engine, screen);
      this.engine = engine;
      this.fetchPictures = pictureFetcher(engine, this.link);
      this.follow();
    } catch (error) {
      this.fail(error);
    }
  }

  // Whether the pond is turned to suit the screen.
  turns() {
    const { screen, turn } = this.options;
    return !screen && (turn ? turn !== "0" : !("kiosk" in this.options));
  }

  /** @param {string | object} message */
  send(message) {
    const text = typeof message === "string" ? message : JSON.stringify(message);
    if (JSON.parse(text).op === "feed") this.dispatchEvent(new Event("feed"));
    return this.link.ask(text);
  }

  // The viewer, once it knows the pond.
  liveEngine() {
    return this.engine && this.engine.call.is_live() ? this.engine : null;
  }

  /**
   * The place on the pond under a point of the canvas, or null. With no picture, the canvas stands for the whole pond.
   * @type {(x: number, y: number) => {x: number, y: number} | null}
   */
  place(x, y) {
    const engine = this.liveEngine();
    if (engine) {
      const at = engine.call.find_place(x, y);
      const found = engine.memory.floats(at, 2);
      return at ? { x: found[0], y: found[1] } : null;
    }
    if (this.options.screen || !(x >= 0 && x <= 1 && y >= 0 && y <= 1)) return null;
    const isTall = this.canvas.clientHeight > this.canvas.clientWidth;
    return this.turns() && isTall !== this.size[1] > this.size[0] ? { x: y, y: 1 - x } : { x, y };
  }

  /** @type {(id: number, phase: number, x: number, y: number) => void} */
  touch(id, phase, x, y) {
    const engine = this.liveEngine();
    if (engine) {
      engine.call.touch(id, phase, x, y, seconds());
    } else {
      const place = this.place(x, y);
      this.send({ op: "touch", id, phase: place ? PHASES[phase] : "up", ...place });
    }
  }

  /** @type {(x: number, y: number) => Promise<import("./link.js").Reply>} */
  async feed(x, y) {
    const place = this.place(x, y);
    return place ? this.send({ op: "feed", ...place }) : { ok: false };
  }

  /** @param {unknown} error */
  fail(error) {
    if (this.gl && !this.gl.isContextLost()) this.halt(word("failed", error instanceof Error ? error.message : String(error)));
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
  takeReply({ error, req, time, wall_step: wallStep = NaN }) {
    if (error) {
      if (this.engine) {
        this.engine.memory.put(error.message);
        if (!this.engine.call.refused(seconds())) return;
      }
      this.refusal = error.message;
      console.info(`the server refused a command: ${error.message}`);
    } else if (this.engine && time !== undefined) {
      this.engine.call.pong(req, time, wallStep, seconds());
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
      if (this.engine && this.gl) this.show(this.engine, this.gl, seconds());
    } catch (error) {
      this.fail(error);
    }
  }

  /**
   * @param {import("./engine.js").Engine} engine
   * @param {WebGL2RenderingContext} gl
   * @param {number} now
   */
  show({ call, memory }, gl, now) {
    if (this.lastDrawn) call.count_frame(now - this.lastDrawn, this.refresh.period);
    const isResized = this.fit();
    const changed = call.update(now) || isResized;
    this.lastDrawn = changed ? now : 0;
    this.dispatchEvent(new Event("update"));
    this.fetchPictures();
    const failure = changed && call.draw(gl.drawingBufferWidth, gl.drawingBufferHeight);
    if (failure) throw new Error(memory.text(failure));
    if (changed || call.is_moving()) this.wake();
    if (call.is_live()) this.lastLive = now;
    if (changed) this.dispatchEvent(new Event("draw"));
    if (changed && call.is_live()) this.dispatchEvent(new Event("live"));
    this.notify(now > this.lastLive + NOTICE_DELAY ? this.refusal || word("waiting") : "");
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
