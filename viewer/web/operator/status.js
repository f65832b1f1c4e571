// The line at the top that says whether all is well, and the status panel: problems, the QR code and the viewers.
import { byId, make, say, tableRow } from "./dom.js";
import { describeOpening } from "./hours.js";
import { findProblems } from "./problems.js";

/** @typedef {import("./controls.js").Values} Values */

const TICK_RATE = 60;
const MOST_KNOWN = 64; // viewers with names, whose going is noticed
const LATE_SECONDS = 10; // over which late ticks are counted

/** @param {Values} viewer */
const viewerRow = ({ name, screen, address, bits_per_second: rate, delay }) =>
  tableRow([name || screen || "unnamed", address, `${(rate / 1000).toFixed(0)} kbit/s`,
    delay === undefined ? "" : `${Math.round(1000 * delay)} ms`]);

/** @returns {(status: Values) => number} which gives the share of recent ticks that were late */
function lateMeter() {
  /** @type {Values[]} */
  let recent = [];
  return (status) => {
    recent = [...recent.filter(({ time }) => time > status.time - LATE_SECONDS && time <= status.time), status];
    return (status.late_ticks - recent[0].late_ticks) / (LATE_SECONDS * TICK_RATE);
  };
}

/** @type {(problems: import("./problems.js").Problem[], allIsWell: string) => void} */
function showHealth(problems, allIsWell) {
  const [first, ...more] = problems;
  say(byId("health"), first ? first.text + (more.length ? ` (${more.length} more under Status)` : "") : allIsWell);
  byId("health").setAttribute("href", `#${first ? first.task : "status"}`);
  byId("health").className = first ? "wrong" : "";
  byId("troubles").hidden = !more.length;
  if (byId("problems").textContent !== more.map(({ text }) => text).join("")) {
    byId("problems").replaceChildren(...more.map(({ text }) => make("li", {}, text)));
  }
}

/** @type {(remote: import("./remote.js").Remote, path: string) => Promise<string>} its address in this page */
const fetchPicture = async (remote, path) => URL.createObjectURL(await (await remote.get(path)).blob());

/** @type {(remote: import("./remote.js").Remote, url: string | null) => Promise<void>} */
async function showJoining(remote, url) {
  byId("joining").hidden = byId("handover").hidden = !url;
  byId("no-qr").hidden = Boolean(url);
  if (!url || byId("join-link").textContent === url) return;
  Object.assign(byId("join-link"), { href: url, textContent: url });
  const picture = await fetchPicture(remote, "api/qr.svg");
  byId("qr").setAttribute("src", picture);
  byId("qr-link").setAttribute("href", picture);
}

/** @type {(remote: import("./remote.js").Remote, inputs: import("./inputs.js").Inputs) => void} */
export function attachStatus(remote, inputs) {
  const measureLateness = lateMeter();
  /** @type {Set<string>} */
  const known = new Set();
  const showLoginCode = async () => byId("login-qr").setAttribute("src", await fetchPicture(remote, "api/qr.svg?admin=1"));
  byId("handover").addEventListener("toggle", showLoginCode, { once: true });
  remote.addEventListener("status", () => {
    const { status, scene } = remote;
    if (!status) {
      const text = "The pond cannot be reached. Check the network, and that its server is running.";
      showHealth([{ text, task: "status" }], "");
      return;
    }
    for (const { name, screen } of status.list) {
      if (name && !screen && name !== "operator" && known.size < MOST_KNOWN) known.add(name);
    }
    const lateShare = measureLateness(status);
    const problems = findProblems({ status, scene, inputs: inputs.latest, known: [...known], lateShare });
    showHealth(problems, `All is well. ${describeOpening(status)}. People here: ${status.people || 0}.`);
    showJoining(remote, status.url);
    say(byId("viewer-count"), `(${status.viewers})`);
    byId("viewers").replaceChildren(...status.list.map(viewerRow));
  });
}
