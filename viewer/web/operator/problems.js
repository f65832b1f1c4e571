// Finds what is wrong with an installation, and says what to do about it.

/**
 * @typedef {import("./controls.js").Values} Values
 * @typedef {{text: string, task: string}} Problem with the task under which it is mended
 * @typedef {object} Facts
 * @property {Values} status with the `list` of viewers
 * @property {import("./remote.js").Scene} scene
 * @property {Values[]} inputs
 * @property {string[]} known the names of the viewers that have been connected while this page was open
 * @property {number} lateShare of the last few seconds' ticks
 */

const SILENT_SECONDS = 60;
const LATE_SHARE = 0.1;
const CERTIFICATE_DAYS = 21;
const MOST_NAMED = 4;

/** @param {string[]} names */
function listOf(names) {
  const more = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** @type {(facts: Facts) => string[]} */
function ofScreens({ status, known, scene }) {
  const viewers = /** @type {Values[]} */ (status.list).filter(({ name }) => name !== "operator");
  const absent = [...status.screens.filter((/** @type {string} */ name) => !viewers.some(({ screen }) => screen === name)),
    ...known.filter((name) => !viewers.some((viewer) => viewer.name === name))];
  const texts = [];
  if (absent.length === 1) texts.push(`Screen ${absent[0]} is not connected. Start it, or check its computer.`);
  if (absent.length > 1) texts.push(`Screens ${listOf(absent)} are not connected. Start them, or check their computers.`);
  if (!absent.length && !viewers.length) texts.push("No screen is showing the pond. Start one under Screens.");
  if (scene.wall.pattern) texts.push("The screens show the test pattern. Turn it off under Screens.");
  return texts;
}

/** @type {(facts: Facts) => string[]} */
function ofTrackers({ status, scene, inputs }) {
  if (status.open === false) return [];
  const nameOf = (/** @type {Values} */ { source, address }) => source || address;
  const trackers = inputs.filter(({ contacts }) => contacts);
  const heard = trackers.filter(({ silent }) => silent < SILENT_SECONDS).flatMap((input) => [nameOf(input), input.address]);
  const calibrated = scene.items.filter(({ op, name }) => op === "tracker" && name !== "tracker").map(({ name }) => name);
  const gone = [...new Set([...trackers.map(nameOf), ...calibrated])].filter((name) => !heard.includes(name));
  return gone.map((name) => `The tracker ${name} is sending nothing. Check its power, its cable and its program.`);
}

/** @type {(facts: Facts) => string[]} */
function ofServer({ status: { saving, certificate_days: days }, lateShare }) {
  const texts = [];
  if (saving === "failing") texts.push("Changes are not being saved. Free some room on the server's disk, or replace it.");
  if (lateShare > LATE_SHARE) {
    texts.push("The server cannot keep up, so the water runs slow. Close other programs on it, or lower the grid under Expert.");
  }
  if (days < CERTIFICATE_DAYS) {
    const when = days < 0 ? "has run out" : `runs out within ${days + 1} ${days ? "days" : "day"}`;
    texts.push(`The HTTPS certificate ${when}. Renew it, and reload the server.`);
  }
  if (saving === "off") texts.push("Changes will be lost when the server stops. Start it with --state FOLDER.");
  return texts;
}

/** @type {(facts: Facts) => Problem[]} the most pressing first */
export function findProblems(facts) {
  const under = (/** @type {string} */ task, /** @type {string[]} */ texts) => texts.map((text) => ({ text, task }));
  return [
    ...under("screens", ofScreens(facts)),
    ...under("trackers", ofTrackers(facts)),
    ...under("expert", facts.status.paused ? ["The pond is paused. Resume it under Expert."] : []),
    ...under("room", facts.scene.look.brightness === 0 ? ["The screens are black. Raise the brightness under Room."] : []),
    ...under("status", ofServer(facts)),
  ];
}
