// The operator's files: picking pictures and whole scenes, and saving.
import { byId, inputById, saveFile } from "./dom.js";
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
  const picker = inputById(id);
  picker.onchange = () => {
    const files = Array.from(picker.files || []);
    picker.value = ""; // so that the same file can be picked again
    if (files.length) take(files);
  };
}

/** @param {import("./remote.js").Remote} remote */
export function attachFiles(remote) {
  for (const [id, commandFor] of Object.entries(PICKERS)) {
    onPick(id, async ([file]) =>
      remote.upload(file.name, JSON.stringify(commandFor(await readPicture(file), remote.scene.settings.size))));
  }
  byId("no-floor-picture").onclick = () => remote.send({ op: "look", floor_picture: "" });
  byId("no-sky-picture").onclick = () => remote.send({ op: "look", sky_picture: "" });
  byId("no-room-mask").onclick = () => remote.send({ op: "remove", name: "room" });
  remote.onScene(({ look }) => {
    byId("no-floor-picture").hidden = !look.floor_picture;
    byId("no-sky-picture").hidden = !look.sky_picture;
    byId("no-room-mask").hidden = !remote.find("obstacle", "room");
  });
  byId("load").onclick = () => byId("scene-file").click();
  onPick("scene-file", async (files) => {
    const scene = files.find(({ type }) => !type.startsWith("image/")) || files[0];
    if (confirm(`Load ${scene.name}? A scene replaces the whole pond, its size included. Undo brings it back.`)) {
      remote.upload(scene.name, await readScene(scene, files, inputById("with-hardware").checked));
    }
  });
  byId("download").onclick = async () => {
    const { scene } = await (await remote.get("api/state")).json();
    saveFile("scene.json", new Blob([JSON.stringify(scene, null, 2)], { type: "application/json" }));
  };
}
