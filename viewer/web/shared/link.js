// A WebSocket to the pond that served the page. It reconnects by itself.
import { getToken } from "./token.js";

const RETRY_MS = 500;
// Phones change networks without closing anything, so silence is the only sign of a dead connection.
const QUIET_MS = 3000;
const DEAD_MS = 10000;
const MAX_UNSENT_BYTES = 1 << 20;

/**
 * @typedef {{ok: boolean, error?: {code: string, message: string}, [key: string]: any}} Reply
 * @typedef {object} Handlers
 * @property {(open: boolean) => void} [change]
 * @property {(frame: Uint8Array) => void} [frame]
 * @property {(reply: Reply) => void} [reply]
 * @property {(event: Record<string, any>) => void} [event]
 */

export class Link {
  /** @param {Handlers} handlers */
  constructor(handlers) {
    this.handlers = handlers;
    /** @type {((reply: Reply) => void)[]} replies come in the order of the messages */
    this.waiting = [];
    this.heard = 0;
    this.socket = this.connect();
    setInterval(() => this.check(), RETRY_MS);
  }

  isOpen() {
    return this.socket.readyState === WebSocket.OPEN;
  }

  connect() {
    // A full server keeps places for those who say that they will log in.
    const path = getToken() || location.pathname.endsWith("/admin") ? "ws?login=1" : "ws";
    const socket = new WebSocket(new URL(path, location.href).href.replace(/^http/, "ws"));
    socket.binaryType = "arraybuffer";
    socket.onopen = () => {
      if (getToken()) this.ask({ op: "login", token: getToken() });
      if (this.handlers.change) this.handlers.change(true);
    };
    socket.onclose = () => this.drop();
    socket.onmessage = ({ data }) => this.receive(data);
    this.heard = performance.now();
    return socket;
  }

  drop() {
    this.socket.onopen = this.socket.onclose = this.socket.onmessage = null;
    this.socket.close();
    this.waiting.splice(0).forEach((resolve) => resolve(offline()));
    if (this.handlers.change) this.handlers.change(false);
  }

  check() {
    const silence = performance.now() - this.heard;
    if (!this.socket.onclose) {
      this.socket = this.connect();
    } else if (silence > DEAD_MS && (this.waiting.length || !this.isOpen())) {
      this.drop();
    } else if (silence > QUIET_MS && !this.waiting.length && this.isOpen()) {
      this.heard = performance.now() - QUIET_MS; // a hidden tab's timers may have slept
      this.ask({ op: "ping" });
    }
  }

  /** @param {string | ArrayBuffer} data */
  receive(data) {
    this.heard = performance.now();
    if (typeof data !== "string") {
      if (this.handlers.frame) this.handlers.frame(new Uint8Array(data));
      return;
    }
    const reply = JSON.parse(data);
    if (reply.event) {
      if (this.handlers.event) this.handlers.event(reply);
      return;
    }
    const resolve = this.waiting.shift();
    if (this.handlers.reply) this.handlers.reply(reply);
    if (resolve) resolve(reply);
  }

  /**
   * @param {string | object} message
   * @returns {Promise<Reply>}
   */
  async ask(message) {
    if (!this.isOpen() || this.socket.bufferedAmount > MAX_UNSENT_BYTES) return offline();
    this.socket.send(typeof message === "string" ? message : JSON.stringify(message));
    return new Promise((resolve) => this.waiting.push(resolve));
  }
}

/** @returns {Reply} */
function offline() {
  return { ok: false, error: { code: "unavailable", message: "there is no connection to the pond" } };
}
