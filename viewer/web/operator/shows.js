// Gardens and scripts that start at set times.
import { byId, inputById, make } from "./dom.js";
import { GARDENS } from "./garden.js";
import { zoneAtFirst } from "./hours.js";

/** @typedef {import("./controls.js").Values} Values */

/** @type {(file: File) => Promise<Values[]>} a list of commands, a scene, or one command on each line */
async function readScript(file) {
  const text = (await file.text()).trim();
  for (const reading of [text, `[${text.split(/\s*\n\s*/).join(",")}]`]) {
    try {
      const value = JSON.parse(reading);
      return [value.commands || value].flat();
    } catch {
      continue;
    }
  }
  throw new Error(`${file.name} is not a script in plain JSON: pondctl check says what is wrong with it.`);
}

/** @type {(remote: import("./remote.js").Remote, show: Values) => HTMLElement} */
function showRow(remote, { name, when, garden, script }) {
  const parts = [garden in GARDENS && `${Reflect.get(GARDENS, garden).title} garden`,
    script && script.length && `script ${name}`];
  return make("li", {}, `${when}: ${parts.filter(Boolean).join(" and ")}`,
    make("button", { onclick: () => remote.send({ op: "remove", name }) }, "Remove"));
}

/** @param {import("./remote.js").Remote} remote */
export function attachShows(remote) {
  const [time, days, what, picker] = ["show-time", "show-days", "show-what", "show-file"].map(inputById);
  what.prepend(...Object.entries(GARDENS).map(([value, { title }]) => make("option", { value }, `${title} garden`)));
  what.value = "night";
  what.onchange = () => {
    byId("show-script").hidden = Boolean(what.value);
    picker.required = !what.value;
  };
  byId("new-show").onsubmit = async (event) => {
    event.preventDefault();
    const [file] = picker.files || [];
    const keys = what.value ? { garden: what.value } : { script: await readScript(file) };
    remote.send([...zoneAtFirst(remote), { op: "show", when: `${days.value} ${time.value}`.trim(), ...keys }]);
  };
  remote.onScene(({ items }) => byId("shows").replaceChildren(...items.filter(({ op }) => op === "show").map((show) =>
    showRow(remote, show))));
}
