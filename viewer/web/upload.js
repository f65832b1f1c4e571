// Sends what may be too large for the WebSocket's queue, and shows how far it has got.
import { byId, say } from "./dom.js";
import { getToken } from "./token.js";

const MAX_PICTURE_BYTES = 16 * 2 ** 20;

/**
 * @param {File} file
 * @returns {Promise<string>} a data: URL
 */
export function readPicture(file) {
  return new Promise((resolve, reject) => {
    if (file.size > MAX_PICTURE_BYTES) throw new Error(`${file.name} is over 16 MiB: save it smaller.`);
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

/**
 * @param {string} text
 * @param {number} [share] without one, the bar just shows that work goes on
 */
function showProgress(text, share) {
  const bar = /** @type {HTMLProgressElement} */ (byId("upload-bar"));
  byId("upload").hidden = !text;
  say(byId("upload-text"), text);
  if (share === undefined) bar.removeAttribute("value");
  else bar.value = share;
}

/**
 * @param {string} name of what it is, for the operator
 * @param {string} message
 * @returns {Promise<import("./link.js").Reply>}
 */
export function upload(name, message) {
  const request = new XMLHttpRequest(); // since fetch tells nothing of an upload's progress
  request.open("POST", "api/commands");
  request.responseType = "json";
  if (getToken()) request.setRequestHeader("Authorization", `Bearer ${getToken()}`);
  request.upload.onprogress = ({ loaded, total }) => showProgress(`Sending ${name}`, loaded / total);
  request.upload.onload = () => showProgress(`Preparing ${name}`);
  showProgress(`Sending ${name}`, 0);
  request.send(message);
  return new Promise((resolve) => {
    request.onloadend = () => {
      showProgress("");
      const cause = request.status === 413 ? "a proxy on the way finds it too large" : "the connection was lost";
      resolve(request.response || { ok: false, error: { code: "unavailable", message: `it did not arrive: ${cause}` } });
    };
  });
}
