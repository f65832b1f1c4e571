// The hours panel: the week, opening and closing by hand, and the daylight.
import { addTaskControls } from "./controls.js";
import { byId, inputById, make, say } from "./dom.js";
import { readWeek, writeWeek } from "./week.js";

/**
 * @typedef {import("./controls.js").Values} Values
 * @typedef {import("./remote.js").Remote} Remote
 */

const DAY_NAMES = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
const USUAL_SPAN = ["09:00", "18:00"];
const EVENING_SPAN = ["19:00", "22:00"];
const SIX_DAYS_MS = 6 * 24 * 3600 * 1000; // within which a day's name is enough

/** @param {string} time as the server gives it. Its date is the pond's own, held as if it were UTC */
const dateOf = (time) => new Date(time.slice(0, 10));

/** @param {Values} status */
export function describeOpening({ open, changes_at: change, local_time: now }) {
  const state = open === false ? "Closed" : "Open";
  if (!change) return state;
  const ahead = dateOf(change).getTime() - dateOf(now).getTime();
  /** @type {Intl.DateTimeFormatOptions} */
  const format = ahead <= SIX_DAYS_MS ? { weekday: "long" } : { day: "numeric", month: "long" };
  const day = ahead ? `${dateOf(change).toLocaleString("en-GB", { ...format, timeZone: "UTC" })} at ` : "";
  return `${state} until ${day}${change.slice(11, 16)}`;
}

/** @type {(name: string, spans: string[][], change: (redraws: boolean) => void) => HTMLElement} it edits `spans` in place */
function dayRow(name, spans, change) {
  /** @type {(start: number, count: number, ...added: string[][]) => void} */
  const splice = (start, count, ...added) => {
    spans.splice(start, count, ...added.map((span) => [...span]));
    change(true);
  };
  /** @type {(span: string[], end: number) => HTMLElement} */
  const timeBox = (span, end) => {
    const box = make("input", { type: "time", value: span[end], ariaLabel: `${name}, ${end ? "closes" : "opens"}` });
    box.onchange = () => {
      span[end] = box.value || span[end];
      change(false);
    };
    return box;
  };
  const rows = spans.map((span, index) => make("div", { className: "span" }, timeBox(span, 0), timeBox(span, 1), index
    ? make("button", { ariaLabel: `Remove these hours of ${name}`, onclick: () => splice(index, 1) }, "−")
    : make("button", { ariaLabel: `Add hours to ${name}`, onclick: () => splice(spans.length, 0, EVENING_SPAN) }, "+")));
  const isOpen = make("input", { type: "checkbox", checked: spans.length > 0, ariaLabel: `Open on ${name}`,
    onchange: () => (isOpen.checked ? splice(0, 0, USUAL_SPAN) : splice(0, spans.length)) });
  return make("div", { className: "day" }, make("label", {}, isOpen, ` ${name.slice(0, 3)}`),
    make("div", {}, ...(rows.length ? rows : [make("small", {}, "Closed")])));
}

/** @type {(remote: Remote, send: (keys: Values) => void) => void} */
function attachWeek(remote, send) {
  const [always, special] = [inputById("always"), inputById("special-days")];
  let week = readWeek("");
  /** @type {string | null} */
  let shown = null;
  const draw = () => {
    const controls = () => Array.from(byId("week").querySelectorAll("input, button"));
    const focused = controls().findIndex((control) => control === document.activeElement);
    byId("week").replaceChildren(...week.days.map((spans, day) => dayRow(DAY_NAMES[day], spans, change)));
    byId("timetable").hidden = always.checked;
    if (controls()[focused]) /** @type {HTMLElement} */ (controls()[focused]).focus();
  };
  const change = (/** @type {boolean} */ redraws) => {
    shown = always.checked ? "" : writeWeek(week);
    send({ open: shown });
    if (redraws) draw();
  };
  always.onchange = () => {
    if (!week.special && week.days.every((spans) => !spans.length)) week = readWeek(USUAL_SPAN.join("-"));
    change(true);
  };
  special.onchange = () => {
    week.special = special.value;
    change(false);
  };
  byId("copy-monday").onclick = () => {
    const [first] = week.days.filter((spans) => spans.length);
    week.days = week.days.map((spans) => (spans.length ? first.map((span) => [...span]) : spans));
    change(true);
  };
  remote.onScene(() => {
    const text = (remote.find("hours") || {}).open || "";
    if (text === shown) return;
    shown = text;
    week = readWeek(text);
    always.checked = !text;
    // What was refused stays in its box, to be mended.
    if (!byId("refusal").textContent) special.value = week.special;
    draw();
  });
}

/** @type {(remote: Remote, send: (keys: Values) => void) => void} */
function attachDaylight(remote, send) {
  const showDaylight = addTaskControls(byId("daylight"), remote.schemas.hours, ["daylight"], (key, value) =>
    send({ [key]: value }));
  const HOUR_MS = 3600 * 1000;
  for (const key of ["sunrise", "sunset"]) {
    const box = inputById(key);
    box.onchange = () => {
      if (box.value) send({ [key]: box.valueAsNumber / HOUR_MS });
    };
    remote.onScene(() => {
      const hours = remote.withDefaults(remote.find("hours") || { op: "hours" });
      if (document.activeElement !== box) box.valueAsNumber = 60000 * Math.round(60 * hours[key]);
      byId("sun").hidden = !hours.daylight;
      showDaylight(hours);
    });
  }
}

/** @type {(remote: Remote) => Values[]} The operator is most likely in the room, and the server's own zone may be UTC. */
export function zoneAtFirst(remote) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const hours = remote.find("hours") || {};
  return "zone" in hours || hours.open || remote.find("show") || !zone ? [] : [{ op: "hours", zone }];
}

/** @param {Remote} remote */
export function attachHours(remote) {
  const send = (/** @type {Values} */ keys) =>
    remote.send([...zoneAtFirst(remote), { op: "hours", ...keys }], String(Object.keys(keys)));
  const zone = inputById("zone");
  const listZones = Reflect.get(Intl, "supportedValuesOf") || (() => []);
  byId("zones").append(...listZones("timeZone").map((/** @type {string} */ value) => make("option", { value })));
  zone.onchange = () => remote.send({ op: "hours", zone: zone.value.trim() });
  byId("by-clock").onclick = () => remote.send({ op: "hours", now: "auto" });
  const showStandby = addTaskControls(byId("standby"), remote.schemas.hours, ["standby"], (key, value) => send({ [key]: value }));
  attachWeek(remote, send);
  attachDaylight(remote, send);
  remote.onScene(() => {
    const hours = remote.find("hours") || {};
    if (document.activeElement !== zone) zone.value = hours.zone || "";
    showStandby(hours);
  });
  remote.onStatus((status) => {
    if (!status.local_time) return;
    const { now = "auto", until } = remote.find("hours") || {};
    const isByHand = now !== "auto" && (!until || new Date(status.local_time).getTime() < 1000 * until);
    say(byId("opening"), describeOpening(status) + (isByHand ? ", by hand" : ""));
    say(byId("by-hand"), status.open ? "Close now" : "Open now");
    byId("by-hand").onclick = () => remote.send({ op: "hours", now: status.open ? "closed" : "open" });
    byId("by-clock").hidden = !isByHand;
    say(byId("pond-clock"), `By the pond's clock it is now ${status.local_time.slice(11, 16)}`);
  });
}
