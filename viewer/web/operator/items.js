// The operator's list of what is in the scene, each with its controls.
import { addControls } from "./controls.js";
import { make } from "./dom.js";
import { itemTitle } from "./labels.js";

/** @typedef {import("./controls.js").Values} Values */

/** @type {Record<string, string[]>} an obstacle's keys, besides those that all shapes have */
const SHAPE_KEYS = {
  circle: ["x", "y", "radius"],
  rectangle: ["x", "y", "width", "height", "angle"],
  mask: ["cut"],
  stone: ["x", "y", "radius", "angle", "seed"],
  bank: ["width", "seed"],
};

/** @type {(item: Values, key: string) => boolean} */
function floatersHave(item, key) {
  if (key === "flowers") return item.kind === "lily";
  if (key === "lifetime") return ["leaf", "petal", "lantern"].includes(item.kind);
  if (key === "kind" || key === "colour") return item.kind !== "picture";
  return "x" in item || !["x", "y", "spread"].includes(key);
}

/** @type {(item: Values, key: string) => boolean} */
function applies(item, key) {
  if (item.op === "map") return (key === "script") === !item.to;
  if (item.op === "floaters") return floatersHave(item, key);
  if (item.shape === "mask" && key in item) return key !== "shape";
  if (item.shape === "mask" && ("width" in item || "height" in item) && ["x", "y", "angle"].includes(key)) return true;
  if (item.op === "obstacle") return ["invert", "speed_factor", ...(SHAPE_KEYS[item.shape] || [])].includes(key);
  return key in item || (item.op !== "screen" && !["x2", "y2"].includes(key));
}

/**
 * Returns a function that shows the scene's items. Rows that stay are kept, so the focus is too.
 * @param {HTMLElement} parent
 * @param {Record<string, import("./controls.js").Schema>} schemas
 * @param {(command: Values) => void} send
 * @returns {(items: Values[]) => void}
 */
export function itemList(parent, schemas, send) {
  /** @type {Map<string, {element: HTMLElement, show: (values: Values) => void}>} */
  const rows = new Map();
  const identify = (/** @type {Values} */ item) =>
    JSON.stringify([item.op, item.name, item.shape, item.to, item.kind === "lily", "x2" in item, "width" in item]);

  /** @param {Values} item */
  const add = (item) => {
    const element = make("details", {}, make("summary", {}, itemTitle(item), item.to ? ` \u2192 ${item.to}` : ""));
    /** @type {(key: string, value: unknown) => void} */
    const change = (key, value) => send({ op: item.op, name: item.name, merge: true, [key]: value });
    const row = { element, show: addControls(element, schemas[item.op], change, (key) => applies(item, key)) };
    element.append(make("button", { onclick: () => send({ op: "remove", name: item.name }) }, "Remove"));
    parent.append(element);
    rows.set(identify(item), row);
    return row;
  };

  return (items) => {
    const present = new Set(items.map(identify));
    for (const [id, row] of rows) {
      if (!present.has(id)) {
        rows.delete(id);
        row.element.remove();
      }
    }
    items.forEach((item) => (rows.get(identify(item)) || add(item)).show(item));
  };
}
