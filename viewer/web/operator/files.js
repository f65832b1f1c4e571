// The operator's file pickers: pictures, and whole scenes.
import { byId } from "./dom.js";
import { readPicture } from "./picture_files.js";
import { readScene } from "./scene_text.js";

/** @typedef {import("./controls.js").Values} Values */

/** @type {Record<string, (picture: string, size: number[]) => Values>} each picker's command. `size` is the pond's */
const PICKERS = {
  "floor-picture": (picture) => ({ op: "look", floor_picture: picture, floor_picture_width: 0 }),
  "floor-logo": (picture, size) => ({ op: "look", floor_picture: picture, floor_picture_width: size[0] / 3 }),
  "sky-picture": (picture) => ({ op: "look", sky_picture: picture }),
  "room-mask": (picture) => ({ op: "obstacle", name: "room", picture }),
  "island-mask": (picture, size) => ({ op: "obstacle", name: "island", picture, width: size[1] / 2 }),
  "float-picture": (picture) => ({ op: "floaters", picture, x: 0.5, y: 0.5 }),
};

/** @type {(id: string, take: (files: File[]) => void) => void} */
function onPick(id, take) {
  const picker = /** @type {HTMLInputElement} */ (byId(id));
  picker.onchange = () => {
    const files = Array.from(picker.files || []);
    picker.value = ""; // so that the same file can be picked again
    if (files.length) take(files);
  };
}

/**
 * @param {{size: number[], send: (command: Values) => void, upload: (name: string, message: string) => void}} admin
 */
export function attachFiles(admin) {
  for (const [id, commandFor] of Object.entries(PICKERS)) {
    onPick(id, async ([file]) => admin.upload(file.name, JSON.stringify(commandFor(await readPicture(file), admin.size))));
  }
  byId("no-floor-picture").onclick = () => admin.send({ op: "look", floor_picture: "" });
  byId("no-sky-picture").onclick = () => admin.send({ op: "look", sky_picture: "" });
  byId("load").onclick = () => byId("scene-file").click();
  onPick("scene-file", async (files) => {
    const scene = files.find(({ type }) => !type.startsWith("image/")) || files[0];
    if (confirm(`Load ${scene.name}? A scene replaces the whole pond, its size included.`)) {
      const withHardware = /** @type {HTMLInputElement} */ (byId("with-hardware")).checked;
      admin.upload(scene.name, await readScene(scene, files, withHardware));
    }
  });
}
