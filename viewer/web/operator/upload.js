// Sends what may be too large for the WebSocket's queue, and shows how far it has got.
import { byId, say } from "./dom.js";
import { getToken } from "./token.js";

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
