// Calibrates a tracker: the pond drips at four marks in turn, and someone stands on each or touches it.
import { byId, say } from "./dom.js";

/** @typedef {import("./controls.js").Values} Values */

const MARKS = [[0.2, 0.25], [0.8, 0.25], [0.8, 0.75], [0.2, 0.75]];
const NAMES = ["top left", "top right", "bottom right", "bottom left"];
const STILL_MS = 1200;
const DRIP_MS = 500;
// Shares of how far the tracker's numbers range, since they may be in any unit.
const STILL = 0.02;
const APART = 0.1;

/** @type {(a: number[], b: number[]) => number} */
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

export class Calibration {
  /**
   * @param {import("./link.js").Link} link
   * @param {(command: Values) => void} send
   */
  constructor(link, send) {
    this.link = link;
    this.send = send;
    /** @type {{name: string, index: number, seen: number[][]} | null} */
    this.run = null;
    this.still = { at: [NaN, NaN], since: 0 };
    this.lastDrip = 0;
    byId("cancel-calibration").onclick = () => this.finish("");
  }

  /** @type {(input: Values, index: number) => void} */
  start({ source, address }, index) {
    this.run = { name: source || address, index, seen: [] };
    this.still = { at: [NaN, NaN], since: 0 };
    byId("cancel-calibration").hidden = byId("mark").hidden = false;
  }

  /** @param {string} notice */
  finish(notice) {
    this.run = null;
    byId("cancel-calibration").hidden = byId("mark").hidden = true;
    say(byId("calibration"), notice);
  }

  /** @param {Values[]} inputs */
  follow(inputs) {
    if (!this.run) return;
    const { name, index, seen } = this.run;
    const contacts = (inputs[index] && inputs[index].contacts) || [];
    if (contacts.length === 1 && this.hasSettled(contacts[0].sent, seen)) seen.push(contacts[0].sent);
    if (seen.length === MARKS.length) {
      this.send({ op: "tracker", name, merge: true, view: seen, corners: MARKS, flip_x: false, flip_y: false, rotate: 0 });
      this.finish("All four are marked. Walk about, and see that the ripples follow.");
      return;
    }
    const [x, y] = MARKS[seen.length];
    Object.assign(byId("mark").style, { left: `${100 * x}%`, top: `${100 * y}%` });
    say(byId("calibration"), `Mark ${seen.length + 1} of 4: hold still where the pond drips, at its ${NAMES[seen.length]}.` +
      (contacts.length > 1 ? " Only one person or finger may be in view." : ""));
    if (performance.now() > this.lastDrip + DRIP_MS) {
      this.lastDrip = performance.now();
      this.link.ask({ op: "drop", x, y });
    }
  }

  /** @type {(at: number[], seen: number[][]) => boolean} */
  hasSettled(at, seen) {
    const range = Math.max(1, ...[at, ...seen].flat().map(Math.abs));
    if (!(distance(at, this.still.at) < STILL * range)) this.still = { at, since: performance.now() };
    return performance.now() > this.still.since + STILL_MS && seen.every((other) => distance(at, other) > APART * range);
  }
}
