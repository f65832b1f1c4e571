// The visitor's page. The build joins this and all that it imports into page.js, so that a phone fetches one file.
import { attachCloser } from "./closer.js";
import { byId, say } from "./dom.js";
import { Fingers } from "./fingers.js";
import { attachKeyboard } from "./keyboard.js";
import { Pond } from "./pond.js";
import { attachSound } from "./sound.js";
import { Visit } from "./visit.js";

// The browser lets go of the lock whenever the page is hidden, and may refuse it for a while.
function stayAwake() {
  const wakeLock = Reflect.get(navigator, "wakeLock");
  if (!wakeLock) {
    console.info("the screen may go to sleep: this browser keeps it awake only over HTTPS or on localhost, if at all");
    return;
  }
  const retry = () => setTimeout(stayAwake, 5000);
  wakeLock.request("screen").then((/** @type {EventTarget} */ lock) => lock.addEventListener("release", retry), retry);
}

const options = Object.fromEntries(new URLSearchParams(location.search));
const canvas = /** @type {HTMLCanvasElement} */ (byId("water"));
const isKiosk = "kiosk" in options || Boolean(options.screen);
const hints = "hints" in options ? options.hints !== "0" : !isKiosk;
const paints = "paint" in options ? options.paint !== "0" : hints && !isKiosk;

const pond = new Pond(canvas, options, (text) => say(byId("notice"), text));
const fingers = new Fingers(pond);
const visit = hints || paints ? new Visit(pond, fingers, { isKiosk, hints, paints }) : null;
if (!("kiosk" in options)) attachKeyboard(pond, fingers, visit);
else if (!visit) canvas.style.cursor = "none";
attachSound(pond, { hasButton: hints, isAsked: "sound" in options && options.sound !== "0" });
if (isKiosk && !("sleep" in options)) stayAwake();
if (isKiosk) {
  import("./shaping.js").then(({ attachShaping }) => attachShaping(pond), (error) => console.info(String(error)));
} else {
  byId("stage").classList.add("poster");
  pond.addEventListener("live", () => attachCloser(pond), { once: true });
}
pond.addEventListener("live", () => byId("stage").classList.add("live"), { once: true });
Object.assign(window, { pond });
