// The pictures that the page gives the C viewer: the scene's own floor, sky and floaters, and a screen's name.

const SLOTS = ["floor", "sky", "floater-1", "floater-2", "floater-3", "floater-4"];
// Phones refuse larger canvases.
const MAX_SIDE = 4096;
const PHONE_SIDE = 1400; // CSS pixels: a screen with fewer, and with fingers for a pointer, takes smaller pictures

let small = matchMedia("(pointer: coarse)").matches && Math.max(screen.width, screen.height) < PHONE_SIDE;

/**
 * Returns null if the picture has been replaced, or the connection lost.
 * @param {import("./link.js").Link} link
 * @param {string} name
 * @param {number} id
 */
async function fetchPicture(link, name, id) {
  const parts = [];
  for (let offset = 0, size = 1; offset < size; offset += parts[parts.length - 1].length) {
    const { picture, error } = await link.ask({ op: "picture", name, offset, ...(small && { small }) });
    if (error && error.code === "unknown_key") small = false; // an older origin, behind this edge
    if (!picture || picture.id !== id || !picture.data) return null;
    parts.push(Uint8Array.from(atob(picture.data), (character) => character.charCodeAt(0)));
    size = picture.size;
  }
  return new Blob(parts);
}

/** @param {Blob} file whose pixels the server has made sRGB */
async function decode(file) {
  const bitmap = await createImageBitmap(file, { colorSpaceConversion: "none" });
  const scale = Math.min(1, MAX_SIDE / Math.max(bitmap.width, bitmap.height));
  const canvas = document.createElement("canvas");
  canvas.width = Math.ceil(bitmap.width * scale);
  canvas.height = Math.ceil(bitmap.height * scale);
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  return context.getImageData(0, 0, canvas.width, canvas.height);
}

/**
 * Returns a function to call after every update.
 * @param {import("./engine.js").Engine} engine
 * @param {import("./link.js").Link} link
 */
export function pictureFetcher({ call, memory }, link) {
  const asked = SLOTS.map(() => 0);
  /** @type {(slot: number, id: number) => Promise<void>} */
  const load = async (slot, id) => {
    const file = await fetchPicture(link, SLOTS[slot], id);
    if (!file) {
      setTimeout(() => (asked[slot] = 0), 1000);
      return;
    }
    const { data, width, height } = await decode(file);
    memory.put(data);
    call.set_picture(slot, id, width, height);
  };
  return () =>
    SLOTS.forEach((name, slot) => {
      const id = call.wanted_picture(slot) >>> 0;
      if (id && id !== asked[slot]) load(slot, id).catch((error) => console.info(`no ${name} picture: ${error}`));
      asked[slot] = id;
    });
}

/**
 * @param {import("./engine.js").Engine} engine
 * @param {string} name
 */
export function setName({ call, memory }, name) {
  const [width, height] = [Math.min(192 + 48 * name.length, 2048), 192];
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  Object.assign(context, { font: "66px sans-serif", textAlign: "center", textBaseline: "middle" });
  context.fillText(name, width / 2, height / 2, width - 96);
  memory.put(context.getImageData(0, 0, width, height).data.filter((_, i) => i % 4 === 3));
  call.set_name(width, height);
}
