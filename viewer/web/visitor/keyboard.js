// The keys: the viewer's own, and a finger that the arrows move once Tab has reached it.
import { ARROWS, byId, tableRow } from "./dom.js";
import { DOWN, MOVE, UP } from "./fingers.js";
import { word } from "./words.js";

const FINGER = -1; // its id, which no pointer has
const STEP = 0.025; // of the screen

/** @param {import("./engine.js").Engine} engine */
function toggleHelp({ call, memory }) {
  const help = byId("help");
  help.replaceChildren(...memory.text(call.help()).split("\n").map((line) => tableRow(line.split("\t"))));
  help.hidden = !help.hidden;
}

/**
 * @param {import("./pond.js").Pond} pond
 * @param {import("./fingers.js").Fingers} fingers
 * @param {import("./visit.js").Visit | null} visit
 */
export function attachKeyboard(pond, fingers, visit) {
  const cursor = byId("cursor");
  let [x, y] = [0.5, 0.5]; // where the keys' finger is, or the mouse last was
  const isPress = (/** @type {KeyboardEvent} */ { key }) => key === "Enter" || key === " ";
  const lift = () => fingers.touch(FINGER, UP, x, y);
  const show = () => Object.assign(cursor.style, { left: `${100 * x}%`, top: `${100 * y}%` });

  cursor.hidden = false;
  cursor.setAttribute("aria-label", word("keys"));
  cursor.onfocus = () => {
    show();
    if (visit && !visit.tool) visit.hints.ask("keys");
  };
  cursor.onblur = () => {
    lift();
    if (visit && !visit.tool) visit.hints.ask(null);
  };
  cursor.onkeyup = (event) => {
    if (isPress(event)) lift();
  };
  cursor.onkeydown = (event) => {
    const way = ARROWS[event.key];
    if (way) {
      [x, y] = [x + STEP * way[0], y + STEP * way[1]].map((share) => Math.min(Math.max(share, STEP), 1 - STEP));
      show();
      fingers.touch(FINGER, MOVE, x, y);
    } else if (!isPress(event)) {
      return;
    } else if (!event.repeat) {
      fingers.touch(FINGER, DOWN, x, y);
    }
    event.preventDefault();
    event.stopPropagation();
  };
  // A button that was pressed by a key hands over to the finger, which says where.
  for (const id of ["feed", "call"]) {
    byId(id).addEventListener("click", ({ detail: clicks }) => {
      if (clicks === 0) cursor.focus();
    });
  }
  pond.canvas.addEventListener("pointermove", ({ clientX, clientY }) => {
    if (document.activeElement !== cursor) [x, y] = [clientX / innerWidth, clientY / innerHeight];
  });

  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || (isPress(event) && event.target instanceof HTMLButtonElement)) return;
    if (event.key.toLowerCase() === "f" && !event.repeat) (visit || pond).feed(x, y);
    if (!pond.engine) return;
    if (["h", "H", "?"].includes(event.key)) toggleHelp(pond.engine);
    pond.engine.memory.put(event.key);
    if (pond.engine.call.press()) event.preventDefault();
  });
}
