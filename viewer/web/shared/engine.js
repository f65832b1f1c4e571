// Starts the C viewer, compiled to WebAssembly, on a WebGL context.
import { download } from "./download.js";
import { glImports } from "./gl.js";
import { Memory } from "./memory.js";

/**
 * @typedef {Record<string, (...numbers: number[]) => number>} Calls the functions of exports.c
 * @typedef {{call: Calls, memory: Memory}} Engine
 */

// A module whose one function takes a vector: valid only where there is SIMD.
const SIMD_PROBE = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 1, 123, 0, 3, 2, 1, 0, 10, 4, 1, 2, 0, 11);

export async function compile() {
  const path = WebAssembly.validate(SIMD_PROBE) ? "viewer-simd.wasm" : "viewer.wasm";
  const bytes = await download(path, async (response) => {
    const file = await response.arrayBuffer();
    // A hotel's or a museum's network may answer with a page of its own.
    if (new TextDecoder().decode(file.slice(1, 4)) !== "asm") throw new Error("it is not WebAssembly");
    return file;
  });
  return WebAssembly.compile(bytes);
}

/**
 * The little of an operating system that libc needs to write the log.
 * @param {Memory} memory
 * @returns {Calls}
 */
function systemImports(memory) {
  let line = "";
  return {
    fd_write(_, list, count, written) {
      const parts = memory.ints(list, 2 * count);
      let total = 0;
      for (let i = 0; i < parts.length; i += 2) {
        line += memory.text(parts[i], parts[i + 1]);
        total += parts[i + 1];
      }
      if (line.endsWith("\n")) {
        console.info(line);
        line = "";
      }
      memory.ints(written, 1)[0] = total;
      return 0;
    },
    fd_seek: () => 0,
    fd_close: () => 0,
    proc_exit() {
      throw new Error("it has too little memory");
    },
  };
}

/**
 * @param {WebAssembly.Module} module
 * @param {WebGL2RenderingContext} gl
 * @param {(json: string) => void} send
 * @returns {Promise<Engine>}
 */
export async function instantiate(module, gl, send) {
  /** @type {any} */
  let exports = null;
  const memory = new Memory(() => exports);
  const env = glImports(gl, memory);
  env.page_send = (/** @type {number} */ at) => send(memory.text(at));
  Object.assign(env, { page_pow: Math.pow, page_exp2: (/** @type {number} */ x) => 2 ** x, page_log2: Math.log2 });
  exports = (await WebAssembly.instantiate(module, { env, wasi_snapshot_preview1: systemImports(memory) })).exports;
  exports._initialize();
  return { call: exports, memory };
}
