// The operator's panel of what controllers and trackers are sending.
import { Calibration } from "./calibration.js";
import { CameraPreview } from "./camera_preview.js";
import { addTaskControls } from "./controls.js";
import { byId, make, say } from "./dom.js";
import { Learning } from "./learning.js";

/**
 * @typedef {import("./controls.js").Values} Values
 * @typedef {{input: Values, element: HTMLElement, line: HTMLElement, problems: HTMLElement, kinds: HTMLSelectElement,
 *   preview: CameraPreview}} Row
 */

const REFRESH_MS = 200;
const STALE_SECONDS = 600; // after which a problem is no longer shown

/** @param {Values} input */
function summary({ protocol, source, address, packets, silent, contacts, control, values, camera }) {
  const latest = control ? `; last ${control} ${values.join(" ")}` : "";
  const count = contacts ? `; ${contacts.length} in view` : "";
  const sender = camera ? `Camera "${source}" at` : `${protocol} from${source ? ` ${source} at` : ""}`;
  return `${sender} ${address}: ${packets} packets, ` +
    `${silent < 2 ? "arriving" : `silent for ${Math.round(silent)} s`}${count}${latest}`;
}

/** @param {Values} contact */
function dot({ id, at: [x, y] }) {
  const element = make("span", { className: "contact" }, String(id));
  Object.assign(element.style, { left: `${100 * x}%`, top: `${100 * y}%` });
  return element;
}

export class Inputs {
  /** @param {import("./remote.js").Remote} remote */
  constructor(remote) {
    const { link, schemas } = remote;
    const send = (/** @type {Values} */ command) => remote.send(command);
    this.link = link;
    this.send = send;
    /** @type {Values[]} */
    this.latest = [];
    /** @type {string[]} what a tracker's contacts can be */
    this.kinds = schemas.tracker.properties.contacts.enum;
    this.calibration = new Calibration(link, (input, keys) => this.change(input, keys));
    this.learning = new Learning(send, schemas);
    /** @type {Map<string, Row>} */
    this.rows = new Map();
    this.hasCamera = false;
    const showTouches = addTaskControls(byId("touch-settings"), schemas.set, ["wading", "touch_size", "touch_strength", "spray"],
      remote.changer({ op: "set" }));
    remote.onScene(({ settings, look, items }) => {
      showTouches(settings);
      this.learning.offer([settings, look, ...items]);
    });
    remote.onStatus(({ url }) => say(byId("own-host"), new URL(url || location.href).hostname));
    this.poll();
  }

  async poll() {
    const isHidden = document.hidden || byId("controls").hidden;
    const request = this.hasCamera ? { op: "inputs", previews: true } : { op: "inputs" };
    const { inputs } = isHidden ? { inputs: null } : await this.link.ask(request);
    setTimeout(() => this.poll(), inputs && inputs.length ? REFRESH_MS : 5 * REFRESH_MS);
    if (!inputs) return;
    this.latest = inputs;
    this.hasCamera = inputs.some((/** @type {Values} */ { camera }) => camera);
    byId("no-inputs").hidden = inputs.length > 0;
    const ids = inputs.map((/** @type {Values} */ input, /** @type {number} */ index) => this.show(input, index));
    for (const [id, row] of this.rows) {
      if (!ids.includes(id)) {
        this.rows.delete(id);
        row.element.remove();
      }
    }
    const contacts = inputs.flatMap((/** @type {Values} */ input) => input.contacts || []);
    byId("contacts").replaceChildren(...contacts.filter((/** @type {Values} */ { at }) => at).map(dot));
    this.calibration.follow(inputs);
    this.learning.follow(inputs);
  }

  /**
   * The tracker gets a calibration of its own, which starts as whichever it had.
   * @type {(input: Values, keys: Values) => void}
   */
  change({ source, address, calibration = { merge: true } }, keys) {
    const isOwn = calibration.name && calibration.name !== "tracker";
    this.send({ ...calibration, op: "tracker", name: isOwn ? calibration.name : source || address, ...keys });
  }

  /** @type {(input: Values, index: number) => Row} */
  addRow(input, index) {
    const kinds = make("select", {}, ...this.kinds.map((kind) => make("option", {}, kind)));
    /** @type {Row} */
    const row = { input, kinds, element: make("li", {}), line: make("span", {}), problems: make("ul", {}),
      preview: new CameraPreview((mask) => this.change(row.input, { mask })) };
    kinds.onchange = () => this.change(row.input, { contacts: kinds.value });
    const calibrate = make("button", { onclick: () => this.calibration.start(index) }, "Calibrate");
    const tools = make("div", { className: "buttons" }, calibrate, make("label", {}, "It reports ", kinds));
    row.element.append(row.line, ...(input.contacts ? [tools, row.preview.element] : []), row.problems);
    byId("inputs").append(row.element);
    return row;
  }

  /**
   * Returns its row's id. Rows that stay are kept, so that their buttons can be pressed.
   * @type {(input: Values, index: number) => string}
   */
  show(input, index) {
    const id = JSON.stringify([index, input.address, input.source]);
    const row = this.rows.get(id) || this.addRow(input, index);
    this.rows.set(id, row);
    row.input = input;
    row.preview.show(input);
    if (input.calibration && document.activeElement !== row.kinds) row.kinds.value = input.calibration.contacts;
    say(row.line, summary(input));
    row.problems.replaceChildren(...input.problems.filter((/** @type {Values} */ { ago }) => ago < STALE_SECONDS)
      .map((/** @type {Values} */ { count, message }) =>
        make("li", {}, `Refused ${count > 1 ? `${count} times` : "once"}: ${message}`)));
    return id;
  }
}
