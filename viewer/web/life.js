// The operator's panel for fish, floaters and the invitation.
import { byId, make, say } from "./dom.js";

/** @typedef {import("./controls.js").Values} Values */

const MAX_PICTURE_BYTES = 750000; // which base64 makes just under a message's limit

/** @type {Record<string, Values>} */
const ADDITIONS = {
  "Add koi": { op: "fish" },
  "Add lilies": { op: "floaters", kind: "lily", count: 6 },
  "Add leaves": { op: "floaters", kind: "leaf", count: 12 },
  "Add petals": { op: "floaters", kind: "petal", count: 30 },
  "Invite when idle": { op: "invite" },
};

/** @type {(file: File) => Promise<string>} */
const readAsUrl = (file) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });

/** @param {(command: Values) => void} send */
export function attachLife(send) {
  let seed = 0; // so that a second group does not look just like the first
  for (const [label, command] of Object.entries(ADDITIONS)) {
    byId("add-life").append(make("button", { onclick: () => send({ ...command, seed: ++seed }) }, label));
  }
  const picker = /** @type {HTMLInputElement} */ (byId("float-picture"));
  picker.onchange = async () => {
    const [file] = Array.from(picker.files || []);
    picker.value = "";
    if (file && file.size > MAX_PICTURE_BYTES) {
      say(byId("refusal"), `${file.name} is over ${MAX_PICTURE_BYTES / 1000} KB: save it smaller.`);
    } else if (file) {
      send({ op: "floaters", picture: await readAsUrl(file), x: 0.5, y: 0.5 });
    }
  };
}

/** @param {Values} event */
export function showLifeEvent({ life }) {
  const { name, index, what } = life[life.length - 1];
  say(byId("life-news"), `Latest event: ${name}, number ${index}: ${what}`);
}
