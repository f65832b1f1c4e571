// The expert's panel: the whole scene, and every key of the command table.
import { addControls } from "./controls.js";
import { byId, make, say } from "./dom.js";
import { itemList } from "./items.js";
import { inWords } from "./labels.js";
import { attachLife } from "./life.js";
import { settingsPanel } from "./settings.js";

/**
 * @typedef {import("./controls.js").Values} Values
 * @typedef {import("./remote.js").Remote} Remote
 */

/** @type {Record<string, string[]>} the kinds of item in each list */
const LISTS = {
  items: ["garden", "wave", "rain", "source", "obstacle"],
  life: ["fish", "floaters", "invite"],
  "input-items": ["map", "tracker"],
  installed: ["screen", "hours", "show"],
};

/** @type {(remote: Remote, name: string, scene: Values) => void} One that needs no size of its own keeps the room's. */
function loadExample(remote, name, scene) {
  const { size } = scene.commands.find((/** @type {Values} */ command) => command.size) || {};
  const cost = size ? `, and make the pond ${size.join(" by ")} m` : "";
  if (!confirm(`Replace the garden, the floor plan and the logo with "${name}"${cost}? Undo brings them back.`)) return;
  remote.send(size ? scene : { ...scene, commands: [{ op: "set", size: remote.scene.settings.size }, ...scene.commands] });
}

/** @type {(remote: Remote, examples: Values) => void} */
export function attachExpert(remote, examples) {
  const { schemas } = remote;
  for (const [name, scene] of Object.entries(examples)) {
    const onclick = () => loadExample(remote, inWords(name), scene);
    if (!name.startsWith("garden-")) byId("examples").append(make("button", { title: scene.about, onclick }, inWords(name)));
  }
  const showWall = addControls(byId("wall-settings"), schemas.wall, remote.changer({ op: "wall" }), (key) => key !== "replace");
  const showWater = settingsPanel(byId("water"), "set", schemas.set, remote.changer({ op: "set" }));
  const showLook = settingsPanel(byId("look"), "look", schemas.look, remote.changer({ op: "look" }));
  for (const [id, ops] of Object.entries(LISTS)) {
    const show = itemList(byId(id), schemas, (item) => remote.send(item, JSON.stringify([item.name, Object.keys(item)])));
    remote.onScene(({ items }) => show(items.filter(({ op }) => ops.includes(op))));
  }
  remote.onScene(({ settings, look, wall }) => {
    showWater(settings);
    showLook(look);
    showWall(wall);
  });
  remote.onStatus(({ paused }) => {
    say(byId("pause"), paused ? "Resume" : "Pause");
    byId("pause").onclick = () => remote.send({ op: paused ? "resume" : "pause" });
  });
  byId("calm").onclick = () => remote.send({ op: "clear" });
  byId("add-wave").onclick = () => remote.send({ op: "wave" });
  byId("add-rain").onclick = () => remote.send({ op: "rain" });
  attachLife(remote);
}
