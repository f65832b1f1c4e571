// The operator's list of what is in the scene, each with its controls.
import { addControls } from "./controls.js";
import { make } from "./dom.js";

/** @typedef {import("./controls.js").Values} Values */

/** @type {Record<string, string[]>} an obstacle's keys, besides those that all shapes have */
const SHAPE_KEYS = { circle: ["x", "y", "radius"], rectangle: ["x", "y", "width", "height", "angle"] };

// Changing any other key of fish or floaters leaves them where they are.
const PLACING_KEYS = ["seed", "x", "y", "spread"];

/** @type {(item: Values, key: string) => boolean} */
function floatersHave(item, key) {
  if (key === "flowers") return item.kind === "lily";
  if (key === "kind" || key === "colour") return item.kind !== "picture";
  return "x" in item || !["x", "y", "spread"].includes(key);
}

/** @type {(item: Values, key: string) => boolean} */
function applies(item, key) {
  if (key === "keep") return false;
  if (item.op === "floaters") return floatersHave(item, key);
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
  /** @type {Map<string, {element: HTMLElement, show: (values: Values) => void, item: Values}>} */
  const rows = new Map();
  const identify = (/** @type {Values} */ item) => JSON.stringify([item.op, item.name, item.shape, item.kind === "lily", "x2" in item]);

  /** @param {Values} item */
  const add = (item) => {
    const element = make("details", {}, make("summary", {}, make("small", {}, item.op), " ", item.name));
    /** @type {(key: string, value: unknown) => void} */
    const change = (key, value) => {
      const keeps = "keep" in schemas[item.op].properties && !PLACING_KEYS.includes(key);
      send({ ...Object.assign(row.item, { [key]: value }), ...(keeps && { keep: true }) });
    };
    const row = { element, item, show: addControls(element, schemas[item.op], change, (key) => applies(item, key)) };
    element.append(make("button", { onclick: () => send({ op: "remove", name: item.name }) }, "Remove"));
    parent.append(element);
    rows.set(identify(item), row);
    return row;
  };

  return (items) => {
    const present = new Set(items.map(identify));
    rows.forEach((row, id) => present.has(id) || (rows.delete(id), row.element.remove()));
    items.forEach((item) => Object.assign(rows.get(identify(item)) || add(item), { item }).show(item));
  };
}
