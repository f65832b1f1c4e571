// The screens panel: how many there are, and for each, how to start it and square it up.
import { Aligner } from "./aligner.js";
import { addTaskControls } from "./controls.js";
import { byId, inputById, make, say } from "./dom.js";
import { fitGrid } from "./screen_grid.js";

/**
 * @typedef {import("./controls.js").Values} Values
 * @typedef {import("./remote.js").Remote} Remote
 */

const NAME_SECONDS = 10;

/** @param {string} word */
const forShell = (word) => (/^[\w./:-]+$/.test(word) ? word : `'${word.replace(/'/g, "'\\''")}'`);

/** @type {(url: string, name: string) => HTMLElement} with no name, for a screen that is alone */
function howToStart(url, name) {
  const words = ["pond-viewer", url, ...(name ? ["--screen", name] : []), "--fullscreen", "--kiosk"];
  const command = words.flatMap((word) => [make("span", {}, forShell(word)), " "]); // so that no flag breaks at its dashes
  return make("details", {}, make("summary", {}, "How to start it"),
    make("p", {}, "On its computer, run:", make("code", {}, ...command)),
    make("p", { className: "advice" },
      "Add ", make("kbd", {}, "--qr"), " to show the code for phones, and ", make("kbd", {}, "--sound"), " for sound."),
    make("p", {}, "Or open this in a full-screen browser:",
      make("code", {}, `${url}?kiosk${name ? `&screen=${encodeURIComponent(name)}` : ""}`)));
}

/** @type {(remote: Remote, aligner: Aligner, url: string, name: string) => HTMLElement} */
function screenCard(remote, aligner, url, name) {
  const buttons = make("div", { className: "buttons" },
    make("button", { onclick: () => remote.send({ op: "marks", screen: name, duration: NAME_SECONDS }) }, "Show its name"),
    make("button", { onclick: () => aligner.open(name, "corners") }, "Corners"),
    make("button", { onclick: () => aligner.open(name, "mask") }, "Mask"));
  return make("section", { className: "screen" }, make("h2", {}, `Screen ${name} `, make("small", {})), buttons,
    howToStart(url, name));
}

/** @type {(url: string) => HTMLElement} */
function loneCard(url) {
  const help = Object.assign(howToStart(url, ""), { open: true });
  return make("section", { className: "screen" }, make("h2", {}, "One screen"),
    make("p", {}, "Any screen can show the whole pond. To square up a projector, or to use several, say so below."), help);
}

/** @type {(card: Element, viewers: Values[], opensHelp: boolean) => void} */
function showPresence(card, viewers, opensHelp) {
  const describe = (/** @type {Values} */ { address, offset }) =>
    address + (offset === undefined ? "" : `, ${Math.round(1000 * offset)} ms behind`);
  say(/** @type {HTMLElement} */ (card.querySelector("small")),
    viewers.length ? `connected from ${viewers.map(describe).join("; ")}` : "not connected");
  if (card.classList.contains("absent") !== !viewers.length) {
    card.classList.toggle("absent", !viewers.length);
    /** @type {HTMLDetailsElement} */ (card.querySelector("details")).open = !viewers.length && opensHelp;
  }
}

/** @param {Remote} remote */
function attachCards(remote) {
  const aligner = new Aligner(remote);
  const cards = byId("screen-cards");
  let shown = "";
  remote.onStatus((status) => {
    /** @type {string[]} */
    const names = status.screens;
    const url = status.url || new URL(".", location.href).href;
    if (JSON.stringify([url, names]) !== shown) {
      shown = JSON.stringify([url, names]);
      cards.replaceChildren(...(names.length ? names.map((name) => screenCard(remote, aligner, url, name)) : [loneCard(url)]));
    }
    const viewers = names.map((name) => status.list.filter((/** @type {Values} */ { screen }) => screen === name));
    const firstAbsent = viewers.findIndex((own) => !own.length);
    viewers.forEach((own, index) => showPresence(cards.children[index], own, index === firstAbsent));
    byId("wall-pattern").hidden = !names.length;
  });
}

/** @param {Remote} remote */
function attachLayout(remote) {
  const [columns, rows, joint, gap] = ["columns", "rows", "joint", "gap"].map(inputById);
  const follow = () => {
    const isAlone = columns.valueAsNumber * rows.valueAsNumber === 1;
    byId("layout").querySelectorAll(".several").forEach((label) => label.toggleAttribute("hidden", isAlone));
    say(byId("gap-label"), joint.value === "bezel" ? "Between pictures, in mm" : "Overlap, in mm");
    say(byId("set-layout"), isAlone ? "Use one screen" : "Use these screens");
  };
  byId("layout").oninput = follow;
  byId("layout").onsubmit = (event) => {
    event.preventDefault();
    const { wall, settings } = remote.scene;
    const grid = { columns: columns.valueAsNumber, rows: rows.valueAsNumber, bezel: 0, overlap: 0,
      [joint.value]: gap.valueAsNumber };
    const replace = grid.columns !== wall.columns || grid.rows !== wall.rows;
    remote.send({ op: "wall", replace, ...grid, ...fitGrid(replace ? grid : { ...wall, ...grid }, settings.size) });
  };
  let shown = "";
  remote.onScene(({ wall }) => {
    const values = [wall.columns || 1, wall.rows || 1, wall.bezel ? "bezel" : "overlap", wall.bezel || wall.overlap || 0];
    if (String(values) === shown) return; // so that what is being typed stays
    shown = String(values);
    [columns, rows, joint, gap].forEach((field, index) => Object.assign(field, { value: values[index] }));
    follow();
  });
}

/** @param {Remote} remote */
export function attachScreens(remote) {
  attachCards(remote);
  attachLayout(remote);
  const showPattern = addTaskControls(byId("wall-pattern"), remote.schemas.wall, ["pattern"], remote.changer({ op: "wall" }));
  remote.onScene(({ wall }) => showPattern(wall));
}
