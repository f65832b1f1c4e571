// The sound button, and the choice that it remembers.
import { byId } from "./dom.js";
import { recall, remember } from "./storage.js";
import { word } from "./words.js";

const FADE_MS = 250; // before the device is let go

/**
 * @param {import("./pond.js").Pond} pond
 * @param {{hasButton: boolean, isAsked: boolean}} wishes the second, by the address
 */
export function attachSound(pond, { hasButton, isAsked }) {
  const button = byId("sound");
  let isOn = isAsked || (hasButton && recall("localStorage", "sound") === true);
  /** @type {AudioContext | null} */
  let context = null;
  /** @type {import("./speaker.js").Speaker | null} */
  let speaker = null;

  /** @param {AudioContext} made */
  const load = async (made) => {
    speaker = await (await import("./speaker.js")).Speaker.load(made);
  };
  const follow = () => {
    button.setAttribute("aria-pressed", String(isOn));
    if (isOn && !context) {
      context = new AudioContext();
      load(context).catch((error) => console.info(`there is no sound: ${error}`));
    }
    if (context && isOn && !document.hidden) {
      context.resume();
    } else if (speaker) {
      speaker.setVolume(0);
      setTimeout(() => {
        if (context && (!isOn || document.hidden)) context.suspend();
      }, FADE_MS);
    }
  };

  button.hidden = !hasButton;
  button.setAttribute("aria-label", word("sound"));
  button.onclick = () => {
    isOn = !isOn;
    remember("localStorage", "sound", isOn || null);
    follow();
  };
  // Most browsers let sound start only from a touch or a key.
  for (const type of ["pointerup", "touchend", "keydown", "visibilitychange"]) document.addEventListener(type, follow);
  pond.addEventListener("update", () => {
    if (isOn && !document.hidden && speaker && pond.engine) speaker.play(pond.engine);
  });
  follow();
}
