// Names each thing that the operator does, such as a drag or a run of nudges, so that all its changes are one step to undo.

const NUDGING_MS = 1500; // a longer rest starts another step

/** @param {Event} event */
function isNudge(event) {
  if (event instanceof KeyboardEvent) return event.key.startsWith("Arrow");
  return event.target instanceof Element && event.target.closest(".nudges") !== null;
}

export class Gestures {
  constructor() {
    this.page = Math.random().toString(36).slice(2); // since several operators may be at work
    this.count = 0;
    this.nudgingUntil = 0;
    for (const type of ["pointerdown", "keydown", "click"]) addEventListener(type, (event) => this.follow(event), true);
  }

  /** @param {Event} event */
  follow(event) {
    const continues = isNudge(event) && event.timeStamp < this.nudgingUntil;
    if (!continues) this.count++;
    this.nudgingUntil = isNudge(event) ? event.timeStamp + NUDGING_MS : 0;
  }

  name() {
    return `${this.page}-${this.count}`;
  }
}
