// The pond as the operator's page knows it: its status and its scene, kept up to date, and the way to change them.
import { byId, say } from "./dom.js";
import { Gestures } from "./gestures.js";
import { Link } from "./link.js";
import { getToken } from "./token.js";
import { upload } from "./upload.js";

/**
 * @typedef {import("./controls.js").Values} Values
 * @typedef {{settings: Values, look: Values, wall: Values, items: Values[], banks: Record<string, number[][]>}} Scene
 */

const REFRESH_MS = 1000;
const PLACE_IN_MESSAGE = /^line \d+, column \d+: command \d+: /;

// Its events are "status", every second; "scene", when that has changed; and "life", from the fish.
export class Remote extends EventTarget {
  /** @param {Values} schemas */
  constructor(schemas) {
    super();
    this.schemas = schemas;
    /** @type {Values | null} with the `list` of viewers. It is null while the pond cannot be reached */
    this.status = null;
    /** @type {Scene} */
    this.scene = { settings: this.withDefaults({ op: "set" }), look: {}, wall: {}, items: [], banks: {} };
    this.revision = -1;
    this.gestures = new Gestures();
    /** @type {Map<string, Values | Values[]>} messages yet to be sent, by what they change */
    this.queue = new Map();
    this.sending = false;
    this.changes = 0; // so far
    /** @type {Link} */
    this.link = new Link({
      change: (open) => {
        this.revision = -1;
        if (open) this.link.ask({ op: "subscribe", frames: false, life: true });
        this.refresh();
      },
      event: (detail) => this.dispatchEvent(new CustomEvent("life", { detail })),
    });
    setInterval(() => {
      if (!document.hidden) this.refresh();
    }, REFRESH_MS);
  }

  /** @param {(status: Values) => void} show */
  onStatus(show) {
    this.addEventListener("status", () => {
      if (this.status) show(this.status);
    });
  }

  /** @param {(scene: Scene) => void} show */
  onScene(show) {
    this.addEventListener("scene", () => show(this.scene));
  }

  /**
   * The scene's first such item, if any.
   * @param {string} op
   * @param {string} [name]
   */
  find(op, name) {
    return this.scene.items.find((item) => item.op === op && (!name || item.name === name));
  }

  /** @type {(command: Values) => Values} */
  withDefaults(command) {
    const keys = Object.entries(this.schemas[command.op].properties).filter(([, schema]) => "default" in schema);
    return { ...Object.fromEntries(keys.map(([key, schema]) => [key, schema.default])), ...command };
  }

  /** @type {(command: Values) => (key: string, value: unknown) => void} for controls that each give one key of it */
  changer(command) {
    return (key, value) => this.send({ ...command, [key]: value }, JSON.stringify([command, key]));
  }

  /**
   * A slider is quicker than the network, so only the latest command on each subject waits its turn.
   * @param {Values | Values[]} command or a whole scene
   * @param {string} [subject]
   */
  async send(command, subject) {
    const step = this.gestures.name();
    const hasHistory = this.status && "undo" in this.status; // which an earlier release behind an edge has not
    const message = hasHistory && !("commands" in command) ? [command, { op: "edit", name: step }].flat() : command;
    this.changes++;
    this.queue.set(subject ? step + subject : String(this.changes), message);
    if (this.sending) return;
    this.sending = true;
    for (const [key, next] of this.queue) {
      this.queue.delete(key);
      const { error } = await this.link.ask(next);
      say(byId("refusal"), error ? error.message.replace(PLACE_IN_MESSAGE, "") : "");
      if (error) this.revision = -1;
    }
    this.sending = false;
    await this.refresh();
  }

  /** @type {(name: string, message: string) => Promise<void>} */
  async upload(name, message) {
    const { error, warning } = await upload(name, message);
    say(byId("refusal"), error || warning ? `${name}: ${error ? error.message : warning}` : "");
    this.refresh();
  }

  /** @param {string} path */
  async get(path) {
    const response = await fetch(path, { headers: getToken() ? { Authorization: `Bearer ${getToken()}` } : {} });
    if (!response.ok) throw new Error((await response.json()).error.message);
    return response;
  }

  // With the garden's parts, and without the pictures' bytes, where the origin is new enough.
  async readScene() {
    const reply = await this.link.ask({ op: "state", pictures: false, parts: true });
    const [settings, look, ...items] = (reply.scene ? reply : await (await this.get("api/state")).json()).scene.commands;
    const wall = items.length && items[0].op === "wall" ? items.shift() : {};
    return { settings, look, wall, items, banks: reply.banks || {} };
  }

  async refresh() {
    const { changes } = this;
    const status = await this.link.ask([{ op: "status" }, { op: "viewers" }]);
    const locked = Boolean(status.error && ["unauthorized", "forbidden"].includes(status.error.code));
    byId("login").hidden = !locked;
    byId("controls").hidden = locked;
    this.status = status.ok ? status : null;
    if (status.ok && status.scene_revision !== this.revision && !this.sending) {
      const scene = await this.readScene();
      if (changes === this.changes) { // or it would put back what the operator has just changed
        this.scene = scene;
        this.revision = status.scene_revision;
        this.dispatchEvent(new Event("scene"));
      }
    }
    this.dispatchEvent(new Event("status"));
  }
}
