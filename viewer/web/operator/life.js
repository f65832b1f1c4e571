// The operator's panel for fish, floaters and the invitation.
import { byId, make, say } from "./dom.js";

/** @typedef {import("./controls.js").Values} Values */

/** @type {Record<string, Values>} */
const ADDITIONS = {
  "Add koi": { op: "fish" },
  "Add lilies": { op: "floaters", kind: "lily", count: 6 },
  "Add leaves": { op: "floaters", kind: "leaf", count: 12 },
  "Add petals": { op: "floaters", kind: "petal", count: 30 },
  "Add lanterns": { op: "floaters", kind: "lantern", count: 5 },
  "Invite when idle": { op: "invite" },
};

/** @param {import("./remote.js").Remote} remote */
export function attachLife(remote) {
  let seed = 0; // so that a second group does not look just like the first
  for (const [label, command] of Object.entries(ADDITIONS)) {
    byId("add-life").append(make("button", { onclick: () => remote.send({ ...command, seed: ++seed }) }, label));
  }
  remote.addEventListener("life", (event) => {
    const { name, index, what } = /** @type {CustomEvent} */ (event).detail.life.pop();
    say(byId("life-news"), `Latest event: ${name}, number ${index}: ${what}`);
  });
}
