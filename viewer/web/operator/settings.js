// The operator's panels for `set` and `look`: in groups, and only what applies to the present model and style.
import { addControls } from "./controls.js";
import { make } from "./dom.js";

/**
 * @typedef {import("./controls.js").Values} Values
 * @typedef {(values: Values) => boolean} Condition
 */

/** @type {Record<string, Record<string, string[]>>} The first group is always open. Keys in none come last. */
const GROUPS = {
  set: {
    Common: ["model", "speed", "damping", "depth", "slow_motion", "k", "a", "b", "attenuation", "touch_size", "touch_strength",
      "wading", "spray"],
    Grid: ["grid"],
    Edges: ["edges", "edges_y"],
    "All waves": ["wave_height", "wave_speed"],
    "Visitors and bandwidth": ["touch_colours", "visitor_koi", "turn_taking", "visitor_radius", "visitor_depth",
      "tolerance"],
  },
  look: {
    Common: ["style", "ambient", "water_colour", "far_colour", "floor", "land", "sky", "height_range", "facet_cells",
      "ripple_gain", "brightness"],
    "Floor picture": ["floor_picture_width", "floor_picture_x", "floor_picture_y", "floor_picture_angle"],
    "Floor and depth": ["floor_depth", "floor_scale", "clarity", "caustics"],
    Light: ["sun_angle", "sun_colour", "reflection", "glow", "transition", "fade"],
    "Weather and season": ["breeze", "maples", "blossom"],
    Sound: ["volume", "lapping"],
    Camera: ["camera", "fit", "camera_angle", "camera_pitch", "camera_distance"],
    "Fine ripples": ["bump", "bump_repeat", "bump_speed", "bump_frequency"],
  },
};

/** @type {(...names: string[]) => Condition} */
const model = (...names) => (values) => names.includes(values.model);
/** @type {(...names: string[]) => Condition} */
const style = (...names) => (values) => names.includes(values.style);
const pool = style("pool");
const natural = style("pool", "ocean");
const lit = style("pool", "ocean", "facets", "wireframe");
const bumpy = style("pool", "ocean", "normals");
/** @type {Condition} */
const pictured = (values) => pool(values) && Boolean(values.floor_picture);
/** @type {Condition} */
const planted = (values) => pool(values) && values.land === "garden";
/** @type {Condition} */
const perspective = ({ camera }) => camera === "perspective";

/** @type {Record<string, Condition>} The other keys always apply. */
const CONDITIONS = {
  speed: model("wave"),
  damping: model("wave", "spring", "water"),
  depth: model("water"),
  slow_motion: model("water"),
  k: model("spring"),
  a: model("spring"),
  b: model("spring"),
  attenuation: model("classic"),
  ambient: lit,
  sun_angle: lit,
  sun_colour: lit,
  water_colour: lit,
  far_colour: style("ocean", "facets", "wireframe"),
  floor: (values) => pool(values) && (!values.floor_picture || values.floor_picture_width > 0),
  floor_scale: pool,
  caustics: pool,
  glow: pool,
  breeze: natural,
  maples: planted,
  blossom: planted,
  floor_depth: natural,
  clarity: natural,
  land: natural,
  reflection: natural,
  sky: (values) => natural(values) && !values.sky_picture,
  height_range: style("heights"),
  facet_cells: style("facets", "wireframe"),
  floor_picture_width: pictured,
  floor_picture_x: pictured,
  floor_picture_y: pictured,
  floor_picture_angle: pictured,
  fit: (values) => !perspective(values),
  camera_angle: perspective,
  camera_pitch: perspective,
  camera_distance: perspective,
  bump: bumpy,
  bump_repeat: (values) => bumpy(values) && values.bump > 0,
  bump_speed: (values) => bumpy(values) && values.bump > 0,
  bump_frequency: bumpy,
};

/**
 * Returns a function that shows the command's values.
 * @param {HTMLElement} parent
 * @param {"set" | "look"} op
 * @param {import("./controls.js").Schema} schema
 * @param {(key: string, value: unknown) => void} change
 * @returns {(values: Values) => void}
 */
export function settingsPanel(parent, op, schema, change) {
  const grouped = Object.values(GROUPS[op]).flat();
  const rest = Object.keys(schema.properties).filter((key) => ![...grouped, "size"].includes(key));
  const groups = Object.entries({ ...GROUPS[op], More: rest }).map(([title, keys], index) => {
    const element = index ? make("details", {}, make("summary", {}, title)) : make("div", {});
    parent.append(element);
    const known = keys.filter((key) => key in schema.properties);
    const properties = Object.fromEntries(known.map((key) => [key, schema.properties[key]]));
    return { element, show: addControls(element, { properties }, change) };
  });
  return (values) =>
    groups.forEach(({ element, show }) => {
      show(values, (key) => !CONDITIONS[key] || CONDITIONS[key](values));
      element.hidden = !element.querySelector(".row:not([hidden])");
    });
}
