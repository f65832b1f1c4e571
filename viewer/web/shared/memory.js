// The WebAssembly module's memory. It moves when it grows, so no view of it is kept.

const encoder = new TextEncoder();
const decoder = new TextDecoder();

export class Memory {
  /** @param {() => {memory: WebAssembly.Memory, reserve: (size: number) => number}} exports */
  constructor(exports) {
    this.exports = exports;
  }

  buffer() {
    return this.exports().memory.buffer;
  }

  /** @type {(at: number, count: number) => Int32Array} */
  ints(at, count) {
    return new Int32Array(this.buffer(), at, count);
  }

  /** @type {(at: number, count: number) => Float32Array} */
  floats(at, count) {
    return new Float32Array(this.buffer(), at, count);
  }

  /**
   * @param {number} at
   * @param {number} [size] without one, up to the NUL
   */
  text(at, size) {
    const bytes = new Uint8Array(this.buffer(), at, size);
    return decoder.decode(size === undefined ? bytes.subarray(0, bytes.indexOf(0)) : bytes);
  }

  /** @type {(at: number, size: number, text: string) => void} */
  setText(at, size, text) {
    new Uint8Array(this.buffer(), at, size).fill(0).set(encoder.encode(text).subarray(0, size - 1));
  }

  /**
   * Puts data where the next call takes it from, and returns that place.
   * @param {string | Uint8Array | Uint8ClampedArray} data
   */
  put(data) {
    const bytes = typeof data === "string" ? encoder.encode(data) : data;
    const at = this.exports().reserve(bytes.length);
    new Uint8Array(this.buffer(), at).set(bytes);
    return at;
  }
}
