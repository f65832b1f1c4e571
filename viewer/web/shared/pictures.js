// The pictures that the page gives the C viewer: the scene's own floor, sky and floaters, and a screen's name.

const SLOTS = ["floor", "sky", "floater-1", "floater-2", "floater-3", "floater-4"];
// Phones refuse larger canvases.
const MAX_SIDE = 4096;
const RETRY_MS = 1000;
const BAND_PIXELS = 500000;
const PHONE_SIDE = 1400; // CSS pixels: a screen with fewer, and with fingers for a pointer, takes smaller pictures

let small = matchMedia("(pointer: coarse)").matches && Math.max(screen.width, screen.height) < PHONE_SIDE;

/** @param {string} base64 */
function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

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
    parts.push(bytesOf(picture.data));
    size = picture.size;
  }
  return new Blob(parts);
}

/**
 * Reads it a band at a time, between which the pond goes on being drawn.
 * @param {ImageBitmap} bitmap
 * @param {number} width
 * @param {number} height
 * @param {(pixels: Uint8ClampedArray, top: number) => void} take
 */
async function readBands(bitmap, width, height, take) {
  const rows = Math.min(Math.ceil(BAND_PIXELS / width), height);
  const canvas = Object.assign(document.createElement("canvas"), { width, height: rows });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { willReadFrequently: true }));
  for (let top = 0; top < height; top += rows) {
    context.clearRect(0, 0, width, rows);
    context.drawImage(bitmap, 0, -top, width, height);
    take(context.getImageData(0, 0, width, Math.min(rows, height - top)).data, top);
    await new Promise((resolve) => setTimeout(resolve));
  }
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
      setTimeout(() => {
        asked[slot] = 0;
      }, RETRY_MS);
      return;
    }
    // The server has made its pixels sRGB.
    const bitmap = await createImageBitmap(file, { colorSpaceConversion: "none" });
    const scale = Math.min(1, MAX_SIDE / Math.max(bitmap.width, bitmap.height));
    const [width, height] = [Math.ceil(bitmap.width * scale), Math.ceil(bitmap.height * scale)];
    const at = call.reserve_picture(width, height);
    await readBands(bitmap, width, height, (pixels, top) => new Uint8Array(memory.buffer(), at).set(pixels, 4 * width * top));
    bitmap.close();
    call.set_picture(slot, id, at, width, height);
    if (asked[slot] === id) asked[slot] = 0; // so that it is fetched again if an older one overtakes it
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
