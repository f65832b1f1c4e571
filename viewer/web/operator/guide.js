// Leads a first visit through the tasks that set up a room.
import { byId, say } from "./dom.js";
import { recall, remember } from "./storage.js";
import { currentTask } from "./tabs.js";

const STEPS = [
  { task: "room", text: "How large is the picture in your room?" },
  { task: "screens", text: "Say how many screens or projectors there are, start each, and square it up." },
  { task: "trackers", text: "If people will walk in the pond, connect a tracker and calibrate it." },
  { task: "hours", text: "When is the pond open? Outside those hours, every screen goes dark." },
];
const INSTALLED = ["screen", "tracker", "hours"];

/** @param {import("./remote.js").Remote} remote */
export function attachGuide(remote) {
  let step = -1;
  const show = () => {
    byId("guide").hidden = step < 0;
    document.body.classList.toggle("guided", step >= 0);
    if (step < 0) return;
    say(byId("guide-step"), `Setting up, ${step + 1} of ${STEPS.length}.`);
    say(byId("guide-text"), STEPS[step].text);
    say(byId("guide-next"), step + 1 < STEPS.length ? "Next" : "Finish");
    byId("guide-back").hidden = step === 0;
  };
  const go = (/** @type {number} */ to) => {
    step = to < STEPS.length ? to : -1;
    if (step < 0) remember("localStorage", "guided", true);
    location.hash = step < 0 ? "status" : STEPS[step].task;
    show();
  };
  byId("start-guide").onclick = () => go(0);
  byId("guide-back").onclick = () => go(step - 1);
  byId("guide-next").onclick = () => go(step + 1);
  byId("guide-end").onclick = () => go(STEPS.length);
  addEventListener("hashchange", () => {
    if (step >= 0) step = STEPS.findIndex(({ task }) => task === currentTask());
    show();
  });
  remote.addEventListener("scene", () => {
    const { wall } = remote.scene;
    const isSetUp = wall.rows || wall.columns || INSTALLED.some((op) => remote.find(op));
    if (!isSetUp && !location.hash && !recall("localStorage", "guided")) go(0);
  }, { once: true });
}
