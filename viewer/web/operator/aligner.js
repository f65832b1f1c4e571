// Moves a screen's corners, or the points of its mask, while the operator watches the floor.
import { addTaskControls } from "./controls.js";
import { byId, inputById, say } from "./dom.js";
import { Handles, followDrag } from "./handles.js";

/** @typedef {import("./controls.js").Values} Values */

const SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]];
const CORNER_NAMES = ["Top left", "Top right", "Bottom right", "Bottom left"];
const MIRRORED = [1, 0, 3, 2];
const FEWEST_POINTS = 3;
// Of the picture.
const FINE_NUDGE = 0.0005;
const NUDGE = 0.005;
const SLOW_DRAG = 0.1; // of the finger's own way
const PATTERN_SECONDS = 5; // for which it stays, should this page be closed

export class Aligner {
  /** @param {import("./remote.js").Remote} remote */
  constructor(remote) {
    this.remote = remote;
    this.name = ""; // of the screen, while it is open
    this.key = "corners";
    this.points = SQUARE;
    this.handles = new Handles(byId("pad"), (index) => (to) => this.set(this.points.map((at, i) => (i === index ? to : at))));
    this.showSettings = addTaskControls(byId("screen-settings"), remote.schemas.screen, ["mask_feather", "brightness"],
      (key, value) => remote.changer({ op: "screen", name: this.name, merge: true })(key, value));
    this.listen();
    remote.onScene(() => this.read());
    remote.onStatus(({ screens }) => {
      if (screens.includes(this.name)) this.renewPattern();
      else this.close();
    });
  }

  listen() {
    const { handles } = this;
    byId("pad-frame").onpointerdown = (event) => {
      const move = handles.mover(handles.chosen);
      followDrag(byId("pad"), event, (by) => move(by.map((share) => SLOW_DRAG * share)));
    };
    for (const button of byId("aligner").querySelectorAll("[data-way]")) {
      const way = String(button.getAttribute("data-way")).split(",").map(Number);
      button.addEventListener("click", () =>
        handles.mover(handles.chosen)(way.map((sign) => sign * (inputById("fine").checked ? FINE_NUDGE : NUDGE))));
    }
    byId("mirror").onclick = () => this.set(MIRRORED.map((index) => this.points[index]));
    byId("add-point").onclick = () => this.addPoint();
    byId("drop-point").onclick = () => this.set(this.points.filter((_, index) => index !== handles.chosen));
    byId("reset-points").onclick = () => this.reset();
    byId("with-pattern").onchange = () => this.renewPattern();
    byId("aligned").onclick = () => this.close();
    addEventListener("hashchange", () => this.close());
  }

  close() {
    if (this.name) this.open("", this.key);
  }

  /** @type {(name: string, key: string) => void} with no name, it closes */
  open(name, key) {
    this.name = name;
    this.key = key;
    byId("aligner").hidden = !name;
    byId("screen-setup").hidden = Boolean(name);
    say(byId("aligner-title"), key === "mask" ? `The mask of ${name}: outside it, all is black` : `The corners of ${name}`);
    byId("mirror").hidden = key === "mask";
    byId("add-point").hidden = byId("drop-point").hidden = key !== "mask";
    this.handles.choose(0);
    this.read();
    this.renewPattern();
    if (name) byId("aligner").scrollIntoView({ block: "center" });
  }

  renewPattern() {
    const isWanted = this.name && inputById("with-pattern").checked;
    this.remote.link.ask({ op: "marks", ...(isWanted && { screen: this.name, duration: PATTERN_SECONDS }) });
  }

  /** @returns {Values} */
  screen() {
    return this.remote.find("screen", this.name) || { op: "screen", name: this.name };
  }

  read() {
    if (!this.name) return;
    this.points = this.screen()[this.key] || SQUARE;
    this.showSettings(this.screen(), (key) => (key === "mask_feather") === (this.key === "mask"));
    this.draw();
  }

  draw() {
    const { points, handles } = this;
    const isMask = this.key === "mask";
    byId("pad-shape").setAttribute("points", points.join(" "));
    handles.show(points.map((at, index) => ({ at, label: isMask ? `Point ${index + 1}` : CORNER_NAMES[index] })));
    handles.choose(Math.min(handles.chosen, points.length - 1));
    byId("drop-point").toggleAttribute("disabled", points.length <= FEWEST_POINTS);
  }

  /** @param {number[][]} points */
  set(points) {
    this.points = points;
    this.draw();
    this.remote.send({ op: "screen", name: this.name, merge: true, [this.key]: points }, this.key);
  }

  // Halfway from the chosen one to the next.
  addPoint() {
    const { points, handles } = this;
    const after = handles.chosen + 1;
    const middle = points[after - 1].map((share, axis) => (share + points[after % points.length][axis]) / 2);
    handles.choose(after);
    this.set([...points.slice(0, after), middle, ...points.slice(after)]);
  }

  reset() {
    const screen = { ...this.screen() };
    delete screen[this.key];
    this.remote.send(screen);
  }
}
