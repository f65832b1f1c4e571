// The visitor's page.
import { byId, say, tableRow } from "./dom.js";
import { attachFingers } from "./fingers.js";
import { Pond } from "./pond.js";

/** @param {Pond} pond */
function attachKeys(pond) {
  addEventListener("keydown", (event) => {
    if (!pond.engine || event.ctrlKey || event.metaKey || event.altKey) return;
    const { call, memory } = pond.engine;
    if (["h", "H", "?"].includes(event.key)) {
      const help = byId("help");
      help.replaceChildren(...memory.text(call.help()).split("\n").map((line) => tableRow(line.split("\t"))));
      help.hidden = !help.hidden;
    }
    memory.put(event.key);
    if (call.press()) event.preventDefault();
  });
}

const notify = (/** @type {string} */ text) => say(byId("notice"), text);
try {
  const canvas = /** @type {HTMLCanvasElement} */ (byId("water"));
  const pond = new Pond(canvas, Object.fromEntries(new URLSearchParams(location.search)), notify);
  attachFingers(pond);
  if ("kiosk" in pond.options) canvas.style.cursor = "none";
  else attachKeys(pond);
  Object.assign(window, { pond });
} catch (error) {
  notify(`The pond cannot be shown: ${/** @type {Error} */ (error).message}.`);
}
