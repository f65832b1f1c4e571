// The operator's page: it connects, logs in, and starts the panel of each task.
import { byId, say } from "./dom.js";
import { download } from "./download.js";
import { Editor } from "./editor.js";
import { attachExpert } from "./expert.js";
import { attachFiles } from "./files.js";
import { attachGarden } from "./garden.js";
import { attachGuide } from "./guide.js";
import { attachHours } from "./hours.js";
import { Inputs } from "./inputs.js";
import { addLabels } from "./labels.js";
import { Pond } from "./pond.js";
import { Remote } from "./remote.js";
import { attachRoom } from "./room.js";
import { attachScreens } from "./screens.js";
import { attachShows } from "./shows.js";
import { attachStatus } from "./status.js";
import { attachTabs } from "./tabs.js";
import { getToken, setToken } from "./token.js";
import { attachUndo } from "./undo.js";
import { attachUsage } from "./usage.js";
import { VisitorsPanel } from "./visitors.js";

function attachLogin() {
  say(byId("wrong"), getToken() ? "That is not the control token." : "");
  byId("login").onsubmit = (event) => {
    event.preventDefault();
    setToken(/** @type {HTMLInputElement} */ (byId("token")).value.trim());
    location.reload();
  };
}

/** @param {Remote} remote */
function showPreview(remote) {
  const notify = (/** @type {string} */ text) => say(byId("notice"), text);
  const options = { ...Object.fromEntries(new URLSearchParams(location.search)),
    camera: "top", turn: "0", name: "operator", staysBright: true };
  new Pond(/** @type {HTMLCanvasElement} */ (byId("picture")), options, notify);
  remote.onScene(({ settings: { size } }) => byId("preview").style.setProperty("--aspect", String(size[0] / size[1])));
}

async function main() {
  const [schema, examples] = await Promise.all(
    ["api/schema.json", "api/examples"].map((path) => download(path, (got) => got.json())));
  addLabels(schema.$defs);
  const remote = new Remote(schema.$defs);
  attachLogin();
  attachTabs();
  attachGuide(remote);
  attachUndo(remote);
  attachStatus(remote, new Inputs(remote));
  attachUsage(remote);
  new Editor(remote);
  attachGarden(remote, examples);
  attachRoom(remote);
  attachFiles(remote);
  attachScreens(remote);
  new VisitorsPanel(remote);
  attachHours(remote);
  attachShows(remote);
  attachExpert(remote, examples);
  showPreview(remote);
}

byId("refusal").onclick = () => say(byId("refusal"), "");
addEventListener("unhandledrejection", ({ reason }) => say(byId("refusal"), reason.message));
main();
