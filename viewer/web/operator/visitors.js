// The operator's panel for visitors: what they read, what they may do, and the koi that they have painted.
import { addTaskControls } from "./controls.js";
import { byId, inputById, make, say } from "./dom.js";
import { COLUMNS, ROWS, drawKoi } from "./koi_picture.js";

/** @typedef {import("./controls.js").Values} Values */

const PIXELS = 6; // to a cell

export class VisitorsPanel {
  /** @param {import("./remote.js").Remote} remote */
  constructor(remote) {
    this.link = remote.link;
    this.send = (/** @type {Values} */ command) => remote.send(command);
    /** @type {Map<number, {element: HTMLElement, note: HTMLElement, approver: HTMLElement}>} */
    this.cards = new Map();
    const showSettings = addTaskControls(byId("visitor-settings"), remote.schemas.visitors,
      ["title", "welcome", "caption", "feeding", "koi", "koi_stay", "koi_per_address"],
      remote.changer({ op: "visitors", merge: true }));
    const showInvite = addTaskControls(byId("inviting"), remote.schemas.invite, ["after", "rate"],
      remote.changer({ op: "invite", merge: true }));
    byId("invites").onchange = () => {
      const invite = remote.find("invite");
      this.send(invite ? { op: "remove", name: invite.name } : { op: "invite" });
    };
    remote.onScene(() => {
      const invite = remote.find("invite");
      showSettings(remote.find("visitors") || {});
      showInvite(invite || {}, () => Boolean(invite));
      inputById("invites").checked = Boolean(invite);
    });
    remote.onStatus(() => this.refresh());
  }

  async refresh() {
    const { drawings, visit } = await this.link.ask([{ op: "drawings" }, { op: "visit", here: false }]);
    if (!drawings) return;
    const waiting = drawings.filter((/** @type {Values} */ { state }) => state === "pending").length;
    const rule = { off: "Painting koi is off.", at_once: "Painted koi join at once.", approval: "Painted koi wait for you." };
    say(byId("visitor-news"), `People here: ${visit.people}. ${Reflect.get(rule, visit.koi)}`);
    document.title = `${waiting ? `(${waiting}) ` : ""}Millpond: operator`;
    for (const [id, card] of this.cards) {
      if (!drawings.some((/** @type {Values} */ drawing) => drawing.id === id)) {
        card.element.remove();
        this.cards.delete(id);
      }
    }
    for (const { id, state, seconds_left: left } of drawings) {
      const card = this.cards.get(id) || this.add(id, visit.palette);
      say(card.note, state === "pending" ? "Waiting" : `${Math.ceil(left / 60)} min left`);
      card.element.className = `drawing ${state}`;
      card.approver.hidden = state !== "pending";
    }
  }

  /** @type {(id: number, palette: string[]) => {element: HTMLElement, note: HTMLElement, approver: HTMLElement}} */
  add(id, palette) {
    const canvas = make("canvas", { width: PIXELS * COLUMNS, height: PIXELS * ROWS });
    const note = make("small", {});
    const sender = (/** @type {string} */ action) => () => this.send({ op: "koi", action, id });
    const approver = make("button", { disabled: true, onclick: sender("approve") }, "Approve");
    const buttons = make("div", { className: "buttons" }, approver, make("button", { onclick: sender("remove") }, "Remove"));
    const card = { element: make("div", {}, canvas, note, buttons), note, approver };
    byId("drawings").append(card.element);
    this.cards.set(id, card);
    this.link.ask({ op: "drawings", id }).then(({ drawings }) => {
      if (drawings && drawings.length) {
        drawKoi(canvas, Array.from(drawings[0].markings, Number), palette);
        approver.disabled = false;
      } else { // it is asked for again, if it is still there
        card.element.remove();
        this.cards.delete(id);
      }
    });
    return card;
  }
}
