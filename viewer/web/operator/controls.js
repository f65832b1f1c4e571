// Form controls for a command, made from its part of the server's JSON Schema.
import { make } from "./dom.js";
import { choiceTitle } from "./labels.js";

const SLIDER_STEPS = 200;

/**
 * @typedef {Record<string, any>} Values
 * @typedef {{properties: Record<string, Values>}} Schema
 * @typedef {{element: HTMLElement, show: (value: any) => void}} Control
 * @typedef {(label: string, schema: Values, change: (value: unknown) => void, key: string) => Control} Maker
 */

/**
 * Ranges span several powers of ten, so the slider gives more of its travel to values near the default.
 * @param {Values} schema
 */
function scaleOf({ minimum, maximum: limit, sliderEnd, default: usual, type }) {
  const maximum = sliderEnd || limit;
  const knee = maximum - minimum <= 4 && minimum !== 0 ? maximum - minimum : Math.abs(usual) / 2 || maximum / 10;
  const bend = (/** @type {number} */ value) => Math.asinh(value / knee);
  const [low, span] = [bend(minimum), bend(maximum) - bend(minimum)];
  return {
    step: (/** @type {number} */ value) => (SLIDER_STEPS * (bend(value) - low)) / span,
    value(/** @type {number} */ step) {
      const value = knee * Math.sinh(low + (span * step) / SLIDER_STEPS);
      return Math.min(Math.max(type === "integer" ? Math.round(value) : Number(value.toPrecision(3)), minimum), maximum);
    },
  };
}

/** @type {Maker} */
function slider(label, schema, change) {
  const scale = scaleOf(schema);
  const range = make("input", { type: "range", min: 0, max: SLIDER_STEPS });
  const box = make("input", { type: "number", min: schema.minimum, max: schema.maximum, step: "any" });
  range.setAttribute("aria-label", label);
  box.setAttribute("aria-label", `${label}, exactly`);
  range.oninput = () => {
    box.valueAsNumber = scale.value(range.valueAsNumber);
    range.setAttribute("aria-valuetext", box.value);
    change(box.valueAsNumber);
  };
  box.onchange = () => {
    if (box.reportValidity() && box.value) change(box.valueAsNumber);
  };
  return {
    element: make("span", { className: "slider" }, range, box),
    show(value) {
      if (!range.matches(":active")) range.valueAsNumber = scale.step(value);
      if (document.activeElement !== box) box.valueAsNumber = Number(value.toPrecision(6));
      range.setAttribute("aria-valuetext", box.value);
    },
  };
}

/** @type {Maker} */
function chooser(label, schema, change, key) {
  const field = schema.enum
    ? make("select", {}, ...schema.enum.map((/** @type {string} */ value) => make("option", { value }, choiceTitle(key, value))))
    : make("input", { type: schema.type === "boolean" ? "checkbox" : "color" });
  const property = schema.type === "boolean" ? "checked" : "value";
  field.setAttribute("aria-label", label);
  field.oninput = () => change(Reflect.get(field, property));
  return { element: field, show: (value) => Reflect.set(field, property, value) };
}

/** @type {Maker} */
function scriptBox(label, _, change) {
  const placeholder = JSON.stringify([{ at: 0, op: "drop", x: 0.5, y: 0.5 }]);
  const box = make("textarea", { rows: 4, spellcheck: false, placeholder });
  box.setAttribute("aria-label", label);
  box.oninput = () => box.setCustomValidity("");
  box.onchange = () => {
    try {
      change(JSON.parse(box.value.trim() || "[]"));
    } catch (error) {
      const { message } = /** @type {Error} */ (error);
      box.setCustomValidity(`This is not JSON: ${message}`);
      box.reportValidity();
    }
  };
  return {
    element: box,
    show(script) {
      if (document.activeElement !== box && box.validity.valid) box.value = script.length ? JSON.stringify(script) : "";
    },
  };
}

/** @type {Maker} */
function textBox(label, schema, change) {
  const box = make("input", { type: "text", maxLength: schema.maxLength, dir: "auto" });
  box.setAttribute("aria-label", label);
  box.onchange = () => change(box.value);
  return {
    element: box,
    show(text) {
      if (document.activeElement !== box) box.value = text;
    },
  };
}

/** @type {Maker} */
function pair(label, _, change) {
  const boxes = ["first", "second"].map((which) => {
    const box = make("input", { type: "number", step: "any" });
    box.setAttribute("aria-label", `${label}, ${which}`);
    box.onchange = () => {
      if (boxes.every(({ value }) => value)) change(boxes.map(({ valueAsNumber }) => valueAsNumber));
    };
    return box;
  });
  return {
    element: make("span", { className: "slider" }, ...boxes),
    show: (values) => boxes.forEach((box, i) => {
      if (document.activeElement !== box) box.valueAsNumber = values[i];
    }),
  };
}

/** @param {Values} schema */
function makerFor(schema) {
  if (schema.items && ["number", "integer"].includes(schema.items.type)) return pair;
  if (schema.items && schema.items.$ref) return scriptBox;
  if (schema.type === "number" || schema.type === "integer") return slider;
  if (schema.maxLength && !schema.minLength) return textBox; // and not a name
  return schema.enum || schema.type === "boolean" || schema.format === "color" ? chooser : null;
}

/**
 * Fills `parent` with a row for each key that can have a control. Returns a function that shows values,
 * and hides the rows that do not apply.
 * @param {HTMLElement} parent
 * @param {Schema} command
 * @param {(key: string, value: unknown) => void} change
 * @param {(key: string) => boolean} wanted
 * @returns {(values: Values, applies?: (key: string) => boolean) => void}
 */
export function addControls(parent, command, change, wanted = () => true) {
  /** @type {[string, Control, HTMLElement][]} */
  const controls = [];
  for (const [key, schema] of Object.entries(command.properties)) {
    const maker = schema.description && wanted(key) && makerFor(schema); // `at` and the like have none
    if (!maker) continue;
    const label = schema.title + (schema["x-unit"] ? ` (${schema["x-unit"]})` : "");
    const control = maker(label, schema, (/** @type {unknown} */ value) => change(key, value), key);
    const meaning = make("small", {}, schema.description.replace(/`/g, "").trim());
    if (!schema.isPlain) meaning.prepend(make("code", {}, key), " ");
    const row = make("div", { className: "row" }, make("span", {}, label), control.element, meaning);
    parent.append(row);
    controls.push([key, control, row]);
  }
  return (values, applies = () => true) =>
    controls.forEach(([key, control, row]) => {
      control.show(key in values ? values[key] : command.properties[key].default);
      row.hidden = !applies(key);
    });
}

/**
 * The same for some keys, in this order, and in the operator's words alone.
 * @type {(parent: HTMLElement, command: Schema, keys: string[], change: (key: string, value: unknown) => void) =>
 *   ReturnType<typeof addControls>}
 */
export function addTaskControls(parent, command, keys, change) {
  const plainly = (/** @type {Values} */ schema) =>
    ({ ...schema, isPlain: true, description: schema.advice === undefined ? schema.description : `${schema.advice} ` });
  const properties = Object.fromEntries(keys.map((key) => [key, plainly(command.properties[key])]));
  return addControls(parent, { properties }, change);
}
