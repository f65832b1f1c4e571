// Finds the screen's refresh period. Slow frames may be the GPU's fault, or a browser may be holding the page to
// 30 a second to save power. The only way to tell is to draw nothing for a moment, and see if they are still slow.

const [FASTEST, SLOWEST] = [1 / 240, 1 / 24];
const LATE = 1.3; // periods
const LATE_FRAMES = 6; // more than those on time, before a trial
const TRIAL_FRAMES = 5; // of which the first two may still wait for the GPU
const [LEAST_WAIT, MOST_WAIT] = [2, 120]; // seconds between trials, which show as a hitch

export class RefreshMeter {
  constructor() {
    this.period = 1 / 60;
    this.last = 0;
    /** @type {number[]} the latest gaps */
    this.gaps = [];
    this.late = 0;
    this.trialLeft = 0;
    this.nextTrial = 0;
    this.wait = LEAST_WAIT;
  }

  /**
   * Call with each animation frame's time, in seconds. Returns whether to draw in it.
   * @param {number} time
   */
  count(time) {
    const gap = time - this.last;
    this.last = time;
    this.gaps = [...this.gaps.slice(-2), gap];
    const median = [...this.gaps].sort((a, b) => a - b)[this.gaps.length >> 1];
    if (this.trialLeft) {
      if (--this.trialLeft === 0) this.endTrial(time, Math.min(Math.max(median, FASTEST), SLOWEST));
      return this.trialLeft === 0;
    }
    this.period = Math.max(Math.min(this.period, Math.max(...this.gaps)), FASTEST);
    this.late = Math.min(Math.max(this.late + (gap > LATE * this.period ? 1 : -1), 0), LATE_FRAMES);
    // No screen is as slow as some GPUs.
    if (this.late === LATE_FRAMES && time >= this.nextTrial && median < LATE * SLOWEST) this.trialLeft = TRIAL_FRAMES;
    return this.trialLeft === 0;
  }

  /** @type {(time: number, period: number) => void} */
  endTrial(time, period) {
    this.wait = period > LATE * this.period ? LEAST_WAIT : Math.min(2 * this.wait, MOST_WAIT);
    this.nextTrial = time + this.wait;
    this.period = period;
    this.late = 0;
  }
}
