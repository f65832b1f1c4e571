// Plays the pond's sound. The page fetches it only when it is wanted.
// An AudioWorklet needs HTTPS, which a lobby's own network seldom has. So each frame's sounds are rendered to their ends,
// and the browser mixes them on its own thread: a slow frame then makes no click.
import { download } from "./download.js";

const MOST_PLAYING = 64; // frames' sounds at once
const HEADROOM = 4; // the loudest mix that the limiter's curve covers
const CURVE_POINTS = 2049;
const VOLUME_SECONDS = 0.03;

export class Speaker {
  /** @param {AudioContext} context */
  static async load(context) {
    const module = await download("sound.wasm", async (response) => WebAssembly.compile(await response.arrayBuffer()));
    return new Speaker(context, (await WebAssembly.instantiate(module)).exports);
  }

  /**
   * @param {AudioContext} context
   * @param {any} call the functions of sound_exports.c
   */
  constructor(context, call) {
    this.context = context;
    this.call = call;
    this.playing = 0;
    this.wanted = 0;
    call._initialize();
    const limiter = context.createWaveShaper();
    const sampleAt = (/** @type {number} */ point) => HEADROOM * ((2 * point) / (CURVE_POINTS - 1) - 1);
    limiter.curve = Float32Array.from({ length: CURVE_POINTS }, (_, point) => call.limit(sampleAt(point)));
    this.volume = context.createGain();
    this.volume.gain.value = 0;
    this.volume.connect(limiter).connect(context.destination);
  }

  /** @param {number} volume */
  setVolume(volume) {
    if (volume !== this.wanted) this.volume.gain.setTargetAtTime(volume / HEADROOM, this.context.currentTime, VOLUME_SECONDS);
    this.wanted = volume;
  }

  /** @param {import("./engine.js").Engine} engine */
  play({ call: viewer, memory }) {
    const { call, context } = this;
    const at = viewer.hear();
    new Uint8Array(call.memory.buffer, call.inbox()).set(new Uint8Array(memory.buffer(), at, memory.ints(at, 1)[0]));
    this.setVolume(memory.floats(at + 4, 1)[0]);
    const frames = context.state === "running" && this.wanted && this.playing < MOST_PLAYING && call.render();
    if (!frames) return;
    const samples = new Float32Array(call.memory.buffer, call.rendered(), 2 * frames);
    const buffer = context.createBuffer(2, frames, call.rate());
    const [left, right] = [0, 1].map((channel) => buffer.getChannelData(channel));
    for (let i = 0; i < frames; i++) {
      left[i] = samples[2 * i];
      right[i] = samples[2 * i + 1];
    }
    const source = Object.assign(context.createBufferSource(), { buffer, onended: () => this.playing-- });
    source.connect(this.volume);
    source.start();
    this.playing++;
  }
}
