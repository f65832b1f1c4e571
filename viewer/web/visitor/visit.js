// The visitor's stay: the heading, who else is here, and the buttons for feeding and for a koi of their own.
import { byId, saveFile, say } from "./dom.js";
import { Hints } from "./hints.js";
import { OwnKoi } from "./own_koi.js";
import { recall, remember } from "./storage.js";
import { language, word } from "./words.js";

const ASKING_MS = 2000;
const WELCOME_MS = 15000; // after the first touch, when the welcome makes way for the pond
const STILL_SECONDS = 1.5; // for which a finger must be held

/** @typedef {"feed" | "call" | null} Tool what a tap does in place of touching */

function makeKey() {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** @param {string} time as the server gives it. It is shown by the pond's own clock, wherever the phone is */
function describeTime(time) {
  return new Date(`${time.slice(0, 16)}Z`).toLocaleString(language,
    { timeZone: "UTC", weekday: "long", day: "numeric", month: "long", hour: "numeric", minute: "2-digit" });
}

export class Visit {
  /**
   * @param {import("./pond.js").Pond} pond
   * @param {import("./fingers.js").Fingers} fingers
   * @param {{isKiosk: boolean, hints: boolean, paints: boolean}} wishes
   */
  constructor(pond, fingers, wishes) {
    this.pond = pond;
    this.fingers = fingers;
    this.wishes = wishes;
    this.hints = new Hints(wishes.isKiosk);
    this.koi = new OwnKoi(pond);
    /** @type {{key: string, markings: string} | null} */
    this.own = wishes.isKiosk ? null : recall("localStorage", "koi");
    this.state = ""; // of that koi, as last heard
    /** @type {string[]} */
    this.palette = [];
    /** @type {import("./painter.js").Painter | null} */
    this.painter = null;
    /** @type {Tool} */
    this.tool = null;
    this.label();
    this.listen();
    setInterval(() => {
      if (!document.hidden) this.ask();
    }, ASKING_MS);
  }

  label() {
    Object.assign(document.documentElement, { lang: language, dir: language === "ar" ? "rtl" : "ltr" });
    for (const id of /** @type {const} */ (["feed", "paint", "follow", "call", "save"])) say(byId(id), word(id));
    say(byId("welcome"), word("shared"));
    say(byId("colour"), word("yourColour"));
    byId("water").setAttribute("aria-label", word("shared"));
    byId("heading").hidden = byId("hint").hidden = !this.wishes.hints;
    byId("bar").hidden = false;
    this.hints.offer(this.wishes.hints ? ["touch"] : []);
  }

  listen() {
    this.pond.addEventListener("open", () => this.ask());
    document.addEventListener("visibilitychange", () => this.ask());
    this.pond.addEventListener("feed", () => this.hints.learn("feedHint"));
    this.fingers.onTouch = () => this.hints.learn("touch");
    if (!this.wishes.isKiosk) {
      addEventListener("pointerdown", () => setTimeout(() => byId("stage").classList.add("settled"), WELCOME_MS), { once: true });
    }
    this.fingers.onStill = (seconds) => {
      if (seconds > STILL_SECONDS) this.hints.learn("hold");
    };
    byId("feed").onclick = () => this.take(this.tool === "feed" ? null : "feed");
    byId("call").onclick = () => {
      this.koi.follow(false);
      this.take(this.tool === "call" ? null : "call");
    };
    byId("follow").onclick = () => this.koi.follow(!this.koi.isFollowed);
    byId("whole").addEventListener("click", () => this.koi.follow(false));
    byId("closer").addEventListener("click", () => this.koi.follow(false), true);
    byId("paint").onclick = () => this.paint().catch(() => this.hints.tell("later"));
    byId("save").onclick = () => this.save();
  }

  /** @param {Tool} tool */
  take(tool) {
    this.tool = tool;
    this.fingers.onTap = tool ? (x, y) => this.use(x, y) : null;
    for (const id of ["feed", "call"]) byId(id).setAttribute("aria-pressed", String(tool === id));
    this.hints.ask(tool && (tool === "feed" ? "feedWhere" : "callWhere"));
  }

  /** @type {(x: number, y: number) => Promise<void>} */
  async use(x, y) {
    const place = this.pond.place(x, y);
    const { tool } = this;
    if (!place) return;
    this.take(null);
    if (tool === "feed") {
      this.feed(x, y);
    } else if (this.own) {
      const { ok } = await this.pond.send({ op: "koi", action: "call", key: this.own.key, ...place });
      if (!ok) this.hints.tell("later");
    }
  }

  /** @type {(x: number, y: number) => Promise<void>} */
  async feed(x, y) {
    const { error } = await this.pond.feed(x, y);
    if (error && error.code === "busy") this.hints.tell("enough");
  }

  async ask() {
    const { own, wishes } = this;
    const colour = wishes.isKiosk ? null : recall("sessionStorage", "colour");
    const { visit } = await this.pond.link.ask({ op: "visit", here: !wishes.isKiosk && !document.hidden,
      ...(colour && { colour }), ...(own && { key: own.key }) });
    if (!visit) return;
    this.show(visit);
    if (own === this.own) this.showOwn(visit.own);
  }

  /** @param {Record<string, any>} visit */
  show(visit) {
    const feeds = visit.may_touch && visit.feeding && visit.has_fish;
    this.palette = visit.palette;
    this.pond.size = visit.size;
    const isClosed = visit.open === false;
    const opens = isClosed && visit.changes_at ? `\n${word("opens", describeTime(visit.changes_at))}` : "";
    byId("stage").classList.toggle("closed", isClosed);
    say(byId("closed"), isClosed ? word("closed") + opens : "");
    document.title = visit.title || "Millpond";
    say(byId("title"), visit.title);
    say(byId("welcome"), visit.welcome || word("shared"));
    say(byId("people"), visit.people ? word("people", visit.people) : "");
    byId("colour").hidden = !visit.colour;
    byId("stage").style.setProperty("--own", visit.colour || "#ffffff");
    if (visit.colour) remember("sessionStorage", "colour", visit.colour);
    byId("feed").hidden = !feeds || !this.wishes.hints;
    byId("paint").hidden = !visit.may_touch || visit.koi === "off" || !this.wishes.paints;
    /** @type {import("./words.js").Word[]} */
    const lessons = visit.may_touch ? ["touch"] : [];
    if (visit.may_touch && visit.has_fish) lessons.push("hold");
    if (feeds) lessons.push("feedHint");
    this.hints.offer(this.wishes.hints ? lessons : []);
  }

  /** @param {{id: number, state: string} | undefined} own */
  showOwn(own) {
    const state = own ? own.state : "";
    const swims = Boolean(own) && state !== "pending";
    if (swims && this.state === "pending") this.hints.tell("released");
    if (!own && this.state) this.hints.tell("gone");
    if (!own && this.own) this.keep(null);
    if (!swims) this.koi.follow(false);
    if (!swims && this.tool === "call") this.take(null);
    this.state = state;
    this.koi.id = own && swims ? own.id : 0;
    this.koi.keepUp();
    byId("follow").hidden = !swims || !this.pond.gl;
    byId("call").hidden = byId("save").hidden = !swims;
    say(byId("pending"), state === "pending" ? word("pending") : "");
  }

  /** @param {{key: string, markings: string} | null} own */
  keep(own) {
    this.own = own;
    remember("localStorage", "koi", own);
  }

  async paint() {
    this.take(null);
    const { Painter } = await import("./painter.js");
    this.painter = this.painter || new Painter(this.palette, this.wishes.isKiosk, (markings) => this.release(markings));
    this.painter.open();
  }

  // Each visitor at a table has a key of their own, which nobody keeps.
  /** @param {string} markings */
  async release(markings) {
    const key = this.own ? this.own.key : makeKey();
    const place = this.pond.place(0.3 + 0.4 * Math.random(), 0.3 + 0.3 * Math.random());
    const { ok, visit } = await this.pond.send([{ op: "release", markings, key, ...place },
      { op: "visit", here: !this.wishes.isKiosk, key }]);
    if (!ok || !visit.own) return false;
    const isPending = visit.own.state === "pending";
    byId("hint").hidden = false;
    if (!isPending || this.wishes.isKiosk) this.hints.tell(isPending ? "pending" : "released");
    if (!this.wishes.isKiosk) {
      this.keep({ key, markings });
      this.showOwn(visit.own);
    }
    return true;
  }

  async save() {
    const { markings } = this.own || { markings: "" };
    const picture = this.koi.photograph() || (await import("./painter.js")).portrait(markings, this.palette);
    picture.toBlob((file) => saveFile("koi.png", /** @type {Blob} */ (file)));
  }
}
