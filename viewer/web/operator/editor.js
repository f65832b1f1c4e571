// Selects things on the pond's picture, and moves, sizes, turns and deletes them: by finger, mouse or keyboard.
import { byId, inputById, make, say } from "./dom.js";
import { placeOn } from "./fingers.js";
import { Handles, followDrag, keyStep, shifted } from "./handles.js";
import { attachPlacing } from "./placing.js";
import { isEditing } from "./tabs.js";
import { isUnder, listThings, swing } from "./things.js";

/**
 * @typedef {import("./controls.js").Values} Values
 * @typedef {import("./things.js").Thing} Thing
 * @typedef {import("./handles.js").Handle & {keysFor: (to: number[]) => Values}} Grip
 */

const SLACK_PIXELS = 12; // by which a finger may miss
const GRIP_PIXELS = 44; // at least, from a thing's centre to the handles that size and turn it
const GROWTH = 1.15;
const TURN_DEGREES = 15;
const SELECTING = ["Tap a rock, lilies, a logo or the bank, to move or reshape it.",
  "Keys: arrows move, + and − size, R turns, Delete removes."];
const PLACING = ["Tap the pond where it should go, or drag for its size.",
  "Keys: arrows move, Shift and arrows drag, Enter places."];

export class Editor {
  /** @param {import("./remote.js").Remote} remote */
  constructor(remote) {
    this.remote = remote;
    this.preview = byId("preview");
    this.tool = inputById("tool");
    /** @type {Thing[]} */
    this.things = [];
    /** @type {Grip[]} */
    this.grips = [];
    /** @type {Map<string, number[]>} */
    this.drifted = new Map();
    this.selected = ""; // its id
    this.awaitsNew = false;
    this.handles = new Handles(this.preview, (index) => {
      const [thing, { keysFor }] = [this.thing(), this.grips[index]];
      return (to) => this.change(thing, keysFor(to));
    });
    this.listen();
    attachPlacing(this.preview, byId("marker"), () => ({ tool: isEditing() ? this.tool.value : "", size: this.size() }),
      (command) => this.place(command));
    remote.onScene(() => this.update());
    remote.onStatus(() => this.findDrifters());
  }

  listen() {
    this.preview.addEventListener("pointerdown", (event) => this.press(event));
    this.preview.addEventListener("keydown", (event) => this.type(event));
    byId("selection").onchange = () => this.select(inputById("selection").value);
    this.tool.onchange = () => {
      this.selected = "";
      this.show();
    };
    byId("smaller").onclick = () => this.act(({ scale }) => scale && scale(1 / GROWTH));
    byId("larger").onclick = () => this.act(({ scale }) => scale && scale(GROWTH));
    byId("turn").onclick = () => this.act(({ turn }) => turn && turn(TURN_DEGREES));
    byId("delete").onclick = () => this.remove();
    addEventListener("hashchange", () => this.select(""));
    addEventListener("resize", () => this.show());
  }

  /** @returns {number[]} */
  size() {
    return this.remote.scene.settings.size;
  }

  /** @param {number} pixels */
  inMetres(pixels) {
    return (pixels * this.size()[0]) / (this.preview.clientWidth || 1);
  }

  thing() {
    return this.things.find(({ id }) => id === this.selected);
  }

  /** @param {string} id */
  select(id) {
    this.selected = id;
    this.tool.value = "";
    this.handles.choose(-1);
    this.show();
  }

  /** @param {Values} command */
  place(command) {
    this.remote.send(command);
    this.awaitsNew = ["obstacle", "source", "floaters"].includes(command.op);
    if (this.awaitsNew) this.select("");
  }

  /** @param {PointerEvent} event */
  press(event) {
    if (!isEditing() || this.tool.value || !event.isPrimary) return;
    const at = placeOn(this.preview, event);
    const area = (/** @type {Thing} */ { half, isInverted }) => (isInverted ? Infinity : half[0] * half[1]);
    const [thing] = [0, SLACK_PIXELS].flatMap((slack) => this.things
      .filter((each) => isUnder(each, at, this.size(), this.inMetres(slack)) && (slack || !each.isInverted))
      .sort((a, b) => area(a) - area(b)));
    this.select(thing ? thing.id : "");
    const move = thing && !thing.isInverted && thing.move;
    if (move) followDrag(this.preview, event, (by) => this.change(thing, move(by)));
  }

  /** @param {KeyboardEvent} event */
  type(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const step = keyStep(event);
    if (event.key === "Escape") this.select("");
    else if (!this.thing()) return;
    else if (step) this.act(({ move }) => move && move(step));
    else if (["+", "="].includes(event.key)) this.act(({ scale }) => scale && scale(GROWTH));
    else if (event.key === "-") this.act(({ scale }) => scale && scale(1 / GROWTH));
    else if (event.key.toLowerCase() === "r") this.act(({ turn }) => turn && turn(event.shiftKey ? -TURN_DEGREES : TURN_DEGREES));
    else if (["Delete", "Backspace"].includes(event.key)) this.remove();
    else return;
    event.preventDefault();
  }

  /** @param {(thing: Thing) => Values | undefined} keysFor */
  act(keysFor) {
    const thing = this.thing();
    this.change(thing, thing && keysFor(thing));
  }

  /**
   * The page's copy changes at once, so that the outline keeps up with the finger.
   * @type {(thing: Thing | undefined, keys: Values | undefined) => void}
   */
  change(thing, keys) {
    const present = thing && this.things.find(({ id }) => id === thing.id);
    if (!present || !keys) return;
    Object.assign(present.item, keys);
    if ("x" in keys) this.drifted.delete(present.item.name);
    this.remote.send({ ...present.command, ...keys }, present.id + Object.keys(keys));
    this.update();
  }

  remove() {
    const thing = this.thing();
    if (thing) this.remote.send(thing.removal);
    this.select("");
  }

  // A ball or a floating logo is seldom where the scene starts it.
  async findDrifters() {
    const names = this.things.filter(({ item }) => item.op === "floaters" && !(item.count > 1)).map(({ item }) => item.name);
    if (!names.length || !isEditing() || this.remote.sending) return;
    const { list } = await this.remote.link.ask({ op: "bodies" });
    const own = /** @type {Values[]} */ (list || []).filter(({ name }) => names.includes(name));
    this.drifted = new Map(own.map(({ name, x, y }) => [name, [x, y]]));
    this.update();
  }

  update() {
    const before = this.things.map(({ id }) => id);
    this.things = listThings(this.remote, this.drifted);
    const added = this.things.filter(({ id }) => !before.includes(id)).pop();
    if (added && this.awaitsNew) {
      this.selected = added.id;
      this.awaitsNew = false;
    }
    if (added || before.length !== this.things.length || !before.length) {
      byId("selection").replaceChildren(make("option", { value: "" }, "Select…"),
        ...this.things.map(({ id, title }) => make("option", { value: id }, title)));
    }
    this.show();
  }

  /** @type {(thing: Thing) => Grip[]} */
  gripsOf({ centre, half, angle, points, movePoint, scale, turn }) {
    if (points && movePoint) {
      return points.map((at, index) =>
        ({ at: shifted(at, [0, 0]), label: `Point ${index + 1}`, keysFor: (to) => movePoint(index, to) }));
    }
    const size = this.size();
    const reach = half.map((metres) => Math.max(metres, this.inMetres(GRIP_PIXELS)));
    const polar = (/** @type {number[]} */ at) => {
      const [x, y] = at.map((share, axis) => (share - centre[axis]) * size[axis]);
      return { distance: Math.hypot(x, y), degrees: (Math.atan2(y, x) * 180) / Math.PI };
    };
    // On the side where there is room.
    const beside = (/** @type {number[]} */ way) => {
      const places = [1, -1].map((side) =>
        swing(centre.map((share, axis) => share + (way[axis] * reach[axis]) / size[axis]), centre, size, side, angle));
      return shifted(places.find((at) => at.every((share) => share > 0.03 && share < 0.97)) || places[0], [0, 0]);
    };
    const [right, above] = [beside([1, 0]), beside([0, -1])];
    /** @type {Grip[]} */
    const grips = [];
    const { distance } = polar(right);
    const { degrees } = polar(above);
    if (scale) grips.push({ at: right, label: "Size", mark: "↔", keysFor: (to) => scale(polar(to).distance / distance) });
    if (turn) grips.push({ at: above, label: "Turn", mark: "↻", keysFor: (to) => turn(polar(to).degrees - degrees) });
    return grips;
  }

  show() {
    const thing = this.thing();
    const [pointerHint, keyHint] = this.tool.value ? PLACING : SELECTING;
    say(byId("pointer-hint"), thing ? "" : pointerHint);
    say(byId("key-hint"), keyHint);
    this.preview.classList.toggle("placing", Boolean(this.tool.value));
    inputById("selection").value = thing ? thing.id : "";
    byId("actions").hidden = !thing;
    byId("outline").hidden = !thing || Boolean(thing.outline);
    this.grips = thing ? this.gripsOf(thing) : [];
    this.handles.show(this.grips);
    if (!thing) return;
    byId("turn").hidden = !thing.turn;
    const [left, top] = thing.centre.map((share) => `${100 * share}%`);
    const [width, height] = thing.half.map((metres, axis) => `${(200 * metres) / this.size()[axis]}%`);
    Object.assign(byId("outline").style, { left, top, width, height, borderRadius: thing.isRound ? "50%" : "0",
      transform: `translate(-50%, -50%) rotate(${thing.angle}deg)` });
  }
}
