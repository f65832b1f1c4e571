// The garden panel: the four gardens, and what an operator changes most.
import { addTaskControls } from "./controls.js";
import { byId, make } from "./dom.js";

/**
 * @typedef {import("./controls.js").Values} Values
 * @typedef {import("./remote.js").Remote} Remote
 */

/** By the choices of the command `show`. Each `example` has a thumbnail of its name. */
export const GARDENS = {
  summer: { title: "Summer", example: "garden-pond" },
  autumn: { title: "Autumn", example: "garden-autumn" },
  spring: { title: "Spring", example: "garden-spring" },
  night: { title: "Night", example: "garden-night" },
};
const SIGNS = ["glow", "maples", "blossom"]; // keys of the look that tell the gardens apart
// The keys that belong to the room, and stay when a garden takes the place of another kind of scene.
const OF_THE_ROOM = /^(op|size|grid|tolerance|visitor_.*|touch_colours|brightness|fade|volume|transition|.*_picture.*)$/;

/** @type {(remote: Remote, command: Values) => Values} */
function backToDefaults(remote, command) {
  const { properties } = remote.schemas[command.op];
  const keys = Object.keys(command).filter((key) => !OF_THE_ROOM.test(key) && "default" in properties[key]);
  return { op: command.op, ...Object.fromEntries(keys.map((key) => [key, properties[key].default])) };
}

/** @type {(item: Values, examples: Values) => boolean} whether it would be out of place in a garden */
function mustGo(item, examples) {
  if (item.op !== "obstacle") return ["wave", "source", "rain", "fish", "floaters"].includes(item.op) && !item.picture;
  const isSame = (/** @type {Values} */ command) =>
    Object.keys(command).every((key) => String(command[key]) === String(item[key]));
  return Object.values(examples).some(({ commands }) => commands.some(isSame));
}

/** @type {(remote: Remote, examples: Values, name: string) => Values[]} */
function commandsFor(remote, examples, name) {
  const { settings, look, items } = remote.scene;
  const own = (/** @type {string} */ op) => examples[name].commands.find((/** @type {Values} */ each) => each.op === op);
  if (remote.find("garden")) return [own("look"), own("garden")];
  return [
    ...items.filter((item) => mustGo(item, examples)).map((item) => ({ op: "remove", name: item.name })),
    { ...backToDefaults(remote, look), ...own("look") },
    { ...backToDefaults(remote, settings), ...own("set") },
    { ...own("garden"), fit_grid: true },
    { ...own("invite"), merge: true },
  ];
}

/** @type {(remote: Remote, examples: Values) => void} */
function addThumbnails(remote, examples) {
  for (const { title, example } of Object.values(GARDENS)) {
    const { about, commands } = examples[example];
    const button = make("button",
      { title: about.split(". ")[0], onclick: () => remote.send(commandsFor(remote, examples, example)) },
      make("img", { src: `${example}.webp`, alt: "" }), title);
    byId("gardens").append(button);
    const own = commands.find((/** @type {Values} */ { op }) => op === "look");
    remote.onScene(({ look }) => {
      const isLike = SIGNS.every((key) => look[key] === (own[key] === "black" ? "#000000" : own[key]));
      button.setAttribute("aria-pressed", String(isLike && Boolean(remote.find("garden"))));
    });
  }
}

/** @type {(remote: Remote, examples: Values) => void} */
export function attachGarden(remote, examples) {
  const { schemas } = remote;
  addThumbnails(remote, examples);
  const changeLook = remote.changer({ op: "look" });
  const changeKoi = (/** @type {string} */ key, /** @type {unknown} */ count) =>
    remote.send({ op: "fish", merge: true, count, ...(!remote.find("fish") && { name: "koi" }) }, key);
  const showKoi = addTaskControls(byId("koi-count"), schemas.fish, ["count"], changeKoi);
  const showLight = addTaskControls(byId("garden-light"), schemas.look, ["ambient", "breeze"], changeLook);
  const showRain = addTaskControls(byId("rainfall"), schemas.rain, ["rate"], remote.changer({ op: "rain", merge: true }));
  const showAmounts = addTaskControls(byId("amounts"), schemas.garden,
    ["bank", "rocks", "lilies", "leaves", "petals", "lanterns"],
    remote.changer({ op: "garden", merge: true }));
  const showLook = addTaskControls(byId("garden-look"), schemas.look,
    ["maples", "blossom", "water_colour", "clarity", "floor", "glow", "sun_angle", "transition"], changeLook);
  byId("another-layout").onclick = () => remote.send({ op: "garden", merge: true, seed: Math.ceil(1e6 * Math.random()) });
  remote.onScene(({ look }) => {
    const followsSun = (remote.find("hours") || {}).daylight;
    const applies = (/** @type {string} */ key) => !followsSun || !["ambient", "sun_angle"].includes(key);
    showKoi(remote.find("fish") || { count: 0 });
    showLight(look, applies);
    showRain(remote.find("rain") || { rate: 0 });
    const isReshaped = (remote.find("obstacle", "bank") || {}).points;
    showAmounts(remote.find("garden") || {}, (key) => key !== "bank" || !isReshaped);
    showLook(look, applies);
    byId("planting").hidden = !remote.find("garden");
  });
}
