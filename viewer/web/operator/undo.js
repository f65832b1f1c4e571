// The buttons and keys for undo and redo.
import { byId } from "./dom.js";

const TYPED_INPUTS = "textarea, input[type=text], input[type=password], input[type=number]";

/** @param {import("./remote.js").Remote} remote */
export function attachUndo(remote) {
  for (const op of ["undo", "redo"]) {
    byId(op).onclick = () => remote.send({ op });
    remote.onStatus((status) => byId(op).toggleAttribute("disabled", !status[op]));
  }
  addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    const isTyping = event.target instanceof Element && event.target.matches(TYPED_INPUTS);
    if (!(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key) || isTyping) return;
    event.preventDefault();
    remote.send({ op: key === "y" || event.shiftKey ? "redo" : "undo" });
  });
}
