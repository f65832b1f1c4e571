// The visitor's page.
import { attachCloser } from "./closer.js";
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

// The browser lets go of the lock whenever the page is hidden, and may refuse it for a while.
function stayAwake() {
  const wakeLock = Reflect.get(navigator, "wakeLock");
  if (!wakeLock) {
    console.info("the screen may go to sleep: this browser keeps it awake only over HTTPS or on localhost, if at all");
    return;
  }
  const retry = () => setTimeout(stayAwake, 5000);
  wakeLock.request("screen").then((/** @type {EventTarget} */ lock) => lock.addEventListener("release", retry), retry);
}

const notify = (/** @type {string} */ text) => say(byId("notice"), text);
try {
  const canvas = /** @type {HTMLCanvasElement} */ (byId("water"));
  const pond = new Pond(canvas, Object.fromEntries(new URLSearchParams(location.search)), notify);
  attachFingers(pond);
  if ("kiosk" in pond.options) canvas.style.cursor = "none";
  else attachKeys(pond);
  const installed = "kiosk" in pond.options || pond.options.screen;
  if (!installed) attachCloser(pond);
  else if (!("sleep" in pond.options)) stayAwake();
  Object.assign(window, { pond });
} catch (error) {
  notify(`The pond cannot be shown: ${/** @type {Error} */ (error).message}.`);
}
