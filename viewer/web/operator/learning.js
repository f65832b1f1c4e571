// Makes a `map` for the control that was moved last, to what the operator picks.
import { byId, make, say } from "./dom.js";

/**
 * @typedef {import("./controls.js").Values} Values
 * @typedef {{label: string, keys: Values}} Choice
 */

const HARDWARE = ["map", "tracker", "wall", "screen", "hours", "show"];

/** @type {Choice[]} */
const ACTIONS = [
  { label: "XY pad: a finger", keys: { to: "/pond/touch/xy" } },
  { label: "XY pad: the lure", keys: { to: "/pond/lure/xy" } },
  { label: "Toggle: pause", keys: { to: "/pond/paused" } },
  { label: "Button: calm the water", keys: { to: "/pond/clear" } },
  { label: "Button: a drop in the middle", keys: { script: [{ op: "drop", x: 0.5, y: 0.5 }] } },
];

/**
 * A fader's two ends. Most keys allow far more than is of use, so the top is kept near the present value.
 * @type {(schema: Values, present: number) => number[] | null}
 */
function rangeOf({ type, minimum, maximum, enum: choices, "x-unit": unit }, present) {
  if (choices || type === "boolean") return [0, choices ? choices.length - 1 : 1];
  if (type !== "number" && type !== "integer") return null;
  if (unit === "degrees" && minimum < 0) return [0, Math.min(maximum, 360)];
  const isShare = maximum <= 4 && !unit;
  const top = isShare ? Math.max(1, 2 * present) : 4 * present || 1;
  return [Math.max(minimum, 0), Math.min(maximum, top)];
}

export class Learning {
  /**
   * @param {(command: Values) => void} send
   * @param {Values} schemas
   */
  constructor(send, schemas) {
    this.schemas = schemas;
    this.control = "";
    /** @type {Choice[]} */
    this.choices = [];
    this.select = /** @type {HTMLSelectElement} */ (byId("learn-target"));
    byId("learn-map").onclick = () =>
      send({ op: "map", name: this.control, address: this.control, ...this.choices[this.select.selectedIndex].keys });
  }

  /** @param {Values[]} commands those of the scene */
  offer(commands) {
    const faders = commands.filter(({ op }) => !HARDWARE.includes(op)).flatMap((command) =>
      Object.entries(/** @type {Values} */ (this.schemas[command.op].properties)).flatMap(([key, schema]) => {
        const out = schema.description && rangeOf(schema, key in command ? command[key] : schema.default);
        const parts = [command.op, ...(command.name ? [command.name] : []), key];
        return out ? [{ label: `Fader: ${parts.join(" ")}`, keys: { to: `/pond/${parts.join("/")}`, out } }] : [];
      }));
    const choices = [...ACTIONS, ...faders];
    const changed = choices.map(({ label }) => label).join() !== this.choices.map(({ label }) => label).join();
    this.choices = choices;
    if (changed) this.select.replaceChildren(...choices.map(({ label }) => make("option", {}, label)));
  }

  /** @param {Values[]} inputs */
  follow(inputs) {
    const [latest] = inputs.filter(({ control }) => control).sort((a, b) => a.silent - b.silent);
    this.control = latest ? latest.control : "";
    byId("learn").hidden = !latest;
    say(byId("learn-control"), this.control);
  }
}
