// Calibrates a tracker: the screens show four numbered marks, and someone stands on each in turn, or touches it.
import { byId, say } from "./dom.js";

/** @typedef {import("./controls.js").Values} Values */

const MARKS = [[0.2, 0.25], [0.8, 0.25], [0.8, 0.75], [0.2, 0.75]];
const NAMES = ["top left", "top right", "bottom right", "bottom left"];
const STILL_MS = 1200;
const MARKS_SECONDS = 10; // for which they stay on the screens, should this page be closed
const RENEW_MS = 3000;
const MOST_CONTACTS = 4; // of one person: two feet, and perhaps a cursor and a blob
// Shares of how far the tracker's numbers range, since they may be in any unit.
const STILL = 0.02;
const APART = 0.1;
const TOGETHER = 0.1; // from someone's middle to their feet. In metres near the origin, it must be twice that

/** @type {(a: number[], b: number[]) => number} */
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** @type {(points: number[][]) => number} */
const rangeOf = (points) => Math.max(1, ...points.flat().map(Math.abs));

/**
 * The middle of the contacts, or null unless they could be one person's.
 * @param {number[][]} points
 */
function middleOf(points) {
  if (!points.length || points.length > MOST_CONTACTS) return null;
  const middle = [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  const areShares = points.flat().every((number) => number >= 0 && number <= 1);
  const reach = areShares ? TOGETHER : 2 * TOGETHER * rangeOf(points);
  return points.every((point) => distance(point, middle) < reach) ? middle : null;
}

export class Calibration {
  /**
   * @param {import("./link.js").Link} link
   * @param {(input: Values, keys: Values) => void} change for a tracker's calibration
   */
  constructor(link, change) {
    this.link = link;
    this.change = change;
    /** @type {{index: number, seen: number[][]} | null} */
    this.run = null;
    this.still = { at: [NaN, NaN], since: 0 };
    this.shown = { current: 0, time: 0 };
    byId("cancel-calibration").onclick = () => this.finish("");
  }

  /** @param {number} index among the inputs */
  start(index) {
    this.run = { index, seen: [] };
    this.still = { at: [NaN, NaN], since: 0 };
    byId("cancel-calibration").hidden = false;
  }

  /** @param {string} notice */
  finish(notice) {
    this.run = null;
    this.shown = { current: 0, time: 0 };
    this.link.ask({ op: "marks" });
    byId("cancel-calibration").hidden = true;
    say(byId("calibration"), notice);
  }

  /** @param {Values[]} inputs */
  follow(inputs) {
    if (!this.run) return;
    const { index, seen } = this.run;
    const contacts = (inputs[index] && inputs[index].contacts) || [];
    const middle = middleOf(contacts.map((/** @type {Values} */ { sent }) => sent));
    if (middle && this.hasSettled(middle, seen)) seen.push(middle);
    if (seen.length === MARKS.length) {
      this.change(inputs[index], { view: seen, corners: MARKS, flip_x: false, flip_y: false, rotate: 0 });
      this.finish("All four are marked. Walk about, and see that the ripples follow.");
      return;
    }
    const current = seen.length + 1;
    const which = `Mark ${current} of 4, at the ${NAMES[seen.length]}`;
    const warning = contacts.length && !middle ? " Only one person or finger may be in view." : "";
    say(byId("calibration"), `${which}: stand on it with your feet together, or hold a finger there.${warning}`);
    if (current !== this.shown.current || performance.now() > this.shown.time + RENEW_MS) {
      this.shown = { current, time: performance.now() };
      this.link.ask({ op: "marks", points: MARKS, current, duration: MARKS_SECONDS });
    }
  }

  /** @type {(at: number[], seen: number[][]) => boolean} */
  hasSettled(at, seen) {
    const range = rangeOf([at, ...seen]);
    if (!(distance(at, this.still.at) < STILL * range)) this.still = { at, since: performance.now() };
    return performance.now() > this.still.since + STILL_MS && seen.every((other) => distance(at, other) > APART * range);
  }
}
