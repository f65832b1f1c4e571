// The visitor's own koi on their screen: a ring that finds it, a view that follows it, and a picture of it.
import { byId, make } from "./dom.js";
import { zoomBy } from "./closer.js";

const SHOWN_LENGTH = 0.45; // of the screen's shorter side, while it is followed
// Moving the view makes the viewer draw the land again, so it waits until the koi is this far from the middle.
const STRAY = 0.27;
const [GLIDE_SECONDS, GLIDE_PACE] = [0.9, 4];
const RING_LENGTHS = 1.25;

export class OwnKoi {
  /** @param {import("./pond.js").Pond} pond */
  constructor(pond) {
    this.pond = pond;
    this.id = 0;
    this.isFollowed = false;
    this.glidesUntil = 0;
    this.lastDrawn = 0;
    pond.addEventListener("draw", () => this.keepUp());
  }

  /** Its place on the screen, and its length in widths of that; or null. */
  find() {
    const { engine } = this.pond;
    const at = engine && this.id && engine.call.find_koi(this.id);
    return engine && at ? [...engine.memory.floats(at, 3)] : null;
  }

  /** @param {number} share of the way to having it large, in the middle */
  approach(share) {
    const { engine, canvas } = this.pond;
    const found = this.find();
    if (!engine || !found) return;
    const [x, y, length] = found;
    zoomBy(this.pond, x, y, ((SHOWN_LENGTH * Math.min(canvas.height / canvas.width, 1)) / length) ** share);
    engine.call.pan(share * (0.5 - x), share * (0.5 - y));
  }

  /** @param {boolean} isFollowed */
  follow(isFollowed) {
    if (this.isFollowed && !isFollowed && this.pond.engine) this.pond.engine.call.reset_camera();
    this.isFollowed = isFollowed;
    this.glidesUntil = performance.now() / 1000 + GLIDE_SECONDS;
    byId("follow").setAttribute("aria-pressed", String(isFollowed));
    byId("stage").classList.toggle("following", isFollowed);
    if (isFollowed) this.approach(0); // for a picture, in which it starts to glide
    this.pond.wake();
  }

  keepUp() {
    const now = performance.now() / 1000;
    const elapsed = now - this.lastDrawn;
    const found = this.find();
    this.lastDrawn = now;
    byId("own").hidden = !found || this.isFollowed;
    if (!found) return;
    const [x, y, length] = found;
    const side = `${RING_LENGTHS * length * this.pond.canvas.clientWidth}px`;
    Object.assign(byId("own").style, { left: `${100 * x}%`, top: `${100 * y}%`, width: side, height: side });
    if (!this.isFollowed) return;
    if (now > this.glidesUntil + GLIDE_SECONDS && Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) > STRAY) {
      this.glidesUntil = now + GLIDE_SECONDS;
    }
    if (now - elapsed >= this.glidesUntil) return;
    const jumps = matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.approach(jumps ? 1 : 1 - Math.exp(-GLIDE_PACE * elapsed));
    this.glidesUntil = jumps ? now : this.glidesUntil;
  }

  /** A square of the pond with the koi large in it, or null if it is not on show. */
  photograph() {
    if (!this.find()) return null;
    const { canvas } = this.pond;
    this.follow(true);
    this.approach(1);
    this.pond.update();
    const [x, y] = this.find() || [0.5, 0.5];
    const side = Math.min(canvas.width, canvas.height);
    /** @type {(share: number, whole: number) => number} */
    const start = (share, whole) => Math.min(Math.max(share * whole - side / 2, 0), whole - side);
    const picture = make("canvas", { width: side, height: side });
    const context = /** @type {CanvasRenderingContext2D} */ (picture.getContext("2d"));
    context.drawImage(canvas, -start(x, canvas.width), -start(y, canvas.height));
    return picture;
  }
}
