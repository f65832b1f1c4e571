// The operator's page.
import { addControls } from "./controls.js";
import { byId, make, say, tableRow } from "./dom.js";
import { download } from "./download.js";
import { attachFiles } from "./files.js";
import { Inputs } from "./inputs.js";
import { itemList } from "./items.js";
import { attachLife, showLifeEvent } from "./life.js";
import { Link } from "./link.js";
import { attachPlacing } from "./placing.js";
import { Pond } from "./pond.js";
import { settingsPanel } from "./settings.js";
import { getToken, setToken } from "./token.js";
import { upload } from "./upload.js";
import { VisitorsPanel } from "./visitors.js";

/** @typedef {import("./controls.js").Values} Values */

const REFRESH_MS = 1000;
/** @type {Record<string, string>} the list that each kind of item is in, if not the general one */
const LISTS = { fish: "life", floaters: "life", invite: "life", map: "input-items", tracker: "input-items",
  visitors: "visitors" };

/** @param {string} path */
async function get(path) {
  const headers = new Headers(getToken() ? { Authorization: `Bearer ${getToken()}` } : {});
  const body = await (await fetch(path, { headers })).json();
  if (body.error) throw new Error(body.error.message);
  return body;
}

const milliseconds = (/** @type {number | undefined} */ time) => (time === undefined ? "" : `${Math.round(1000 * time)} ms`);

/** @type {(name: string, viewers: Values[]) => HTMLElement} */
function screenRow(name, viewers) {
  const found = viewers.filter(({ screen }) => screen === name);
  return tableRow([name, found.map(({ address }) => address).join(", ") || "absent",
    found.map(({ offset }) => milliseconds(offset)).join(", ")]);
}

/** @param {Values} viewer */
const viewerRow = ({ name, screen, address, bits_per_second: rate, delay }) =>
  tableRow([name || screen || "unnamed", address, `${(rate / 1000).toFixed(0)} kbit/s`, milliseconds(delay)]);

class Admin {
  /** @param {Values} schemas */
  constructor(schemas) {
    this.size = schemas.set.properties.size.default;
    this.paused = false;
    this.revision = -1;
    /** @type {Map<string, Values | Values[]>} commands yet to be sent, by what they change */
    this.queue = new Map();
    this.sending = false;
    /** @type {Link} */
    this.link = new Link({
      change: (open) => {
        this.revision = -1;
        say(byId("connection"), open ? "" : "Waiting for the pond");
        if (open) this.link.ask({ op: "subscribe", frames: false, life: true });
        this.refresh();
      },
      event: showLifeEvent,
    });
    /** @type {(op: string) => (key: string, value: unknown) => void} */
    const changer = (op) => (key, value) => this.send({ op, [key]: value }, op + key);
    this.showWall = addControls(byId("wall-settings"), schemas.wall, changer("wall"), (key) => key !== "replace");
    this.showWater = settingsPanel(byId("water"), "set", schemas.set, changer("set"));
    this.showLook = settingsPanel(byId("look"), "look", schemas.look, changer("look"));
    const change = (/** @type {Values} */ item) => this.send(item, JSON.stringify([item.name, Object.keys(item)]));
    this.lists = ["items", "life", "input-items"].map((id) => ({ id, show: itemList(byId(id), schemas, change) }));
    this.inputs = new Inputs(this.link, (command) => this.send(command), schemas);
    this.visitors = new VisitorsPanel(this.link, schemas.visitors, (command, subject) => this.send(command, subject));
    setInterval(() => document.hidden || this.refresh(), REFRESH_MS);
  }

  /**
   * A slider is quicker than the network, so only the latest command on each subject waits its turn.
   * @param {Values | Values[]} command
   */
  async send(command, subject = JSON.stringify(command)) {
    this.queue.set(subject, command);
    if (this.sending) return;
    this.sending = true;
    for (const [key, next] of this.queue) {
      this.queue.delete(key);
      const { error } = await this.link.ask(next);
      say(byId("refusal"), error ? error.message : "");
      if (error) this.revision = -1;
    }
    this.sending = false;
    this.refresh();
  }

  /** @type {(name: string, message: string) => Promise<void>} */
  async upload(name, message) {
    const { error, warning } = await upload(name, message);
    say(byId("refusal"), error || warning ? `${name}: ${error ? error.message : warning}` : "");
    this.refresh();
  }

  // With the garden's parts, and without the pictures' bytes, where the origin is new enough.
  async readScene() {
    const { scene } = await this.link.ask({ op: "state", pictures: false, parts: true });
    return scene || (await get("api/state")).scene;
  }

  async refresh() {
    const status = await this.link.ask([{ op: "status" }, { op: "viewers" }]);
    const locked = Boolean(status.error && ["unauthorized", "forbidden"].includes(status.error.code));
    byId("login").hidden = !locked;
    byId("controls").hidden = locked;
    if (!status.ok) return;
    this.visitors.refresh();
    this.paused = status.paused;
    this.size = status.size;
    byId("preview").style.aspectRatio = status.size.join(" / ");
    say(byId("pause"), status.paused ? "Resume" : "Pause");
    say(byId("viewer-count"), `(${status.viewers})`);
    byId("viewers").replaceChildren(...status.list.map(viewerRow));
    byId("screens").replaceChildren(...status.screens.map((/** @type {string} */ name) => screenRow(name, status.list)));
    if (status.scene_revision !== this.revision && !this.sending) {
      const [settings, look, ...items] = (await this.readScene()).commands;
      this.revision = status.scene_revision;
      this.showWater(settings);
      this.showLook(look);
      byId("no-floor-picture").hidden = !look.floor_picture;
      byId("no-sky-picture").hidden = !look.sky_picture;
      this.showWall(items.length && items[0].op === "wall" ? items.shift() : {});
      this.visitors.showSettings(items.find((/** @type {Values} */ { op }) => op === "visitors") || {});
      this.lists.forEach(({ id, show }) => show(items.filter((/** @type {Values} */ { op }) => (LISTS[op] || "items") === id)));
      this.inputs.learning.offer([settings, look, ...items]);
    }
  }

  /** @type {(name: string, scene: Values) => void} */
  loadExample(name, scene) {
    if (confirm(`Replace the whole scene, its size included, with "${name}"?`)) this.send(scene);
  }
}

async function saveScene() {
  const { scene } = await get("api/state");
  const href = URL.createObjectURL(new Blob([JSON.stringify(scene, null, 2)], { type: "application/json" }));
  make("a", { href, download: "scene.json" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

function showPreview() {
  const notify = (/** @type {string} */ text) => say(byId("notice"), text);
  const options = { ...Object.fromEntries(new URLSearchParams(location.search)), camera: "top", turn: "0", name: "operator" };
  new Pond(/** @type {HTMLCanvasElement} */ (byId("picture")), options, notify);
}

async function main() {
  const [schema, examples] = await Promise.all(
    ["api/schema.json", "api/examples"].map((path) => download(path, (got) => got.json())));
  const admin = new Admin(schema.$defs);
  const tool = () => /** @type {HTMLInputElement} */ (document.querySelector("[name=tool]:checked")).value;
  attachPlacing(byId("preview"), byId("marker"), () => ({ tool: tool(), size: admin.size }), (command) => admin.send(command));
  for (const [name, scene] of Object.entries(examples)) {
    const onclick = () => admin.loadExample(name, scene);
    byId("examples").append(make("button", { title: scene.about, onclick }, name.replace(/-/g, " ")));
  }
  attachLife((command) => admin.send(command));
  attachFiles(admin);
  byId("pause").onclick = () => admin.send({ op: admin.paused ? "resume" : "pause" });
  byId("calm").onclick = () => admin.send({ op: "clear" });
  byId("add-wave").onclick = () => admin.send({ op: "wave" });
  byId("add-rain").onclick = () => admin.send({ op: "rain" });
  say(byId("wrong"), getToken() ? "That is not the control token." : "");
  byId("login").onsubmit = (event) => {
    event.preventDefault();
    setToken(/** @type {HTMLInputElement} */ (byId("token")).value.trim());
    location.reload();
  };
  byId("download").onclick = saveScene;
  showPreview();
}

addEventListener("unhandledrejection", ({ reason }) => say(byId("refusal"), reason.message));
main();
