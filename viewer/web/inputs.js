// The operator's panel of what controllers and trackers are sending.
import { Calibration } from "./calibration.js";
import { byId, make, say } from "./dom.js";
import { Learning } from "./learning.js";

/** @typedef {import("./controls.js").Values} Values */

const REFRESH_MS = 200;
const STALE_SECONDS = 600; // after which a problem is no longer shown

/** @param {Values} input */
function summary({ protocol, source, address, packets, silent, contacts, control, values }) {
  const latest = control ? `; last ${control} ${values.join(" ")}` : "";
  const count = contacts ? `; ${contacts.length} in view` : "";
  return `${protocol} from ${source ? `${source} at ` : ""}${address}: ${packets} packets, ` +
    `${silent < 2 ? "arriving" : `silent for ${Math.round(silent)} s`}${count}${latest}`;
}

/** @param {Values} contact */
function dot({ id, at: [x, y] }) {
  const element = make("span", { className: "contact" }, String(id));
  Object.assign(element.style, { left: `${100 * x}%`, top: `${100 * y}%` });
  return element;
}

export class Inputs {
  /**
   * @param {import("./link.js").Link} link
   * @param {(command: Values) => void} send
   * @param {Values} schemas
   */
  constructor(link, send, schemas) {
    this.link = link;
    this.calibration = new Calibration(link, send);
    this.learning = new Learning(send, schemas);
    /** @type {Map<string, {element: HTMLElement, line: HTMLElement, problems: HTMLElement}>} */
    this.rows = new Map();
    this.poll();
  }

  async poll() {
    const { inputs } = document.hidden || byId("controls").hidden ? { inputs: null } : await this.link.ask({ op: "inputs" });
    setTimeout(() => this.poll(), inputs && inputs.length ? REFRESH_MS : 5 * REFRESH_MS);
    if (!inputs) return;
    byId("no-inputs").hidden = inputs.length > 0;
    const ids = inputs.map((/** @type {Values} */ input, /** @type {number} */ index) => this.show(input, index));
    this.rows.forEach((row, id) => ids.includes(id) || (this.rows.delete(id), row.element.remove()));
    const contacts = inputs.flatMap((/** @type {Values} */ input) => input.contacts || []);
    byId("contacts").replaceChildren(...contacts.filter((/** @type {Values} */ { at }) => at).map(dot));
    this.calibration.follow(inputs);
    this.learning.follow(inputs);
  }

  /**
   * Returns its row's id. Rows that stay are kept, so that their buttons can be pressed.
   * @type {(input: Values, index: number) => string}
   */
  show(input, index) {
    const id = JSON.stringify([index, input.address, input.source]);
    const row = this.rows.get(id) || { element: make("li", {}), line: make("span", {}), problems: make("ul", {}) };
    if (!this.rows.has(id)) {
      const button = make("button", { onclick: () => this.calibration.start(input, index) }, "Calibrate");
      row.element.append(row.line, " ", input.contacts ? button : "", row.problems);
      byId("inputs").append(row.element);
      this.rows.set(id, row);
    }
    say(row.line, summary(input));
    row.problems.replaceChildren(...input.problems.filter((/** @type {Values} */ { ago }) => ago < STALE_SECONDS)
      .map((/** @type {Values} */ { count, message }) =>
        make("li", {}, `Refused ${count > 1 ? `${count} times` : "once"}: ${message}`)));
    return id;
  }
}
