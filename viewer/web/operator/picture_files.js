// The operator's pictures, as the server takes them.

const MAX_BYTES = 16 * 2 ** 20;
const MOST_SIDE = 4096; // pixels that viewers are sent

/** @type {(file: Blob) => Promise<string>} */
function readAsUrl(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

/** @type {(file: File) => Promise<boolean>} by its first bytes, since names mislead */
async function serverCanRead(file) {
  const head = String.fromCharCode(...new Uint8Array(await file.slice(0, 12).arrayBuffer()));
  return head.startsWith("\x89PNG") || head.startsWith("\xff\xd8") || head.slice(8) === "WEBP";
}

/** @type {(file: File) => Promise<HTMLImageElement>} */
async function decode(file) {
  const image = new Image();
  image.src = await readAsUrl(file); // with a blob: URL, some SVG files could not be read back from the canvas
  try {
    await image.decode();
  } catch {
    const advice = file.type === "application/pdf" ? "send it with pondctl, which draws PDF" : "save it as a PNG or JPEG";
    throw new Error(`This browser cannot draw ${file.name}: ${advice}.`);
  }
  return image;
}

/** @type {(image: HTMLImageElement, side: number) => Promise<Blob | null>} `side` is the longer one */
function drawAsPng(image, side) {
  const [width, height] = [image.naturalWidth || 1, image.naturalHeight || 1];
  const canvas = document.createElement("canvas");
  canvas.width = Math.max(Math.round((width * side) / Math.max(width, height)), 1);
  canvas.height = Math.max(Math.round((height * side) / Math.max(width, height)), 1);
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.imageSmoothingQuality = "high";
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

/** @type {(file: File) => Promise<Blob>} */
async function convert(file) {
  const image = await decode(file);
  const hasPixels = file.type !== "image/svg+xml";
  let side = hasPixels ? Math.min(Math.max(image.naturalWidth, image.naturalHeight), MOST_SIDE) : MOST_SIDE;
  for (; side >= 1; side *= 0.7) {
    const png = await drawAsPng(image, side);
    if (png && png.size <= MAX_BYTES) return png;
  }
  throw new Error(`This browser cannot turn ${file.name} into a PNG: save it as one.`);
}

/**
 * @param {File} file any that the browser can draw
 * @returns {Promise<string>} a data: URL
 */
export async function readPicture(file) {
  if (!(await serverCanRead(file))) return readAsUrl(await convert(file));
  if (file.size > MAX_BYTES) throw new Error(`${file.name} is over 16 MiB: save it smaller.`);
  return readAsUrl(file);
}
