// Makes a scene's file ready to send. The server reads the text, with its comments, and says where any mistake is.
// So it is left as it is, but for its pictures.
import { readPicture } from "./picture_files.js";

const PICTURE_KEYS = ["picture", "floor_picture", "sky_picture"];
const QUOTE = "\"";

/** @type {(text: string, from: number, ending: string) => number} the place after it, or else the text's end */
function after(text, from, ending) {
  const at = text.indexOf(ending, from);
  return at < 0 ? text.length : at + ending.length;
}

/** @type {(text: string, start: number) => number} */
function endOfString(text, start) {
  let at = start + 1;
  while (at < text.length && text[at] !== QUOTE) at += text[at] === "\\" ? 2 : 1;
  return at + 1;
}

/** @type {(text: string) => Generator<{start: number, end: number}>} strings and single marks, without the comments */
function* tokensOf(text) {
  for (let start = 0, end = 0; start < text.length; start = end) {
    if (text.startsWith("//", start)) {
      end = after(text, start, "\n");
    } else if (text.startsWith("/*", start)) {
      end = after(text, start + 2, "*/");
    } else {
      end = text[start] === QUOTE ? endOfString(text, start) : start + 1;
      if (text[start].trim()) yield { start, end };
    }
  }
}

/** @type {(quoted: string) => string[]} as JSON has it, and as a Windows path whose backslashes were not doubled */
function readingsOf(quoted) {
  try {
    return [JSON.parse(quoted), quoted.slice(1, -1)];
  } catch {
    return [quoted.slice(1, -1)];
  }
}

/** @type {(quoted: string, files: File[]) => File | undefined} */
function findFile(quoted, files) {
  const names = readingsOf(quoted).map((path) => path.replace(/^.*[\\/]/, "").normalize());
  return files.find(({ name }) => names.includes(name.normalize()));
}

/**
 * @param {File} file
 * @param {File[]} pictures that were picked with it
 * @param {boolean} withHardware whether its wall, trackers and maps are to replace the pond's
 * @returns {Promise<string>}
 */
export async function readScene(file, pictures, withHardware) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = new TextDecoder({ 0xff: "utf-16le", 0xfe: "utf-16be" }[bytes[0]] || "utf-8").decode(bytes);
  let [ready, copied, key, previous] = ["", 0, "", ""];
  for (const { start, end } of tokensOf(text)) {
    const token = text.slice(start, end);
    const namesFile = key && token[0] === QUOTE && token[1] !== QUOTE && !token.startsWith("data:", 1);
    if (namesFile && PICTURE_KEYS.includes(key)) {
      const picture = findFile(token, pictures);
      if (!picture) throw new Error(`${file.name} needs ${readingsOf(token)[0]}: pick that together with it.`);
      ready += `${text.slice(copied, start)}"${await readPicture(picture)}"`;
      copied = end;
    } else if (withHardware && token === "\"commands\"" && !key && !/"hardware"\s*:/.test(text)) {
      ready += `${text.slice(copied, start)}"hardware": true, `;
      copied = start;
      withHardware = false;
    }
    key = token === ":" ? readingsOf(previous)[0] : "";
    previous = token;
  }
  return ready + text.slice(copied);
}
